"""Draws triangles with Matplotlib, which needs no display."""

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d import Axes3D
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from numpy.typing import NDArray
from trimesh.remesh import subdivide_to_size


def draw(path: str, triangles: NDArray[np.float64], colours: NDArray[np.str_], elevation: float = 20) -> None:
    """Takes the corners of each triangle, n x 3 x 3, and the name of its colour."""
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    size = (high - low).max()
    # Matplotlib sorts whole triangles by depth, so large ones would show through a layer just above them.
    corners = triangles.reshape(-1, 3)
    points, pieces, origins = subdivide_to_size(
        corners, np.arange(len(corners)).reshape(-1, 3), size / 70, return_index=True
    )
    figure = Figure(figsize=(7, 7))
    axes = Axes3D(figure, (0, 0, 1, 1), elev=elevation)
    figure.add_axes(axes)
    faces = Poly3DCollection(
        points[pieces],
        facecolors=colours[origins],
        shade=True,
        lightsource=LightSource(140, 50),
        antialiased=False,
    )
    axes.add_collection3d(faces)
    x, y, z = ((low + high) / 2)[:, None] + np.array([-0.5, 0.5]) * size
    axes.set(xlim=x, ylim=y, zlim=z)
    axes.set_box_aspect((1, 1, 1), zoom=1.3)
    axes.set_axis_off()
    figure.savefig(path, dpi=120)
