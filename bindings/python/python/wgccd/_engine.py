"""Adapters, the engines opened on them, and the self-test."""

from dataclasses import dataclass, field

from . import _core
from ._arrays import as_unsigned
from ._errors import NoAdapterError
from ._process import Lock

# wgpu's GL back end gives up on a thread that waits long for the context.
_GL_LOCK = Lock()


@dataclass(frozen=True)
class Adapter:
    """A GPU, or a software stand-in for one, under one driver.

    Attributes:
        name: As the driver gives it.
        backend: "vulkan", "metal", "dx12" or "gl".
        kind: "discrete", "integrated", "virtual", "software" or "other".
        driver: The driver's name and version.
    """

    name: str
    backend: str
    kind: str
    driver: str
    _place: int | None = field(default=None, repr=False, compare=False)


def adapters() -> list[Adapter]:
    """The adapters that run compute shaders: real GPUs first, then software ones.

    The variables WGPU_BACKEND, WGPU_ADAPTER_NAME and WGPU_POWER_PREF narrow and order them.
    """
    return [Adapter(*facts, place) for place, facts in enumerate(_core.adapters())]


class Engine:
    """A device, with the kernels compiled for it. The scenes on one engine share both.

    Args:
        adapter: One of `adapters()`, or a part of its name. By default, the first that works.
    """

    def __init__(self, adapter: Adapter | str | None = None) -> None:
        self._native = _core.Engine(None if adapter is None else _place_of(adapter))

    @property
    def adapter(self) -> Adapter:
        """What the engine runs on."""
        return Adapter(*self._native.adapter)

    def _scene_lock(self) -> Lock:
        """For one more scene on this engine."""
        return _GL_LOCK if self.adapter.backend == "gl" else Lock()

    def __repr__(self) -> str:
        return f"<wgccd.Engine on {self.adapter.name} ({self.adapter.backend})>"


def _place_of(wanted: Adapter | str) -> int:
    if not isinstance(wanted, Adapter | str):
        raise TypeError(f"adapter must be an Adapter or a name, not {type(wanted).__name__}")
    found = adapters()
    for place, adapter in enumerate(found):
        if isinstance(wanted, str):
            if wanted.lower() in adapter.name.lower():
                return place
        elif wanted == adapter and wanted._place in (None, place):
            return place
    if not found:
        raise NoAdapterError(_core.NO_ADAPTER)
    raise NoAdapterError(f"no adapter matches {wanted!r}; there are {[adapter.name for adapter in found]}")


_default: Engine | None = None
_opening = Lock()


def default_engine() -> Engine:
    """The engine that the process shares. It is opened when it is first needed."""
    global _default
    with _opening.take():
        if _default is None:
            _default = Engine()
        return _default


def engine_or_default(engine: Engine | None) -> Engine:
    if not isinstance(engine, Engine | None):
        raise TypeError(f"engine must be an Engine, not {type(engine).__name__}")
    return engine or default_engine()


@dataclass(frozen=True)
class SelfTestPart:
    """One kind of case: how many of its `unit` were `checked`, or else the first `failure` in words."""

    name: str
    unit: str
    checked: int
    failure: str | None


@dataclass(frozen=True)
class SelfTest:
    """What a self-test found. It is true if the test passed."""

    parts: tuple[SelfTestPart, ...]

    @property
    def passed(self) -> bool:
        """Whether every answer kept the promise."""
        return all(part.failure is None for part in self.parts)

    def __bool__(self) -> bool:
        return self.passed


def selftest(*, engine: Engine | None = None, seed: int = 1) -> SelfTest:
    """Checks an engine's answers against exact arithmetic, in some seconds. `seed` picks the cases."""
    seed, engine = as_unsigned("seed", seed, 64), engine_or_default(engine)
    with engine._scene_lock().take():
        return SelfTest(tuple(SelfTestPart(*part) for part in engine._native.selftest(seed)))
