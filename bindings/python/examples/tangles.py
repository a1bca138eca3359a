"""Finds the faces of a mesh that intersect it, and colours them red.

    pip install trimesh matplotlib
    python tangles.py [MESH] --save coloured.ply

With no file, it makes a ring with a dent that goes too deep.
"""

import argparse

import numpy as np
import trimesh
import wgccd
from picture import draw


def dented_ring(sections: int) -> trimesh.Trimesh:
    ring = trimesh.creation.torus(1.0, 0.35, major_sections=2 * sections, minor_sections=sections)
    # In two places, push the underside up through the top.
    for place in ([1, 0, -0.35], [-0.5, -0.85, -0.35]):
        ring.vertices[:, 2] += 1.1 * np.exp(-np.sum((ring.vertices - place) ** 2, axis=1) / 0.12)
    return ring


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("mesh", nargs="?", help="a file that trimesh reads")
    parser.add_argument("--sections", type=int, default=48, help="faces around the ring's tube")
    parser.add_argument("--picture", default="tangles.png", help="where to draw the mesh")
    parser.add_argument("--save", help="where to write the mesh with its colours")
    args = parser.parse_args()

    mesh = trimesh.load_mesh(args.mesh) if args.mesh else dented_ring(args.sections)
    if not len(mesh.faces):
        parser.error(f"{args.mesh} has no faces")
    # Faces that meet at a seam must share their vertices, or they count as touching.
    mesh.merge_vertices(merge_tex=True, merge_norm=True)

    tangled = wgccd.intersecting_faces(mesh.vertices, mesh.faces)

    print(f"{tangled.sum()} of {len(tangled)} faces intersect the mesh")
    draw(args.picture, mesh.triangles, np.where(tangled, "red", "gainsboro"), elevation=35)
    print(f"drew {args.picture}")
    if args.save:
        colours = np.where(tangled[:, None], [255, 0, 0], [220, 220, 220])
        trimesh.Trimesh(mesh.vertices, mesh.faces, face_colors=colours, process=False).export(args.save)


if __name__ == "__main__":
    main()
