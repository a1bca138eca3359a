"""The lists of what is tangled in a pose."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Indices
from ._table import Column, Table


class Crossings(Table):
    """Edges that cross or touch a face with which they share no vertex, by edge and then by face."""

    edge = Column[Indices]("(n, 2) Ascending vertices.")
    face = Column[Indices]("(n, 3) Ascending vertices.")
    bodies = Column[Indices]("(n, 2) The index of the edge's body, then of the face's.")
    along = Column[NDArray[np.float32]]("(n,) The share of the edge, from its start, that is clear.")


class RodCrossings(Table):
    """Segments that cross or touch each other and share no vertex. In two dimensions, any edges."""

    segments = Column[Indices]("(n, 2, 2) The lower segment first, and each ascending.")
    bodies = Column[Indices]("(n, 2) The index of each segment's body.")
    along = Column[NDArray[np.float32]]("(n,) The share of the first, from its start, that is clear.")


class Overlaps(Table):
    """Two faces, or two segments, that share a vertex and also meet elsewhere."""

    features = Column[Indices]("(n, 2, 3) The vertices of both. A segment repeats its last.")
    body = Column[Indices]("(n,) The index of their body.")


class Enclosed(Table):
    """Vertices inside, or on, a solid of another body."""

    vertex = Column[Indices]("(n,) The vertex.")
    element = Column[Indices]("(n,) The index of the solid.")
    bodies = Column[Indices]("(n, 2) The index of the vertex's body, then of the solid's.")


class BehindPlanes(Table):
    """Vertices on a plane, or behind it."""

    vertex = Column[Indices]("(n,) The vertex.")
    bodies = Column[Indices]("(n, 2) The index of the vertex's body, then of the plane.")


@dataclass(frozen=True, eq=False, repr=False)
class Intersections:
    """Where a pose is tangled. Its length is that of all its lists, so it is false when there is none."""

    crossings: Crossings
    rod_crossings: RodCrossings
    overlaps: Overlaps
    enclosed: Enclosed
    behind_planes: BehindPlanes

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __len__(self) -> int:
        return sum(map(len, self.__getstate__().values()))

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(rows)} {name}" for name, rows in self.__getstate__().items())
        return f"<wgccd.Intersections: {counts}>"


def from_native(tangles: _core.Tangles) -> Intersections:
    crossings, rods, overlaps, enclosed, behind = tangles.lists()
    found = Intersections(
        Crossings._of(crossings),
        RodCrossings._of(rods),
        Overlaps._of(overlaps),
        Enclosed._of(enclosed),
        BehindPlanes._of(behind),
    )
    vars(found)["_native"] = tangles
    return found


def to_native(found: Intersections | None) -> _core.Tangles | None:
    if not isinstance(found, Intersections | None):
        raise TypeError(f"expected what scene.intersections gave, not {type(found).__name__}")
    if found and "_native" not in vars(found):
        raise ValueError("the intersections to excuse are a copy; pass those that the scene itself gave")
    return vars(found)["_native"] if found is not None and "_native" in vars(found) else None
