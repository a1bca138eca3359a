"""Safe steps under a filter that the scene cannot see."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .. import Kind, Scene
from ._mesh import Pose, Shadow
from ._pairs import COLUMNS, Filter, may_collide

# The share of the way to a contact that `Scene.safe_step` takes.
_SAFE_SHARE = 0.9
# With coordinates up to M, `start + share * (end - start)` errs by under 2.6 eps M in each: half an eps of
# 2 M for the difference and for the product, and of M for the sum. Both features move, so a gap changes
# by under 2 * sqrt(3) * 2.6 eps M.
_ROUNDING = 16 * float(np.finfo(np.float64).eps)


def safe_fraction(shadow: Shadow, can_collide: Filter, start: Pose, end: Pose, separation: float) -> float:
    def counts(kind: int, vertices: Sequence[int]) -> bool:
        if kind == Kind.VERTEX_PLANE:
            return True
        return bool(shadow.has_pair(kind, vertices[0])) and may_collide(
            can_collide, *_features(kind, vertices)
        )

    safe = shadow.scene.safe_step(start, end, separation=separation, precise=True)
    if safe.limit is None or counts(safe.limit.kind, safe.limit.vertices):
        return safe.fraction

    # The first pair does not count, so go through all in order of time.
    margin = _ROUNDING * max(np.abs(start).max(), np.abs(end).max(), separation)
    pairs = shadow.scene.contacts(start, end, separation=separation + margin, precise=True)
    times, fraction = pairs.time, 1.0
    for index in np.argsort(times, kind="stable"):
        pair = pairs.kind[index], pairs.vertices[index].tolist()
        if not counts(*pair):
            continue
        if times[index] > 0:
            return min(fraction, _SAFE_SHARE * float(times[index]))
        # It starts within the margin. A safe step of its own still lets it slide or part.
        if pair[0] == Kind.VERTEX_PLANE:
            plane = shadow.scene.body(pairs.bodies[index, 1]).plane
            fraction = min(fraction, _fraction_alone([pair[1][:1]], start, end, separation, plane))
        else:
            fraction = min(fraction, _fraction_alone(_features(*pair), start, end, separation))
        if fraction == 0:
            break
    return fraction


def _features(kind: int, vertices: Sequence[int]) -> tuple[list[int], list[int]]:
    first, second = COLUMNS[kind]
    return [vertices[column] for column in first], [vertices[column] for column in second]


def _fraction_alone(
    features: Sequence[list[int]],
    start: Pose,
    end: Pose,
    separation: float,
    plane: tuple[list[float], list[float]] | None = None,
) -> float:
    used = np.concatenate(features)
    scene = Scene(start[used])
    for feature in np.split(np.arange(len(used)), [len(features[0])])[: len(features)]:
        points, segments, triangles = ([feature] if len(feature) == size else None for size in (1, 2, 3))
        scene.add_body(points=points, segments=segments, triangles=triangles)
    if plane:
        scene.add_plane(*plane)
    return scene.safe_step(start[used], end[used], separation=separation, precise=True).fraction
