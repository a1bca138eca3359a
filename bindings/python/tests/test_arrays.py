"""What is accepted as positions and indices, and how the rest is refused."""

import tracemalloc

import numpy as np
import pytest
import wgccd
from shapes import END, START, falling, is_just_before


class Exporter:
    """Offers DLPack alone."""

    def __init__(self, array, device=1):
        self.array, self.device = array, device

    def __dlpack__(self, **options):
        return self.array.__dlpack__(**options)

    def __dlpack_device__(self):
        return self.device, 0


class Tensor(Exporter):
    """Refuses to be read while it tracks gradients, as PyTorch's does."""

    def __init__(self, array, requires_grad=False):
        super().__init__(array)
        self.requires_grad = requires_grad

    def detach(self):
        return Tensor(self.array)

    def __array__(self, dtype=None, copy=None):
        if self.requires_grad:
            raise RuntimeError("it requires a gradient")
        return self.array


def unaligned(x):
    return np.frombuffer(b"\0" + x.tobytes(), offset=1).reshape(x.shape)


FORMS = {
    "float16": np.float16,
    "float32": np.float32,
    "long double": np.longdouble,
    "integers": lambda x: (4 * x).astype(np.int16),
    "swapped bytes": lambda x: x.astype(x.dtype.newbyteorder()),
    "columns": np.asfortranarray,
    "strided": lambda x: np.hstack([x, x])[:, :3],
    "reversed": lambda x: x[::-1].copy()[::-1],
    "unaligned": unaligned,
    "read-only": lambda x: np.broadcast_to(x, x.shape),
    "lists": np.ndarray.tolist,
    "dlpack": Exporter,
    "tensor": Tensor,
    "tensor with gradients": lambda x: Tensor(x, requires_grad=True),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_any_form_of_positions_gives_the_contact(form):
    found = falling().contacts(form(START), form(END))
    assert found.vertices.tolist() == [[3, 0, 1, 2]]
    assert is_just_before(found.time[0], 0.5)


def test_float64_is_not_rounded_even_beside_float32():
    end = START + np.array([0, 0, 1])
    end[3, 2] = 1 + 1e-10
    start = START.astype(np.float32)
    assert falling().first_time(start, end, exact=True) is None
    assert falling().first_time(start, end.astype(np.float32), exact=True) is not None


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("wrap", [np.asarray, Tensor, Exporter])
def test_arrays_in_c_order_are_not_copied(dtype, wrap):
    x = np.zeros((50_000, 3), dtype)
    scene = wgccd.Scene(x)
    tracemalloc.start()
    scene.first_time(wrap(x), wrap(x))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 10


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int32, np.uint32, np.int64, np.uint64, ">i4"])
def test_indices_are_of_any_integer_type(dtype):
    scene = wgccd.Scene(START)
    scene.add_body(triangles=Tensor(np.array([[0, 1, 2]], dtype)), points=np.array([3], dtype), quads=[])
    assert is_just_before(scene.first_time(START, END), 0.5)


def test_a_tensor_on_a_gpu_is_told_what_to_do():
    with pytest.raises(TypeError, match=r"end is on a GPU.*\.cpu\(\)"):
        falling().first_time(START, Exporter(END, device=2))


@pytest.mark.parametrize(
    ("end", "words"),
    [
        (np.where(END < 0, np.nan, END), "vertex 3"),
        (END * 1e16, "vertex 1"),
        (END[:3], "3 end positions for 4 vertices"),
        (END.T, r"shape \(n, 3\) or \(n, 2\), not \(3, 4\)"),
        (END.ravel(), "shape"),
        (None, "shape"),
        (END.astype(complex), "real numbers"),
        (END.astype(str), "real numbers"),
        (END > 0, "real numbers"),
        ([[0, 0, 0], [0]], "rectangular"),
    ],
)
def test_bad_positions_are_named_and_leave_the_scene_usable(end, words):
    scene = falling()
    with pytest.raises(ValueError, match=words):
        scene.contacts(START, end)
    assert len(scene.contacts(START, END)) == 1


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"triangles": [[0, 1, -1]]}, ValueError, r"triangles\[0\] holds -1"),
        ({"points": [0, 2**32]}, ValueError, r"points\[1\] holds 4294967296"),
        ({"triangles": [[0, 1, 4]]}, ValueError, "vertex 4"),
        ({"triangles": [[0, 1, 2.0]]}, ValueError, "integers"),
        ({"triangles": [0, 1, 2]}, ValueError, r"\(n, 3\)"),
        ({"faces": [[0, 1, 2]]}, TypeError, "'faces'.*triangles"),
        ({"thickness": -1}, ValueError, "thickness"),
        ({"thickness": "thin"}, TypeError, "thickness"),
        ({"groups": -1}, ValueError, "groups"),
        ({"skip_rings": 99}, wgccd.LimitError, "rings"),
    ],
)
def test_a_bad_body_is_named_and_not_added(arguments, error, words):
    scene = wgccd.Scene(START)
    with pytest.raises(error, match=words):
        scene.add_body(**arguments)
    assert scene.bodies == []
