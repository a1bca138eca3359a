"""Reading mesh files."""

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
