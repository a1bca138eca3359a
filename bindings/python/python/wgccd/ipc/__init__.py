"""The IPC Toolkit, with its collision detection done by wgccd.

A solver writes ``from wgccd import ipc as ipctk`` in place of ``import ipctk``. The functions here, and the
``build`` methods of ``NormalCollisions`` and ``Candidates``, then search with wgccd. Every other name is the
toolkit's own.

A ``broad_phase`` or ``narrow_phase_ccd`` raises ``NotImplementedError``.
"""

# A name without an underscore would be public here, and would hide the toolkit's.
import importlib as _importlib
import typing as _typing

from ._functions import candidates, compute_collision_free_stepsize, has_intersections, is_step_collision_free

if _typing.TYPE_CHECKING:
    from ._classes import Candidates, NormalCollisions

__all__ = [
    "Candidates",
    "NormalCollisions",
    "candidates",
    "compute_collision_free_stepsize",
    "has_intersections",
    "is_step_collision_free",
]


def __getattr__(name: str) -> _typing.Any:
    if name.startswith("_") and name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    # The subclasses cannot be defined without the toolkit, which is imported no sooner than it is needed.
    home = f"{__name__}._classes" if name in ("Candidates", "NormalCollisions") else "ipctk"
    return getattr(_importlib.import_module(home), name)
