"""A sheet starts pushed through a ball, over a floor. It is lifted out, and then dropped on both.

    pip install trimesh matplotlib
    python untangle.py

At each step the scene excuses the tangle that is left, so the sheet can slide out and cannot get back in.
"""

import argparse

import numpy as np
import trimesh
import wgccd
from numpy.typing import NDArray
from picture import draw

Floats = NDArray[np.float64]


def sheet(side: int, height: float) -> tuple[Floats, NDArray[np.int64]]:
    x, y = np.meshgrid(*[np.linspace(-2, 2, side)] * 2)
    corner = (side * np.arange(side - 1)[:, None] + np.arange(side - 1)).reshape(-1, 1)
    faces = (corner + np.array([0, 1, side + 1, 0, side + 1, side])).reshape(-1, 3)
    return np.column_stack([x.ravel(), y.ravel(), np.full(side * side, height)]), faces


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--side", type=int, default=33, help="vertices along the sheet")
    parser.add_argument("--picture", default="untangled.png", help="where to draw the end")
    args = parser.parse_args()

    ball = trimesh.creation.icosphere(2)
    cloth, faces = sheet(args.side, height=0.3)
    x, count = np.vstack([cloth, ball.vertices]), len(cloth)
    scene = wgccd.Scene(x)
    scene.add_body(triangles=faces)
    scene.add_body(triangles=ball.faces + count, fixed=True)
    scene.add_plane([0, 0, -1], [0, 0, 1], fixed=True)
    print(f"at the start: {len(scene.intersections(x))} intersections")

    for rise in [0.05] * 20 + [-0.1] * 40:
        scene.excuse(scene.intersections(x))
        move = np.zeros_like(x)
        move[:count, 2] = rise
        x += scene.safe_step(x, x + move).vertex_fractions[:, None] * move

    print(f"at the end: {len(scene.intersections(x))} intersections")
    print(f"the sheet hangs from z = {x[:count, 2].max():.3f} to {x[:count, 2].min():.6f}")
    colours = np.repeat(["steelblue", "gainsboro"], [len(faces), len(ball.faces)])
    draw(args.picture, x[np.vstack([faces, ball.faces + count])], colours)
    print(f"drew {args.picture}")


if __name__ == "__main__":
    main()
