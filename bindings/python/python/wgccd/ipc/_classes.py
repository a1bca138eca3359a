"""The toolkit's classes that search when they are built."""

from __future__ import annotations

from typing import Any

import ipctk
import numpy as np
from numpy.typing import ArrayLike

from . import _lists
from ._mesh import checked_distance, refuse


class NormalCollisions(ipctk.NormalCollisions):  # type: ignore[misc]
    """The toolkit's ``NormalCollisions``, whose pairs wgccd finds."""

    def build(self, *args: Any, **kwargs: Any) -> None:
        """Takes ``(mesh, vertices, dhat, dmin=0)``, or ``(candidates, mesh, vertices, dhat, dmin=0)``."""
        if "candidates" in kwargs or (args and isinstance(args[0], ipctk.Candidates)):
            super().build(*args, **kwargs)
        else:
            self._search(*args, **kwargs)

    def _search(
        self,
        mesh: ipctk.CollisionMesh,
        vertices: ArrayLike,
        dhat: float,
        dmin: float = 0.0,
        broad_phase: None = None,
    ) -> None:
        refuse(broad_phase=broad_phase)
        super().build(_lists.for_barrier(mesh, vertices, dhat, dmin), mesh, vertices, dhat, dmin)


class Candidates(ipctk.Candidates):  # type: ignore[misc]
    """The toolkit's ``Candidates``, holding the pairs that come within twice the inflation radius."""

    def build(self, *args: Any, **kwargs: Any) -> None:
        """Takes ``(mesh, vertices, inflation_radius=0)``, or ``vertices_t0, vertices_t1`` for a step."""
        is_step = "vertices_t1" in kwargs or (len(args) > 2 and np.ndim(args[2]) > 0)
        if is_step:
            self._search_step(*args, **kwargs)
        else:
            self._search_pose(*args, **kwargs)

    def _search_pose(
        self,
        mesh: ipctk.CollisionMesh,
        vertices: ArrayLike,
        inflation_radius: float = 0.0,
        broad_phase: None = None,
    ) -> None:
        refuse(broad_phase=broad_phase)
        _lists.fill_near(self, mesh, vertices, 2 * checked_distance("inflation_radius", inflation_radius))

    def _search_step(
        self,
        mesh: ipctk.CollisionMesh,
        vertices_t0: ArrayLike,
        vertices_t1: ArrayLike,
        inflation_radius: float = 0.0,
        broad_phase: None = None,
    ) -> None:
        refuse(broad_phase=broad_phase)
        distance = 2 * checked_distance("inflation_radius", inflation_radius)
        _lists.fill_swept(self, mesh, vertices_t0, vertices_t1, distance)
