"""Bodies that turn."""

import numpy as np
import pytest
import wgccd

POSE = np.array([[0, 0, -1], [0, 0, 1], [2, 0, 0], [0, 1, 0]], float)
WHOLE = [0, 0, 2 * np.pi]


def blade_and_particle():
    scene = wgccd.Scene(POSE)
    blade = scene.add_body(triangles=[[0, 1, 2]])
    scene.add_body(points=[3])
    return scene, blade


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_every_query_of_a_step_follows_a_turn(dtype):
    scene, blade = blade_and_particle()
    turns = [wgccd.Turn(blade, centre=[0, 0, 0], rotation=[0, 0, np.pi])]
    start = POSE.astype(dtype)
    end = np.vstack([turns[0].apply(start[:3]), start[3:]])
    assert end.dtype == dtype and np.allclose(end[2], [-2, 0, 0])
    assert scene.first_time(start, end) is None
    time = scene.first_time(start, end, turns=turns)
    assert time == pytest.approx(0.5, abs=1e-9)
    assert scene.first_contact(start, end, turns=turns).time == time
    assert scene.contacts(start, end, turns=iter(turns)).vertices.tolist() == [[3, 0, 1, 2]]
    assert scene.first_time(start, end, turns=turns, separation=0.5) == pytest.approx(1 / 3)
    fraction = scene.safe_step(start, end, turns=turns).fraction
    assert fraction == pytest.approx(0.45, abs=1e-4)
    pose = scene.pose_at(start, end, fraction, turns=turns)
    angle = fraction * np.pi
    assert pose.dtype == dtype and np.allclose(pose[2], [2 * np.cos(angle), 2 * np.sin(angle), 0])


def test_a_half_turn_flattens_no_solid():
    start = np.vstack([np.zeros(3), np.eye(3)])
    scene = wgccd.Scene(start)
    turn = wgccd.Turn(scene.add_body(tetrahedra=[[0, 1, 2, 3]]), [0, 0, 0], [0, 0, np.pi])
    assert len(scene.inversions(start, start * [-1, -1, 1])) == 1
    assert len(scene.inversions(start, turn.apply(start), turns=[turn])) == 0


def test_bad_turns_are_named_and_leave_the_scene_usable():
    scene, blade = blade_and_particle()
    good = wgccd.Turn(blade, [0, 0, 0], WHOLE)
    gone = scene.add_body()
    with scene.edit() as edit:
        edit.remove_body(gone)
    for turns, cause in [
        ([wgccd.Turn(gone, [0, 0, 0], WHOLE)], "turn 0 .* removed"),
        ([wgccd.Turn(blade_and_particle()[1], [0, 0, 0], WHOLE)], "another scene"),
        ([good, good], "turn 1 .* earlier turn"),
        ([wgccd.Turn(blade, [0, np.nan, 0], WHOLE)], "centre"),
        ([wgccd.Turn(blade, [0, 0, 0], [0, 0, 1e6])], "revolutions"),
        ([wgccd.Turn(blade, [0, 0, 0], [0, 0, 1])], "end positions"),
    ]:
        with pytest.raises(ValueError, match=cause):
            scene.first_time(POSE, POSE, turns=turns)
    with pytest.raises(ValueError, match="exact"):
        scene.contacts(POSE, POSE, turns=[good], exact=True)
    with pytest.raises(ValueError, match="rotation"):
        wgccd.Turn(blade, [0, 0, 0], np.eye(3))
    with pytest.raises(ValueError, match="time"):
        scene.pose_at(POSE, POSE, 2.0)
    with pytest.raises(TypeError, match="Turn"):
        scene.first_time(POSE, POSE, turns=[blade])
    assert 0.25 - 1e-9 < scene.first_time(POSE, POSE, turns=[good]) <= 0.25


def test_in_two_dimensions_a_turn_is_an_angle():
    start = np.array([[0, 0], [2, 0], [0, 1]], np.float32)
    scene = wgccd.Scene(start)
    turn = wgccd.Turn(scene.add_body(segments=[[0, 1]]), centre=[0, 0], rotation=-2 * np.pi)
    scene.add_body(points=[2])
    assert scene.first_time(start, start, turns=[turn]) == pytest.approx(0.75)
    scene.add_plane([0, -1], [0, 1])
    assert scene.first_time(start, start, turns=[turn]) == pytest.approx(1 / 12)
    assert np.allclose(scene.pose_at(start, start, 0.25, turns=[turn]), [[0, 0], [0, -2], [0, 1]], atol=1e-6)
    assert np.allclose(turn.apply(start), start, atol=1e-6)
