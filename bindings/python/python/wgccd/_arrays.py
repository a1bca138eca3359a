"""Turns what callers pass into the arrays that the native module borrows."""

import operator
from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.int64]
Flags = NDArray[np.bool_]

# DLPack's numbers for ordinary memory, and for the pinned memory of CUDA and ROCm.
_HOST_DEVICES = (1, 3, 11)


def as_array(name: str, value: Any) -> NDArray[Any]:
    """A view of an array or of a tensor in the host's memory, or a new array of anything else."""
    if isinstance(value, np.ndarray):
        return np.asarray(value)
    if hasattr(value, "__dlpack_device__") and value.__dlpack_device__()[0] not in _HOST_DEVICES:
        raise TypeError(
            f"{name} is on a GPU, and wgccd reads the host's memory: pass tensor.cpu() from PyTorch, "
            "jax.device_get(array) from JAX, or array.get() from CuPy"
        )
    if getattr(value, "requires_grad", False):
        value = value.detach()
    if str(getattr(value, "dtype", "")) == "torch.bfloat16":
        value = value.float()  # NumPy lacks the type, and float32 holds all its values.
    if hasattr(value, "__dlpack__") and not hasattr(value, "__array__"):
        return np.from_dlpack(value)
    try:
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} is not a rectangular array: {error}") from None


def _laid_out(array: NDArray[Any], dtype: type) -> NDArray[Any]:
    array = np.ascontiguousarray(array, dtype)
    return array if array.flags.aligned else array.copy()


def as_positions(name: str, value: ArrayLike) -> Floats:
    """Rows of two or three float32 or float64, with the values unchanged. Those that are so are shared."""
    array = as_array(name, value)
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"{name} must have the shape (n, 3) or (n, 2), not {array.shape}")
    if array.dtype.kind in "iu":
        return _laid_out(array, np.float64)
    if array.dtype.kind != "b":
        for dtype in (np.float32, np.float64):
            if np.can_cast(array.dtype, dtype):
                return _laid_out(array, dtype)
    if array.dtype.kind != "f":
        raise ValueError(f"{name} must hold real numbers, not {array.dtype}")
    narrowed = _laid_out(array, np.float64)
    if not np.array_equal(narrowed, array, equal_nan=True):
        raise ValueError(f"{name} holds values that float64 would round; convert it first")
    return narrowed


def as_step(start: ArrayLike, end: ArrayLike) -> tuple[Floats, Floats]:
    """Both ends in one precision, which is the higher of the two."""
    first, last = as_positions("start", start), as_positions("end", end)
    if first.dtype == last.dtype:
        return first, last
    return first.astype(np.float64, copy=False), last.astype(np.float64, copy=False)


def as_plane(origin: ArrayLike, normal: ArrayLike) -> Floats:
    """The two as the rows of one array."""
    rows = as_array("origin", origin), as_array("normal", normal)
    if rows[0].shape != rows[1].shape or rows[0].shape not in ((2,), (3,)):
        shapes = " and ".join(str(row.shape) for row in rows)
        raise ValueError(f"a plane's origin and normal must both have the shape (3,) or (2,), not {shapes}")
    return as_positions("origin and normal", np.stack(rows))


def as_indices(name: str, value: ArrayLike, width: int | None) -> NDArray[np.uint32]:
    """Rows of `width` vertex numbers. Rows of one may come as a flat list, and `None` takes any width."""
    array = as_array(name, value)
    if array.shape == (0,) or (width == 1 and array.ndim < 2):
        array = array.reshape(array.size, width or 1)
    if array.ndim != 2 or width not in (None, array.shape[1]):
        shape = "(n,)" if width == 1 else f"(n, {width or 'k'})"
        raise ValueError(f"{name} must have the shape {shape}, not {array.shape}")
    if array.size and array.dtype.kind not in "iu":
        raise ValueError(f"{name} must hold integers, not {array.dtype}")
    if array.size and (int(array.min()) < 0 or int(array.max()) >> 32):
        row, column = np.argwhere((array < 0) | (array.astype(np.float64) >= 2**32))[0]
        raise ValueError(f"{name}[{row}] holds {array[row, column]}, which is out of range")
    return _laid_out(array, np.uint32)


def as_unsigned(name: str, value: SupportsIndex, bits: int = 32) -> int:
    """An integer that fits in so many bits."""
    number = operator.index(value)
    if not 0 <= number < 1 << bits:
        raise ValueError(f"{name} is {number}; it must be from 0 to {(1 << bits) - 1}")
    return number
