"""A scene, and the questions that it answers."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arrays import Floats, as_array, as_indices, as_plane, as_positions, as_unsigned
from ._edit import Edit
from ._engine import Engine, engine_or_default
from ._handles import Body, Elements, SharedScene, body_bits, move_bits
from ._intersections import Intersections, from_native, to_native
from ._options import BodyArguments, BodyOptions, check_keywords, element_blocks, make_step, option_values
from ._results import Contact, Contacts, Inversions, NearPairs, SafeStep, Work, single_contact
from ._tracing import element_pairs
from ._turn import Turn, native_turns

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Scene:
    """Bodies over one array of vertices, which the caller numbers and moves.

    Positions are anything that NumPy makes an (n, 3) array of, or tensors on the CPU. The promise holds for
    the values as given, in float32 or float64. An array in C order is read in place, with the GIL released,
    so no other thread may write to it during the call. Threads that share a scene take turns.

    Args:
        positions: Those of all vertices. They guide the tree's first shape, and are those at rest. With the
            shape (n, 2), the scene is in two dimensions.
        engine: By default, the one that the process shares.
    """

    def __init__(self, positions: ArrayLike, *, engine: Engine | None = None) -> None:
        array = as_positions("positions", positions)
        self._engine = engine_or_default(engine)
        lock = self._engine._scene_lock()
        with lock.take():
            self._native = _core.Scene(self._engine._native, array)
        self._shared = SharedScene(self._native, lock)

    def __reduce__(self) -> str:
        return self._shared.__reduce__()

    def __repr__(self) -> str:
        try:
            return f"<wgccd.Scene: {self.vertex_count} vertices, {len(self.bodies)} bodies>"
        except RuntimeError as error:
            return f"<wgccd.Scene: {error}>"

    def add_body(self, **arguments: Unpack[BodyArguments]) -> Body:
        """Adds a body of any mix of elements. A vertex can belong to only one body.

        Args:
            triangles, segments, points, quads, tetrahedra, pyramids, prisms, hexahedra: Rows of vertex
                numbers; see `ElementArrays`.
            thickness, self_collision, fixed, groups, mask, environment, skip_rings, skip_within,
                boundary_only: What it collides with; see `BodyOptions`.
        """
        check_keywords("add_body", arguments, BodyArguments)
        blocks, options = element_blocks(arguments), option_values(arguments)
        with self._shared.lock():
            return Body(self._shared, self._native.add_body(blocks, options, False))

    def add_plane(self, origin: ArrayLike, normal: ArrayLike, **options: Unpack[BodyOptions]) -> Body:
        """Adds an endless floor or wall, as a body with no elements. The normal points to the free side."""
        check_keywords("add_plane", options, BodyOptions)
        plane = as_plane(origin, normal)
        with self._shared.lock():
            return Body(self._shared, self._native.add_plane(plane, option_values(options), False))

    def set_plane(self, body: Body, origin: ArrayLike, normal: ArrayLike) -> None:
        """Puts a plane elsewhere for the queries to come."""
        with self._shared.lock():
            self._native.set_plane(body_bits(self._shared, body), as_plane(origin, normal))

    def excuse(self, intersections: Intersections | None, *, rings: int = 1) -> None:
        """Lets these tangles come apart, in place of any that were excused before.

        Call it at each step with the intersections of the start pose. Pairs between the two sides of a
        tangle are left out, and all else still collides.

        Args:
            intersections: As this scene gave them. `None` ends all excuses.
            rings: How many rings of vertices each side reaches beyond the tangled features.
        """
        with self._shared.lock():
            self._native.excuse(to_native(intersections), as_unsigned("rings", rings))

    def edit(self) -> Edit:
        """Changes the scene, in a `with` block that an exception rolls back."""
        return Edit(self._shared)

    def contacts(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        separation: float = 0.0,
        precise: bool = False,
        exact: bool = False,
        velocities: ArrayLike | None = None,
        duration: float | None = None,
        no_closer: bool = False,
        plane_moves: Mapping[Body, float] | None = None,
        turns: Iterable[Turn] | None = None,
    ) -> Contacts:
        """Every pair that comes within its separation while the vertices move from `start` to `end`.

        Args:
            start: The positions at time 0. It may lack the last vertices, if they are new in this step.
            end: The positions at time 1.
            separation: The distance at which a pair is in contact, besides its bodies' thickness.
            precise: Tests again in float64, so that the tolerance is 1e-13 of a pair's size, not 1e-5.
            exact: As `precise`, and reports a pair if and only if it comes into contact.
            velocities: The vertices that `start` lacks start at `end - duration * velocities`. Without
                this, each starts where the vertex that it was split from does.
            duration: The length of the step, for `velocities`.
            no_closer: A pair that starts inside its separation is only kept from coming closer.
            plane_moves: How far each of these planes moves along its normal during the step.
            turns: The bodies that move on arcs; see `Turn`. Such a step cannot be exact.
        """
        moves, arcs = move_bits(self._shared, plane_moves), native_turns(self._shared, turns)
        step = make_step(start, end, separation, precise, exact, velocities, duration, no_closer, moves, arcs)
        with self._shared.lock():
            return Contacts._of(self._native.contacts(step))

    def first_time(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        separation: float = 0.0,
        precise: bool = False,
        exact: bool = False,
        velocities: ArrayLike | None = None,
        duration: float | None = None,
        no_closer: bool = False,
        plane_moves: Mapping[Body, float] | None = None,
        turns: Iterable[Turn] | None = None,
    ) -> float | None:
        """The earliest time among `contacts`, found with less work. `None` for a clear step."""
        moves, arcs = move_bits(self._shared, plane_moves), native_turns(self._shared, turns)
        step = make_step(start, end, separation, precise, exact, velocities, duration, no_closer, moves, arcs)
        with self._shared.lock():
            first = self._native.first_contact(step)
        return None if first is None else first[3]

    def first_contact(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        separation: float = 0.0,
        precise: bool = False,
        exact: bool = False,
        velocities: ArrayLike | None = None,
        duration: float | None = None,
        no_closer: bool = False,
        plane_moves: Mapping[Body, float] | None = None,
        turns: Iterable[Turn] | None = None,
    ) -> Contact | None:
        """As `first_time`, with the pair that has this time, or the lowest if several do."""
        moves, arcs = move_bits(self._shared, plane_moves), native_turns(self._shared, turns)
        step = make_step(start, end, separation, precise, exact, velocities, duration, no_closer, moves, arcs)
        with self._shared.lock():
            return single_contact(self._native.first_contact(step))

    def safe_step(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        separation: float = 0.0,
        precise: bool = False,
        exact: bool = False,
        velocities: ArrayLike | None = None,
        duration: float | None = None,
        no_closer: bool = False,
        plane_moves: Mapping[Body, float] | None = None,
        turns: Iterable[Turn] | None = None,
        vertex_fractions: bool = True,
    ) -> SafeStep:
        """How much of the step keeps every pair apart: nine tenths of the way to a contact, or all of it.

        It allows for rounding the new positions to float32, or to float64 in a precise step of float64
        positions. With `vertex_fractions=False` that array is empty, which spares a step that is not clear a
        second search. With `turns`, move by `pose_at`. The other arguments are those of `contacts`.
        """
        moves, arcs = move_bits(self._shared, plane_moves), native_turns(self._shared, turns)
        step = make_step(start, end, separation, precise, exact, velocities, duration, no_closer, moves, arcs)
        with self._shared.lock():
            fraction, of_vertices, limit = self._native.safe_step(step, bool(vertex_fractions))
        return SafeStep(fraction, of_vertices, single_contact(limit))

    def inversions(
        self,
        start: ArrayLike,
        end: ArrayLike,
        *,
        precise: bool = False,
        exact: bool = False,
        velocities: ArrayLike | None = None,
        duration: float | None = None,
        turns: Iterable[Turn] | None = None,
    ) -> Inversions:
        """The solids that go flat or turn inside out. The arguments are those of `contacts`."""
        step = make_step(
            start, end, 0.0, precise, exact, velocities, duration, turns=native_turns(self._shared, turns)
        )
        with self._shared.lock():
            return Inversions._of(self._native.inversions(step))

    def pose_at(
        self,
        start: ArrayLike,
        end: ArrayLike,
        time: float,
        *,
        velocities: ArrayLike | None = None,
        duration: float | None = None,
        turns: Iterable[Turn] | None = None,
    ) -> Floats:
        """Where every vertex is at a time from 0 to 1 of a step. With turns, this takes a safe step."""
        step = make_step(
            start, end, velocities=velocities, duration=duration, turns=native_turns(self._shared, turns)
        )
        with self._shared.lock():
            pose = self._native.pose_at(step, time)
        return np.ascontiguousarray(pose[:, : step.end.shape[1]], step.end.dtype)

    def near(self, positions: ArrayLike, distance: float, *, precise: bool = False) -> NearPairs:
        """Every pair within `distance`, plus its bodies' thickness, in one pose.

        With `precise`, the pairs are exactly those, and each distance has seven digits however small it is.
        """
        array = as_positions("positions", positions)
        with self._shared.lock():
            return NearPairs._of(self._native.near(array, distance, bool(precise)))

    def intersections(self, positions: ArrayLike, *, precise: bool = False) -> Intersections:
        """All that crosses, overlaps or is enclosed in one pose. It is exact, with or without `precise`."""
        array = as_positions("positions", positions)
        with self._shared.lock():
            return from_native(self._native.intersections(array))

    @property
    def dimensions(self) -> int:
        """2 or 3."""
        with self._shared.lock():
            return self._native.dimensions()

    @property
    def engine(self) -> Engine:
        """The engine that the scene is on."""
        return self._engine

    @property
    def vertex_count(self) -> int:
        """The number of vertices, which is the length of a pose."""
        with self._shared.lock():
            return self._native.vertex_count()

    @property
    def bodies(self) -> list[Body]:
        """The bodies, by index."""
        with self._shared.lock():
            return [Body(self._shared, bits) for bits in self._native.bodies()]

    def body(self, index: int) -> Body:
        """The body that has this number in results."""
        with self._shared.lock():
            return Body(self._shared, self._native.body_at(as_unsigned("index", index)))

    def elements(self, indices: ArrayLike) -> Elements:
        """The elements that have these numbers, in the same shape."""
        array = as_array("indices", indices)
        with self._shared.lock():
            bits = self._native.elements_at(as_indices("indices", array.ravel(), 1).ravel())
        return Elements(self._shared, bits.reshape(array.shape))

    def elements_with(self, feature: ArrayLike) -> Elements:
        """The elements that have a vertex, an edge or a face, given as one, two or three vertex numbers."""
        with self._shared.lock():
            bits = self._native.elements_with(as_indices("feature", feature, 1).ravel())
        return Elements(self._shared, bits)

    def element_pairs(self, found: Contacts | NearPairs | Intersections) -> Elements:
        """The pairs of elements that have a result's pairs of features, in the shape (n, 2).

        Each comes once, with the lower index first, and they are sorted. `.unique()` gives every element
        that takes part. Ask before the scene is edited again.
        """
        with self._shared.lock():
            return Elements(self._shared, element_pairs(self._native, found))

    def release_parted(self, positions: ArrayLike, distance: float) -> int:
        """Releases the ignored lips that are further apart than `distance`. Returns how many pairs stay."""
        with self._shared.lock():
            return self._native.release_parted(as_positions("positions", positions), distance)

    def rebuild(self, start: ArrayLike, end: ArrayLike | None = None) -> None:
        """Builds the whole tree now, for a pose or a step. Queries do what they need of this on their own."""
        with self._shared.lock():
            self._native.rebuild(make_step(start, start if end is None else end))

    def warm_up(self, queries: str | Iterable[str] | None = None) -> None:
        """Compiles now every kernel that queries can need. Add the bodies first.

        `queries` names some of contacts, first_time, safe_step, near, intersections and inversions.
        """
        names = None if queries is None else [queries] if isinstance(queries, str) else list(queries)
        with self._shared.lock():
            self._native.warm_up(names)

    def set_budget(self, *, bytes: int | None = None, results: int | None = None) -> None:
        """Limits the memory that queries use. What is not given goes back to its default.

        Args:
            bytes: On the device, 512 MiB by default. A query that needs more runs in batches.
            results: The longest list, 8,388,608 by default. A longer one raises `LimitError`.
        """
        bytes = None if bytes is None else as_unsigned("bytes", bytes, 64)
        results = None if results is None else as_unsigned("results", results, np.intp().nbytes * 8)
        with self._shared.lock():
            self._native.set_budget(bytes, results)

    def set_tuning(self, **switches: bool | int | str | None) -> None:
        """Switches techniques, for measurement. None changes a contact. The rest go back to their defaults.

        Args:
            cones, front, orphan_sets, moving_volumes: True, False, or None to let the engine choose.
            volume: "boxes", "dop16" or None.
            representatives, separating_axes, edge_axes, pair_normals, circles, segments, restructure: Bools.
            capacity: Holds every queue to this many entries.
            timestamps: Times each stage for `work`, where the device can.
        """
        with self._shared.lock():
            self._native.set_tuning(switches)

    @property
    def work(self) -> Work:
        """What the last query did."""
        with self._shared.lock():
            counts, stages = self._native.work()
        return Work(**dict(counts), stage_ms=dict(stages))
