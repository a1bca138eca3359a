"""The toolkit's functions that search, and `candidates`."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _lists, _steps
from ._mesh import checked_distance, refuse, shadow_of
from ._pairs import may_collide

if TYPE_CHECKING:
    import ipctk


def candidates(
    mesh: ipctk.CollisionMesh, vertices: ArrayLike, dhat: float, dmin: float = 0.0
) -> ipctk.Candidates:
    """The pairs within ``dhat + dmin``, as the first argument of ``NormalCollisions.build``."""
    return _lists.for_barrier(mesh, vertices, dhat, dmin)


def compute_collision_free_stepsize(
    mesh: ipctk.CollisionMesh,
    vertices_t0: ArrayLike,
    vertices_t1: ArrayLike,
    min_distance: float = 0.0,
    broad_phase: None = None,
    narrow_phase_ccd: None = None,
) -> float:
    """A share of the step in which no pair comes within ``min_distance``.

    It is 1 for a clear step, and otherwise nine tenths of the first time of contact. It allows for the
    rounding of ``vertices_t0 + share * (vertices_t1 - vertices_t0)`` in f64.
    """
    refuse(broad_phase=broad_phase, narrow_phase_ccd=narrow_phase_ccd)
    separation = checked_distance("min_distance", min_distance)
    shadow, (start, end) = shadow_of(mesh, vertices_t0, vertices_t1)
    return _steps.safe_fraction(shadow, mesh.can_collide, start, end, separation)


def is_step_collision_free(
    mesh: ipctk.CollisionMesh,
    vertices_t0: ArrayLike,
    vertices_t1: ArrayLike,
    min_distance: float = 0.0,
    broad_phase: None = None,
    narrow_phase_ccd: None = None,
) -> bool:
    """Whether the whole step can be taken with no pair coming within ``min_distance``."""
    share = compute_collision_free_stepsize(
        mesh, vertices_t0, vertices_t1, min_distance, broad_phase, narrow_phase_ccd
    )
    return share == 1


def has_intersections(mesh: ipctk.CollisionMesh, vertices: ArrayLike, broad_phase: None = None) -> bool:
    """Whether an edge crosses or touches a face, or in 2D an edge, with which it shares no vertex."""
    refuse(broad_phase=broad_phase)
    shadow, (pose,) = shadow_of(mesh, vertices)
    found = shadow.scene.intersections(pose)
    sides = (
        found.rod_crossings.segments.swapaxes(0, 1)
        if shadow.is_flat
        else (found.crossings.edge, found.crossings.face)
    )
    return any(map(partial(may_collide, mesh.can_collide), *(side.tolist() for side in sides)))
