"""Handles to the bodies and elements of a scene."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NoReturn, cast

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Indices
from ._options import BodyOptions, ElementArrays
from ._process import Lock

# A handle's bits are its generation and then its index.
_INDEX_MASK = 0xFFFF_FFFF


class SharedScene:
    """The native scene that a `Scene` and its handles share, and the lock that threads take turns by."""

    def __init__(self, native: _core.Scene, lock: Lock) -> None:
        self.native, self.lock = native, lock.take

    def __reduce__(self) -> NoReturn:
        raise TypeError("a scene and its handles cannot be pickled or copied; send arrays, and make a scene")


class Body:
    """A body of a scene. It stays valid until it is removed, or merged into another."""

    __slots__ = ("_bits", "_scene")

    def __init__(self, scene: SharedScene, bits: int) -> None:
        self._scene, self._bits = scene, bits

    @property
    def index(self) -> int:
        """The body's number in results. Numbers count up from 0, and freed ones are reused."""
        return self._bits & _INDEX_MASK

    @property
    def elements(self) -> Elements:
        """The body's elements, by index."""
        with self._scene.lock():
            return Elements(self._scene, self._scene.native.elements(self._bits))

    @property
    def options(self) -> BodyOptions:
        """A copy of the body's options. `Edit.set_options` changes them."""
        with self._scene.lock():
            return cast(BodyOptions, self._scene.native.options(self._bits))

    @property
    def plane(self) -> tuple[list[float], list[float]] | None:
        """The origin and the normal of a body that is a plane, and otherwise `None`."""
        with self._scene.lock():
            return self._scene.native.plane(self._bits)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Body) and (self._scene, self._bits) == (other._scene, other._bits)

    def __hash__(self) -> int:
        return hash((self._scene, self._bits))

    def __repr__(self) -> str:
        return f"<wgccd.Body {self.index}>"


class Elements:
    """An array of handles to elements. Each stays valid until its element is removed.

    Index it as a NumPy array, with a number, a slice, a mask or a list. Calls that take elements also take
    a list of these arrays.
    """

    __slots__ = ("_bits", "_scene")

    def __init__(self, scene: SharedScene, bits: NDArray[np.uint64]) -> None:
        self._scene, self._bits = scene, bits

    @property
    def index(self) -> Indices:
        """Each element's number. Those added before the first query, with none removed, count up from 0."""
        return self._bits.astype(np.int64) & _INDEX_MASK

    @property
    def shape(self) -> tuple[int, ...]:
        """As of a NumPy array: `()` for one element."""
        return self._bits.shape

    @property
    def bodies(self) -> Indices:
        """The index of each element's body."""
        with self._scene.lock():
            return self._scene.native.bodies_of(self._bits.ravel()).reshape(self.shape)

    def arrays(self) -> ElementArrays:
        """The elements' vertices by kind, as `add_body` takes them."""
        with self._scene.lock():
            return cast(ElementArrays, self._scene.native.shapes_of(self._bits.ravel()))

    def unique(self) -> Elements:
        """Each element once, by index."""
        bits = np.unique(self._bits)
        return Elements(self._scene, bits[np.argsort(bits.astype(np.uint32))])

    def __len__(self) -> int:
        if not self.shape:
            raise TypeError("a single element has no length")
        return len(self._bits)

    def __bool__(self) -> bool:
        return self._bits.size > 0

    def __getitem__(self, key: Any) -> Elements:
        return Elements(self._scene, np.asarray(self._bits[key]))

    def __iter__(self) -> Iterator[Elements]:
        return (self[place] for place in range(len(self)))

    def __contains__(self, elements: Elements) -> bool:
        return bool(np.isin(element_bits(self._scene, elements), self._bits).all())

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Elements):
            return NotImplemented
        return self._scene is other._scene and np.array_equal(self._bits, other._bits)

    def __hash__(self) -> int:
        return hash((self._scene, self._bits.tobytes()))

    def __repr__(self) -> str:
        return f"<wgccd.Elements {np.array2string(np.asarray(self.index), threshold=12)}>"


def body_bits(scene: SharedScene, body: Body) -> int:
    if not isinstance(body, Body):
        raise TypeError(f"expected a Body, not {type(body).__name__}; scene.body(index) gives one")
    if body._scene is not scene:
        raise ValueError("the body belongs to another scene")
    return body._bits


def move_bits(scene: SharedScene, moves: Mapping[Body, float] | None) -> list[tuple[int, float]]:
    if not isinstance(moves, Mapping | None):
        raise TypeError(f"plane_moves must map planes to distances, not be a {type(moves).__name__}")
    return [(body_bits(scene, body), float(distance)) for body, distance in (moves or {}).items()]


def element_bits(scene: SharedScene, elements: Elements | Iterable[Elements]) -> NDArray[np.uint64]:
    parts = [np.empty(0, np.uint64)]
    for part in elements if isinstance(elements, Iterable) and type(elements) is not Elements else [elements]:
        if not isinstance(part, Elements):
            raise TypeError(f"expected Elements, not {type(part).__name__}; use scene.elements(indices)")
        if part._scene is not scene:
            raise ValueError("the elements belong to another scene")
        parts.append(part._bits.ravel())
    return np.concatenate(parts)
