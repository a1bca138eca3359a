"""Pairs as the toolkit counts them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import product

import numpy as np
from numpy.typing import NDArray

from .. import Kind

Ids = NDArray[np.int64]
Filter = Callable[[int, int], bool]

# For each kind, the columns of `vertices` that hold its two features.
COLUMNS: dict[int, tuple[list[int], list[int]]] = {
    Kind.VERTEX_FACE: ([0], [1, 2, 3]),
    Kind.EDGE_EDGE: ([0, 1], [2, 3]),
    Kind.VERTEX_EDGE: ([0], [1, 2]),
    Kind.VERTEX_VERTEX: ([0], [1]),
}


def may_collide(can_collide: Filter, first: Sequence[int], second: Sequence[int]) -> bool:
    """Two features collide if any vertex of one can collide with any vertex of the other."""
    return any(can_collide(a, b) for a, b in product(first, second))


def allowed_rows(can_collide: Filter, kind: int, vertices: Ids) -> Ids:
    """The rows for which `may_collide` holds. The filter is opaque, so this asks it as seldom as it can."""
    refused = np.arange(len(vertices))
    for a, b in product(*COLUMNS[kind]):
        answers = map(can_collide, vertices[refused, a].tolist(), vertices[refused, b].tolist())
        refused = refused[~np.fromiter(answers, bool, len(refused))]
    return np.delete(vertices, refused, axis=0)
