"""The exceptions that the built-in ones do not cover."""


class DeviceError(RuntimeError):
    """The device cannot be used, or refused a command."""


class NoAdapterError(DeviceError):
    """The machine has no adapter that runs compute shaders. The message says what to install."""


class DeviceLostError(DeviceError):
    """The device was lost or stopped the work. Make a new `Engine`, and new scenes on it."""


class LimitError(ValueError):
    """The input, or its answer, is past a limit."""


class StaleHandleError(ValueError):
    """The body or element has been removed, or was made in an edit that was rolled back."""


class FormatError(ValueError):
    """A mesh file is malformed, cut off or unsupported, or does not fit the frames around it."""


class InternalError(RuntimeError):
    """A bug in wgccd or in a driver. The scene in which it happened refuses further calls."""
