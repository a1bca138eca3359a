"""Spells any result as pairs of features, which the crate traces back to elements."""

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._intersections import Intersections
from ._results import Pairs

# For each `Kind`, the places of both features among a pair's vertices. A short feature repeats its last.
_PLACES = np.array([[0, 0, 0, 1, 2, 3], [0, 1, 1, 2, 3, 3], [0, 0, 0, 1, 2, 2], [0, 0, 0, 1, 1, 1], [0] * 6])


def element_pairs(scene: _core.Scene, found: Pairs | Intersections) -> NDArray[np.uint64]:
    if isinstance(found, Pairs):
        features = np.take_along_axis(found.vertices, _PLACES[found.kind], axis=1)
        enclosed = np.empty((0, 2), np.int64)
    elif isinstance(found, Intersections):
        crossings = np.hstack([found.crossings.edge[:, [0, 1, 1]], found.crossings.face])
        rods = found.rod_crossings.segments[:, :, [0, 1, 1]]
        features = np.vstack([part.reshape(-1, 6) for part in (crossings, rods, found.overlaps.features)])
        enclosed = np.column_stack([found.enclosed.vertex, found.enclosed.element])
    else:
        raise TypeError(f"expected Contacts, NearPairs or Intersections, not {type(found).__name__}")
    return scene.element_pairs(*(np.ascontiguousarray(rows, np.uint32) for rows in (features, enclosed)))
