"""A body's turn during a step."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, as_array, as_positions
from ._handles import Body, SharedScene, body_bits

_Vector = tuple[float, float, float]


class Turn:
    """A body that turns at a steady rate during a step, so that its vertices move on arcs.

    With `R(t)` the rotation by `t * rotation` about `centre`, a vertex is at
    `R(t) start + t (end - R(1) start)`. So `end` is where the body really ends, with its turn made.

    Args:
        body: The body that turns.
        centre: A point on its axis at time 0. If the body also shifts, this point moves on a straight line.
        rotation: The axis times the angle in radians, by the right-hand rule; up to 256 revolutions.
            In two dimensions it is the angle, anticlockwise.
    """

    __slots__ = ("_body", "_centre", "_rotation")

    def __init__(self, body: Body, centre: ArrayLike, rotation: ArrayLike) -> None:
        if not isinstance(body, Body):
            raise TypeError(f"expected a Body, not {type(body).__name__}; scene.body(index) gives one")
        self._body = body
        with body._scene.lock():
            is_flat = body._scene.native.dimensions() == 2
        self._centre = _vector("centre", centre, [0, 1] if is_flat else [0, 1, 2])
        self._rotation = _vector("rotation", rotation, 2 if is_flat else [0, 1, 2])

    @property
    def body(self) -> Body:
        """The body that turns."""
        return self._body

    @property
    def centre(self) -> _Vector:
        """In two dimensions, the last coordinate is 0."""
        return self._centre

    @property
    def rotation(self) -> _Vector:
        """In two dimensions, the last coordinate is the angle."""
        return self._rotation

    def apply(self, points: ArrayLike) -> Floats:
        """Where the whole turn takes these points. For a rigid body, this plus its shift is the end."""
        return _core.turned(self._native(self.body._scene), as_positions("points", points))

    def _native(self, scene: SharedScene) -> _core._Turn:
        return body_bits(scene, self.body), self.centre, self.rotation

    def __repr__(self) -> str:
        return f"wgccd.Turn({self.body}, centre={self.centre}, rotation={self.rotation})"


def _vector(name: str, value: ArrayLike, places: int | list[int]) -> _Vector:
    """Three numbers, or in two dimensions just those for these places."""
    array, vector = as_array(name, value), np.zeros(3)
    if array.shape not in ((3,), np.shape(places)) or array.dtype.kind not in "iuf":
        wanted = "a real number" if isinstance(places, int) else f"{len(places)} real numbers"
        raise ValueError(f"a turn's {name} must be {wanted}, not {value!r}")
    vector[[0, 1, 2] if array.shape == (3,) else places] = array
    x, y, z = vector.tolist()
    return x, y, z


def native_turns(scene: SharedScene, turns: Iterable[Turn] | None) -> list[_core._Turn]:
    given = [] if turns is None else [turns] if isinstance(turns, Turn) else list(turns)
    for turn in given:
        if not isinstance(turn, Turn):
            raise TypeError(f"turns must hold wgccd.Turn, not {type(turn).__name__}")
    return [turn._native(scene) for turn in given]
