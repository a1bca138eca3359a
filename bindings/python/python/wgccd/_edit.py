"""Batches of changes to a scene, applied whole or not at all."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Indices, as_indices, as_plane, as_positions, as_unsigned
from ._handles import Body, Elements, SharedScene, body_bits, element_bits
from ._options import BodyArguments, BodyOptions, ElementArrays, check_keywords, element_blocks, option_values

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class Split(NamedTuple):
    """The new `body`, the `vertices` that it shared with the rest, and the `copies` that it has now."""

    body: Body
    vertices: Indices
    copies: Indices


class Edit:
    """Changes to a scene, made inside `with scene.edit() as edit:`.

    Each call takes effect at once, and one that fails changes nothing. An exception that leaves the block
    undoes them all. Until the block ends the scene can be read, but not queried.
    """

    def __init__(self, scene: SharedScene) -> None:
        self._scene, self._native, self._is_open = scene, scene.native, False

    def __enter__(self) -> Self:
        with self._scene.lock():
            self._native.begin_edit()
            self._is_open = True
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        with self._lock():
            self._is_open = False
            self._native.end_edit(kind is None)

    def __repr__(self) -> str:
        return f"<wgccd.Edit, {'open' if self._is_open else 'closed'}>"

    def _lock(self) -> threading.RLock:
        if not self._is_open:
            raise RuntimeError("an edit works only inside its block: `with scene.edit() as edit:`")
        return self._scene.lock()

    def add_vertices(self, positions: ArrayLike) -> Indices:
        """Adds vertices after the last, and returns their numbers."""
        array = as_positions("positions", positions)
        with self._lock():
            first = self._native.vertex_count()
            self._native.place_vertices(first, array)
        return np.arange(first, first + len(array), dtype=np.int64)

    def place_vertices(self, first: int, positions: ArrayLike) -> None:
        """Says where the vertices from `first` on are, adding those that are past the last.

        The positions guide the tree's shape. A vertex that no element names starts a new life, at rest there.
        """
        with self._lock():
            self._native.place_vertices(as_unsigned("first", first), as_positions("positions", positions))

    def add_body(self, **arguments: Unpack[BodyArguments]) -> Body:
        """As `Scene.add_body`."""
        check_keywords("add_body", arguments, BodyArguments)
        blocks, options = element_blocks(arguments), option_values(arguments)
        with self._lock():
            return Body(self._scene, self._native.add_body(blocks, options, True))

    def add_plane(self, origin: ArrayLike, normal: ArrayLike, **options: Unpack[BodyOptions]) -> Body:
        """As `Scene.add_plane`."""
        check_keywords("add_plane", options, BodyOptions)
        with self._lock():
            return Body(
                self._scene, self._native.add_plane(as_plane(origin, normal), option_values(options), True)
            )

    def place_at_rest(self, first: int, positions: ArrayLike) -> None:
        """Says where the vertices from `first` on are at rest, for the option `skip_within`."""
        with self._lock():
            self._native.place_at_rest(as_unsigned("first", first), as_positions("positions", positions))

    def remove_body(self, body: Body) -> None:
        """Removes a body and its elements. The vertices keep their numbers."""
        with self._lock():
            self._native.remove_body(body_bits(self._scene, body))

    def set_options(self, body: Body, **options: Unpack[BodyOptions]) -> None:
        """Changes these `BodyOptions`, and keeps the others."""
        check_keywords("set_options", options, BodyOptions)
        with self._lock():
            self._native.set_options(body_bits(self._scene, body), option_values(options))

    def move_body(self, body: Body) -> None:
        """Says that a body has jumped, so that it gets a new place in the tree. Motion needs no edit."""
        with self._lock():
            self._native.move_body(body_bits(self._scene, body))

    def split_body(self, body: Body, elements: Iterable[Elements], *, spare: ArrayLike = ()) -> Split:
        """Moves elements into a new body with the same options.

        Each vertex that they share with the rest is split. The copies take the unused numbers in `spare`,
        and then numbers after the last vertex.
        """
        handles = body_bits(self._scene, body), element_bits(self._scene, elements)
        with self._lock():
            piece, vertices, copies = self._native.split_body(*handles, as_indices("spare", spare, 1).ravel())
        return Split(Body(self._scene, piece), vertices, copies)

    def merge_bodies(self, body: Body, other: Body) -> None:
        """Moves every element of `other` into `body`, and removes `other`."""
        with self._lock():
            self._native.merge_bodies(body_bits(self._scene, body), body_bits(self._scene, other))

    def add_elements(self, body: Body, **arrays: Unpack[ElementArrays]) -> Elements:
        """Adds `ElementArrays` to a body. None may name a vertex of another body."""
        check_keywords("add_elements", arrays, ElementArrays)
        with self._lock():
            added = self._native.add_elements(body_bits(self._scene, body), element_blocks(arrays))
        return Elements(self._scene, added)

    def remove_elements(self, elements: Iterable[Elements]) -> None:
        """Removes elements. To remesh around a tear and keep its lips, add the new elements first."""
        with self._lock():
            self._native.remove_elements(element_bits(self._scene, elements))

    def split_vertex(self, vertex: int, elements: Iterable[Elements], *, copy: int | None = None) -> int:
        """Tears the mesh at a vertex: `elements` name a copy in its place, whose number is returned.

        `copy` is a vertex that no element names, by default a new last one. The two start out touching; see
        `ignore_lips`.
        """
        with self._lock():
            copy = self._native.vertex_count() if copy is None else as_unsigned("copy", copy)
            self._native.split_vertex(
                as_unsigned("vertex", vertex), copy, element_bits(self._scene, elements)
            )
        return copy

    def weld_vertices(self, vertex: int, other: int) -> None:
        """Makes every element that names `other` name `vertex`. They must be of one body."""
        with self._lock():
            self._native.weld_vertices(as_unsigned("vertex", vertex), as_unsigned("other", other))

    def ignore_lips(self, vertex: int, other: int) -> None:
        """Leaves out the pairs across a fresh tear, as if the two were one vertex, until their release."""
        with self._lock():
            self._native.ignore_lips(as_unsigned("vertex", vertex), as_unsigned("other", other))

    def release_lips(self, vertex: int, other: int) -> None:
        """Lets the pairs between two lips count again."""
        with self._lock():
            self._native.release_lips(as_unsigned("vertex", vertex), as_unsigned("other", other))
