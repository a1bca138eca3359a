"""Fills the toolkit's lists of candidates."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from .. import Kind
from ._mesh import Shadow, checked_distance, shadow_of
from ._pairs import Ids, allowed_rows

if TYPE_CHECKING:
    import ipctk

    from .. import Contacts, NearPairs

# The toolkit compares rounded distances, so it may keep a pair that is just out of reach.
_REACH = 1 + 1e-9


def for_barrier(mesh: ipctk.CollisionMesh, vertices: ArrayLike, dhat: float, dmin: float) -> ipctk.Candidates:
    import ipctk

    lists = ipctk.Candidates()
    fill_near(lists, mesh, vertices, checked_distance("dhat", dhat) + checked_distance("dmin", dmin))
    return lists


def fill_near(
    lists: ipctk.Candidates, mesh: ipctk.CollisionMesh, vertices: ArrayLike, distance: float
) -> None:
    shadow, (pose,) = shadow_of(mesh, vertices)
    _fill(lists, shadow, mesh, shadow.scene.near(pose, distance * _REACH, precise=True))


def fill_swept(
    lists: ipctk.Candidates, mesh: ipctk.CollisionMesh, start: ArrayLike, end: ArrayLike, distance: float
) -> None:
    shadow, (first, last) = shadow_of(mesh, start, end)
    # Not precise: the toolkit tests each candidate again, and its tests stop short of pairs that only graze.
    _fill(lists, shadow, mesh, shadow.scene.contacts(first, last, separation=distance * _REACH))


def _fill(
    lists: ipctk.Candidates, shadow: Shadow, mesh: ipctk.CollisionMesh, pairs: Contacts | NearPairs
) -> None:
    import ipctk

    known = shadow.has_pair(pairs.kind, pairs.vertices[:, 0])

    def rows(kind: int) -> Ids:
        return allowed_rows(mesh.can_collide, kind, pairs.vertices[known & (pairs.kind == kind)])

    def made(candidate: type, first: Ids, second: Ids) -> list[object]:
        # The toolkit's bindings take nothing but a list of objects. Tuples convert, but take longer.
        return list(map(candidate, first.tolist(), second.tolist()))

    fv, ee, ev, vv = map(rows, (Kind.VERTEX_FACE, Kind.EDGE_EDGE, Kind.VERTEX_EDGE, Kind.VERTEX_VERTEX))
    face_ids, rod_ids = shadow.face_ids(fv[:, 1:]), shadow.edge_ids(ev[:, 1:3])
    a, b = shadow.edge_ids(ee[:, :2]), shadow.edge_ids(ee[:, 2:])
    lists.clear()
    lists.fv_candidates = made(ipctk.FaceVertexCandidate, face_ids, fv[:, 0])
    lists.ee_candidates = made(ipctk.EdgeEdgeCandidate, np.minimum(a, b), np.maximum(a, b))
    lists.ev_candidates = made(ipctk.EdgeVertexCandidate, rod_ids, ev[:, 0])
    lists.vv_candidates = made(ipctk.VertexVertexCandidate, vv[:, 0], vv[:, 1])
    planes = dict(zip((body.index for body in shadow.planes), mesh.planes, strict=True))
    pv = pairs.kind == Kind.VERTEX_PLANE
    places = zip(pairs.bodies[pv, 1].tolist(), pairs.vertices[pv, 0].tolist(), strict=True) if planes else ()
    lists.pv_candidates = [ipctk.PlaneVertexCandidate(planes[body], vertex) for body, vertex in places]
