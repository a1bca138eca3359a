"""The answers to questions about pairs and solids."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arrays import Flags, Floats, Indices
from ._table import Column, Table


class Kind(IntEnum):
    """Which two features a pair is made of, and so how to read its four vertices.

    Attributes:
        VERTEX_FACE: `[v, a, b, c]`.
        EDGE_EDGE: `[a, b, c, d]`, for the edges `a b` and `c d`.
        VERTEX_EDGE: `[v, a, b, b]`.
        VERTEX_VERTEX: `[a, b, b, b]`.
        VERTEX_PLANE: `[v, v, v, v]`. The second body is the plane, behind which the distance is negative.
    """

    VERTEX_FACE = 0
    EDGE_EDGE = 1
    VERTEX_EDGE = 2
    VERTEX_VERTEX = 3
    VERTEX_PLANE = 4


@dataclass(frozen=True)
class Contact:
    """One pair. The fields mean what the arrays of `Contacts` do."""

    kind: Kind
    vertices: tuple[int, int, int, int]
    bodies: tuple[int, int]
    time: float
    distance: float
    weights: tuple[float, float, float, float]
    normal: tuple[float, float, float]
    unresolved: bool


def single_contact(fields: _core._Contact | None) -> Contact | None:
    return None if fields is None else Contact(Kind(fields[0]), *fields[1:])


class Meetings(Table):
    """When and where pairs meet."""

    time = Column[NDArray[np.float64]]("(n,) No later than each pair's first contact.")
    distance = Column[Floats]("(n,) Between the features at `time`, with no thickness taken off.")
    weights = Column[Floats]("(n, 4) Barycentric coordinates of the nearest points, one for each vertex.")
    normal = Column[Floats]("(n, 3) Unit, from the second feature toward the first.")
    unresolved = Column[Flags]("(n,) The test gave up. The pair may never touch; treat it as a contact.")


class Pairs(Meetings):
    """Pairs of features, each once, sorted by kind and then by vertices."""

    kind = Column[NDArray[np.uint8]]("(n,) The `Kind` of each pair.")
    vertices = Column[Indices]("(n, 4) Ascending within each feature. A short feature repeats its last.")
    bodies = Column[Indices]("(n, 2) The index of each feature's body.")


class Contacts(Pairs):
    """The pairs that come within their separation in a step, sorted by kind and then by vertices.

    It has a length, is false when empty, and takes a mask: `contacts[contacts.time < 0.5]`.
    """

    @property
    def first_time(self) -> float | None:
        """The earliest time, or `None` if there are no pairs."""
        return float(self.time.min()) if len(self) else None


class NearPairs(Pairs):
    """The pairs that are within a distance in a pose, sorted as `Contacts` are. Their times are 0.

    Distances, weights and normals are float64 from a precise query, and otherwise float32.
    """


class Impacts(Meetings):
    """One row for each pair given to `impacts`. A clear pair has an infinite time, and NaN for the rest."""

    hit = Column[Flags]("(n,) Whether the pair comes within the separation, or is unresolved.")


class Inversions(Table):
    """The solids that go flat or turn inside out during a step, by index."""

    element = Column[Indices]("(n,) The index of each solid.")
    time = Column[NDArray[np.float64]]("(n,) No later than the time at which one of its corners is flat.")
    unresolved = Column[Flags]("(n,) The search gave up. The solid is sound before `time`, and may stay so.")


@dataclass(frozen=True, eq=False)
class SafeStep:
    """How much of a step may be taken, as `start + fraction * (end - start)`.

    Attributes:
        fraction: All vertices may take this fraction together, or any smaller one.
        vertex_fractions: (n,) Or each vertex may take its own. A precise step gives all the same.
        limit: The pair that sets `fraction`, which is nine tenths of its time. `None` for a clear step.
    """

    fraction: float
    vertex_fractions: NDArray[np.float32] = field(repr=False)
    limit: Contact | None


@dataclass(frozen=True)
class Work:
    """What a scene's last query did, and the memory that the scene holds.

    The counts describe the kernels of the day, so they change between releases. `stage_ms` has the
    device's milliseconds by stage, after `Scene.set_tuning(timestamps=True)`.
    """

    node_tests: int
    element_tests: int
    patches_culled: int
    front_size: int
    leaf_pairs: int
    element_pairs: int
    feature_pairs: int
    iterations: int
    restructured: int
    dispatches: int
    submissions: int
    bytes_uploaded: int
    bytes_read: int
    gpu_bytes: int
    host_bytes: int
    stage_ms: dict[str, float]
