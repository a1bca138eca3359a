"""One call for each of the commonest jobs. To ask about one mesh again and again, keep a `Scene`."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Flags, Indices, as_array, as_indices
from ._engine import Engine, engine_or_default
from ._intersections import Intersections
from ._options import make_step
from ._results import Impacts, Kind
from ._scene import Scene


def _mesh(positions: ArrayLike, faces: ArrayLike, engine: Engine | None) -> Scene:
    rows = as_indices("faces", faces, None)
    if len(rows) and rows.shape[1] not in (3, 4):
        raise ValueError(f"faces must have the shape (m, 3) or (m, 4), not {rows.shape}")
    scene = Scene(positions, engine=engine)
    if rows.shape[1] == 4:
        scene.add_body(quads=rows)
    else:
        scene.add_body(triangles=rows.reshape(-1, 3))
    return scene


def _tangles(
    poses: NDArray[Any], faces: ArrayLike, engine: Engine | None
) -> Iterator[tuple[Scene, Intersections]]:
    """The intersections of one pose, or of each in a batch, all from one scene."""
    if poses.ndim not in (2, 3) or poses.shape[-1] != 3:
        raise ValueError(f"positions must have the shape (n, 3) or (poses, n, 3), not {poses.shape}")
    scene = None
    for number, pose in enumerate(poses if poses.ndim == 3 else [poses]):
        try:
            scene = scene or _mesh(pose, faces, engine)
            found = scene.intersections(pose)
        except ValueError as error:
            if poses.ndim == 2:
                raise
            raise type(error)(f"pose {number}: {error}") from None
        yield scene, found


def is_self_intersecting(positions: ArrayLike, faces: ArrayLike, *, engine: Engine | None = None) -> Any:
    """Whether a mesh intersects itself: a bool, or an array of one for each pose of a batch.

    The arguments are those of `intersecting_faces`.
    """
    poses = as_array("positions", positions)
    flags = [bool(found) for _, found in _tangles(poses, faces, engine)]
    return flags[0] if poses.ndim == 2 else np.array(flags, bool)


def intersecting_faces(positions: ArrayLike, faces: ArrayLike, *, engine: Engine | None = None) -> Flags:
    """A mask of the faces that intersect or touch their own mesh, decided exactly: (m,) or (poses, m).

    Args:
        positions: (n, 3), or a batch (poses, n, 3).
        faces: (m, 3) triangles or (m, 4) quads. Neighbours must share vertex numbers, or they touch.
        engine: By default, the one that the process shares.
    """
    poses, rows = as_array("positions", positions), as_indices("faces", faces, None)
    mask = np.zeros((len(poses) if poses.ndim == 3 else 1, len(rows)), bool)
    for number, (scene, found) in enumerate(_tangles(poses, rows, engine)):
        mask[number, scene.element_pairs(found).index] = True
    return mask if poses.ndim == 3 else mask.reshape(-1)


def intersecting_face_pairs(
    positions: ArrayLike, faces: ArrayLike, *, engine: Engine | None = None
) -> Indices:
    """The faces that intersect each other, as sorted rows `[face, later face]`.

    For a batch, the rows are `[pose, face, later face]`. The arguments are those of `intersecting_faces`.
    """
    poses = as_array("positions", positions)
    pairs = [scene.element_pairs(found).index for scene, found in _tangles(poses, faces, engine)]
    if poses.ndim == 2:
        return pairs[0]
    numbered = [np.insert(rows, 0, number, axis=1) for number, rows in enumerate(pairs)]
    return np.vstack([np.empty((0, 3), np.int64), *numbered])


def first_time(
    start: ArrayLike,
    end: ArrayLike,
    faces: ArrayLike,
    *,
    separation: float = 0.0,
    precise: bool = False,
    exact: bool = False,
    engine: Engine | None = None,
) -> float | None:
    """`Scene.first_time` for one mesh of triangles or quads: when it first touches itself, or `None`."""
    scene = _mesh(start, faces, engine)
    return scene.first_time(start, end, separation=separation, precise=precise, exact=exact)


def safe_fraction(
    start: ArrayLike,
    end: ArrayLike,
    faces: ArrayLike,
    *,
    separation: float = 0.0,
    precise: bool = False,
    engine: Engine | None = None,
) -> float:
    """The fraction of `Scene.safe_step`, for one mesh of triangles or quads."""
    scene = _mesh(start, faces, engine)
    return scene.safe_step(
        start, end, separation=separation, precise=precise, vertex_fractions=False
    ).fraction


def impacts(
    start: ArrayLike,
    end: ArrayLike,
    vertices: ArrayLike,
    kind: Kind | ArrayLike,
    *,
    separation: float = 0.0,
    precise: bool = False,
    exact: bool = False,
    engine: Engine | None = None,
) -> Impacts:
    """Tests the caller's own pairs, with no tree and no filters.

    `vertices` is (n, 4), and `kind` is one `Kind` for all pairs or one for each. The rest is as for
    `Scene.contacts`.
    """
    rows, kinds = as_indices("vertices", vertices, 4), as_indices("kind", kind, 1).ravel()
    if len(kinds) not in (1, len(rows)):
        raise ValueError(f"there are {len(kinds)} kinds for {len(rows)} pairs")
    kinds = kinds if len(kinds) == len(rows) else kinds.repeat(len(rows))
    step = make_step(start, end, separation, precise, exact)
    engine = engine_or_default(engine)
    with engine._scene_lock().take():
        return Impacts._of(engine._native.test_pairs(kinds, rows, step))
