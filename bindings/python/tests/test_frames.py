"""Reading mesh files."""

import numpy as np
import pytest
import wgccd
from shapes import END, START, is_just_before


def write(path, x):
    path.write_text("".join(f"v {a} {b} {c}\n" for a, b, c in x) + "f 1 2 3\n")
    return path


def test_a_sequence_gives_the_steps_of_a_scene(tmp_path):
    for name, x in (("f9.obj", START), ("f10.obj", END), ("f11.obj", END)):
        write(tmp_path / name, x)
    sequence = wgccd.Sequence(tmp_path)
    assert [path.name for path in sequence.paths] == ["f9.obj", "f10.obj", "f11.obj"]
    assert len(list(sequence)) == 3 and (sequence[-1].positions == END).all()
    frame = sequence[0]
    assert repr(frame) == "<wgccd.Frame: 4 vertices, 1 triangles>"
    scene = wgccd.Scene(frame.positions)
    scene.add_body(**frame.elements, points=frame.loose_vertices)
    first, second = (scene.first_time(start.positions, end.positions) for start, end in sequence.steps())
    assert is_just_before(first, 0.5) and second is None
    with pytest.warns(UserWarning, match="numerical order"):
        wgccd.Sequence(sorted(map(str, sequence.paths)))


def test_fields(tmp_path):
    properties = "".join(f"property float {name}\n" for name in ("x", "y", "z", "vx", "vy", "vz"))
    path = tmp_path / "point.ply"
    path.write_text(f"ply\nformat ascii 1.0\nelement vertex 1\n{properties}end_header\n0 0 0 1 2 3\n")
    frame = wgccd.read(path)
    assert frame.field("velocity").tolist() == frame.field(frame.field_names[0]).tolist() == [[1, 2, 3]]
    with pytest.raises(wgccd.FormatError, match="force"):
        frame.field("force")


def test_errors_name_the_file(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        wgccd.read(tmp_path / "absent.obj")
    with pytest.raises(wgccd.FormatError, match="short"):
        wgccd.read(write(tmp_path / "short.obj", START[:2]))


def grid(path, x, point_data="", cell_data=""):
    """Two triangles, with vertices of their own."""
    path.write_text(
        "# vtk DataFile Version 4.2\n\nASCII\nDATASET POLYDATA\nPOINTS 6 double\n"
        + " ".join(map(str, np.ravel(x)))
        + f"\nPOLYGONS 2 8\n3 0 1 2\n3 3 4 5\nPOINT_DATA 6\n{point_data}\nCELL_DATA 2\n{cell_data}\n"
    )
    return path


SQUARE = np.array([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 0, 0], [1, 1, 0], [0, 1, 0]], float)


def test_a_displacement_is_suggested_and_added(tmp_path):
    for k in range(2):
        grid(tmp_path / f"f{k}.vtk", SQUARE, "VECTORS u double\n" + f"0 0 {k}\n" * 6)
    with pytest.warns(UserWarning, match="try displacement='u'"):
        list(wgccd.Sequence(tmp_path).steps())
    ((start, end),) = wgccd.Sequence(tmp_path, displacement="u").steps()
    assert (end.positions - start.positions == [0, 0, 1]).all()
    assert (wgccd.read(tmp_path / "f1.vtk", displacement="u").positions == end.positions).all()


def test_dead_cells_and_seams(tmp_path):
    path = grid(tmp_path / "f.vtk", SQUARE, cell_data="SCALARS status int\nLOOKUP_TABLE default\n0 1")
    with pytest.warns(UserWarning, match="try alive='status'"):
        assert wgccd.read(path).seam_width == 0
    assert wgccd.read(path, alive="status").elements["triangles"].tolist() == [[3, 4, 5]]
    welded = wgccd.read(grid(path, SQUARE), weld=0)
    assert welded.elements["triangles"].tolist() == [[0, 1, 2], [0, 2, 5]] and welded.seam_width is None
    assert welded.parts == [(0, path)]
    with pytest.raises(ValueError, match="at least 0"):
        wgccd.read(path, weld=-1)


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", ["<f4", ">f4", "<f8", ">f8", "<i4"])
def test_motion_as_numpy_saves_it(tmp_path, kind, order):
    poses = np.arange(5 * 6 * 3).reshape(5, 6, 3).astype(kind, order=order)
    np.save(tmp_path / "move.npy", poses)
    sequence = wgccd.Sequence(grid(tmp_path / "rest.vtk", SQUARE), motion=tmp_path / "move.npy")
    assert np.array_equal([frame.positions for frame in sequence], poses)
