"""Small scenes whose answers are known."""

import numpy as np
import wgccd

# Vertex 3 falls through the triangle, and meets it halfway.
START, END = (np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0.25, 0.25, z]]) for z in (1, -1))

# Two triangles make a square, the third pierces the first, and the fourth is far away.
PIERCED = np.array([
    [0, 0, 0], [4, 0, 0], [0, 4, 0], [4, 4, 0],
    [1, 1, -1], [1, 1, 1], [1.5, 1, 1],
    [0, 0, 9], [1, 0, 9], [0, 1, 9],
])  # fmt: skip
FACES = np.array([[0, 1, 2], [1, 3, 2], [4, 5, 6], [7, 8, 9]])
LIFTED = PIERCED + np.outer(np.isin(range(10), FACES[2]), [0, 0, 2])

CUBE = np.array([[x, y, z] for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))], float)


def falling(face=None, point=None):
    scene = wgccd.Scene(START)
    scene.add_body(triangles=[[0, 1, 2]], **face or {})
    scene.add_body(points=[3], **point or {})
    return scene


def is_just_before(time, exact):
    return exact - 1e-4 < time <= exact
