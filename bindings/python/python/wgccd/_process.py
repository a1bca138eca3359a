"""Lets threads take turns, and a process end, without a hang or a crash in a driver."""

import atexit
import sys
import threading

from . import _core


class Lock:
    """`with lock.take():` waits for other threads, in a way that Ctrl-C can end."""

    def __init__(self) -> None:
        # Re-entrant, so that a signal handler that calls a busy scene gets an error and no deadlock.
        self._lock = threading.RLock()

    def take(self) -> "threading.RLock":
        # Before the lock, which a fork may have copied while another thread held it.
        _core.claim_process()
        return self._lock


@atexit.register
def _close() -> None:
    # A driver that is unloaded under a daemon thread's query would crash.
    _core.close_process()
    if _core.is_forked() and sys.platform == "linux":
        _skip_inherited_exit_handlers()


def _skip_inherited_exit_handlers() -> None:
    """Mesa's handler joins threads that only the parent has. So after Python, end as `os._exit` does."""
    import ctypes

    libc = ctypes.CDLL(None)
    if hasattr(libc, "on_exit"):
        # The handler that is registered last runs first, and is given the exit status.
        libc.on_exit(libc._exit, None)
