"""The lists of what is tangled in a pose."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._arrays import Indices
from ._table import Column, Table


class Crossings(Table):
    """Edges that cross or touch a face with which they share no vertex, by edge and then by face."""

    edge = Column[Indices]("(n, 2) Ascending vertices.")
    face = Column[Indices]("(n, 3) Ascending vertices.")
    bodies = Column[Indices]("(n, 2) The index of the edge's body, then of the face's.")
    along = Column[NDArray[np.float32]]("(n,) The share of the edge, from its start, that is clear.")


class RodCrossings(Table):
    """Segments that cross or touch each other and share no vertex."""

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


@dataclass(frozen=True, eq=False, repr=False)
class Intersections:
    """Where a pose is tangled. Its length is that of all four lists, so it is false when there is none."""

    crossings: Crossings
    rod_crossings: RodCrossings
    overlaps: Overlaps
    enclosed: Enclosed

    def __len__(self) -> int:
        return sum(map(len, vars(self).values()))

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(rows)} {name}" for name, rows in vars(self).items())
        return f"<wgccd.Intersections: {counts}>"
