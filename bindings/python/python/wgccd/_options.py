"""The keyword arguments that describe a body or a step."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arrays import Floats, as_indices, as_positions, as_step, as_unsigned

CORNERS: dict[str, int] = dict(_core.ELEMENT_KINDS)


class ElementArrays(TypedDict, total=False):
    """Elements as rows of vertex numbers, of any integer type. They are added in the order below.

    Solids list their corners in VTK's order.

    Attributes:
        triangles: (n, 3).
        segments: (n, 2), the pieces of rods.
        points: (n,), particles.
        quads: (n, 4), in order around the rim.
        tetrahedra: (n, 4), in any order.
        pyramids: (n, 5), the base and then the apex.
        prisms: (n, 6), one triangle and then the corners above it.
        hexahedra: (n, 8), one quad and then the corners above it.
    """

    triangles: ArrayLike | None
    segments: ArrayLike | None
    points: ArrayLike | None
    quads: ArrayLike | None
    tetrahedra: ArrayLike | None
    pyramids: ArrayLike | None
    prisms: ArrayLike | None
    hexahedra: ArrayLike | None


class BodyOptions(TypedDict, total=False):
    """What a body collides with, and at what distance. By default, with everything, on touching.

    Attributes:
        thickness: How far the body reaches beyond its features. A pair's separation is the query's plus
            the thickness of each side. Intersections ignore it.
        self_collision: Whether pairs within the body count.
        fixed: Leaves out pairs within the body and with other fixed bodies. It may still be animated.
        groups: 32 bits. Two bodies collide only if each has a bit of its groups in the other's mask.
        mask: 32 bits.
        environment: Bodies in different environments never collide. One in `None` collides with all.
        skip_rings: Leaves out pairs whose features are within this many rings of vertices of each other.
        skip_within: Leaves out the body's own pairs that are within this distance at rest, which is where
            the vertices were first placed. `None` leaves out none.
        boundary_only: Of the body's solids, only the faces that belong to just one take part.
    """

    thickness: float
    self_collision: bool
    fixed: bool
    groups: int
    mask: int
    environment: int | None
    skip_rings: int
    skip_within: float | None
    boundary_only: bool


class BodyArguments(ElementArrays, BodyOptions, total=False):
    """Elements and options together."""


def check_keywords(call: str, arguments: Mapping[str, Any], known: type) -> None:
    for name in arguments:
        if name not in known.__annotations__:
            names = ", ".join(known.__annotations__)
            raise TypeError(f"{call}() got an unexpected keyword argument {name!r}; it takes {names}")


def element_blocks(arguments: Mapping[str, Any]) -> list[tuple[str, NDArray[np.uint32]]]:
    given = (kind for kind in CORNERS if arguments.get(kind) is not None)
    return [(kind, as_indices(kind, arguments[kind], CORNERS[kind])) for kind in given]


def option_values(arguments: Mapping[str, Any]) -> dict[str, Any]:
    options = {name: value for name, value in arguments.items() if name not in CORNERS}
    for name in ("groups", "mask", "environment", "skip_rings"):
        if options.get(name) is not None:
            options[name] = as_unsigned(name, options[name])
    for name in options.keys() & {"self_collision", "fixed", "boundary_only"}:
        options[name] = bool(options[name])
    return options


class StepArguments(NamedTuple):
    """A step as the native module takes it."""

    start: Floats
    end: Floats
    separation: float
    precise: bool
    exact: bool
    velocities: tuple[Floats, float] | None
    no_closer: bool
    plane_moves: Sequence[tuple[int, float]]
    turns: Sequence[_core._Turn]


def make_step(
    start: ArrayLike,
    end: ArrayLike,
    separation: float = 0.0,
    precise: bool = False,
    exact: bool = False,
    velocities: ArrayLike | None = None,
    duration: float | None = None,
    no_closer: bool = False,
    plane_moves: Sequence[tuple[int, float]] = (),
    turns: Sequence[_core._Turn] = (),
) -> StepArguments:
    if (velocities is None) != (duration is None):
        raise TypeError("velocities and duration must be given together")
    motion = (
        None
        if velocities is None or duration is None
        else (as_positions("velocities", velocities), float(duration))
    )
    return StepArguments(
        *as_step(start, end),
        separation,
        bool(precise),
        bool(exact),
        motion,
        bool(no_closer),
        plane_moves,
        turns,
    )
