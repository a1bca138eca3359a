"""Planes, two dimensions, pairs that are near at rest or too close, and tangles."""

import pickle

import numpy as np
import pytest
import wgccd
from shapes import END, FACES, LIFTED, PIERCED, START, falling, is_just_before


def test_a_plane_is_a_body_that_can_move():
    scene = falling()
    floor = scene.add_plane([0, 0, -4], [0, 0, 2], groups=2)
    assert (floor.plane, floor.options["groups"], scene.body(0).plane) == (([0, 0, -4], [0, 0, 2]), 2, None)
    contacts = scene.contacts(START, START, plane_moves={floor: 8})
    assert contacts.kind.tolist() == [wgccd.Kind.VERTEX_PLANE] * 4
    assert contacts.time == pytest.approx([0.5, 0.5, 0.5, 0.625])
    assert (contacts.bodies[:, 1] == floor.index).all()
    assert not scene.element_pairs(contacts)
    scene.set_plane(floor, [0, 0, 0.5], [0, 0, 1])
    assert scene.intersections(START).behind_planes.vertex.tolist() == [0, 1, 2]
    with scene.edit() as edit:
        edit.remove_body(floor)
        edit.add_plane([0, 0, 0.5], [0, 0, -1])
    assert scene.near(START, 0, precise=True).distance.tolist() == [-0.5]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_two_dimensions(dtype):
    start, end = (np.array([[0, 0], [2, 0], [1, y]], dtype) for y in (1, -3))
    scene = wgccd.Scene(start)
    scene.add_body(triangles=[[0, 1, 2]])
    assert scene.dimensions == 2
    assert scene.contacts(start, end).vertices.tolist() == [[2, 0, 1, 1]]
    assert is_just_before(scene.inversions(start, end).time[0], 0.25)


def test_what_is_near_at_rest_never_counts():
    scene = wgccd.Scene(START)
    body = scene.add_body(triangles=[[0, 1, 2]], points=[3], skip_within=1.01)
    assert (scene.first_time(START, END), body.options["skip_within"]) == (None, 1.01)
    with scene.edit() as edit:
        edit.place_at_rest(3, [[0.25, 0.25, 1.02]])
    assert is_just_before(scene.first_time(START, END), 0.5)


def test_a_close_pair_may_part():
    scene, away = falling(), 2 * START - END
    assert scene.safe_step(START, away, separation=2).fraction == 0
    assert scene.safe_step(START, away, separation=2, no_closer=True).fraction == 1
    assert scene.safe_step(START, END, separation=2, no_closer=True).fraction < 1e-4


def test_an_excuse_lasts_until_the_next():
    scene = wgccd.Scene(PIERCED)
    scene.add_body(triangles=FACES)
    scene.excuse(scene.intersections(PIERCED))
    assert scene.first_time(PIERCED, LIFTED) is None
    scene.excuse(None)
    assert is_just_before(scene.first_time(PIERCED, LIFTED), 0.5)


def test_bad_input_is_named():
    scene, tangled = falling(), wgccd.Scene(PIERCED)
    tangled.add_body(triangles=FACES)
    found = tangled.intersections(PIERCED)
    calls = {
        "normal is zero": lambda: scene.add_plane([0, 0, 0], [0, 0, 0]),
        "shape": lambda: scene.add_plane([0, 0], [0, 0, 1]),
        "in 2 dimensions": lambda: scene.near(START[:, :2], 1),
        "one is 2D": lambda: scene.contacts(START, END[:, :2]),
        "not a plane": lambda: scene.contacts(START, END, plane_moves={scene.body(0): 1}),
        "another scene": lambda: scene.excuse(found),
        "a copy": lambda: tangled.excuse(pickle.loads(pickle.dumps(found))),
    }
    for cause, call in calls.items():
        with pytest.raises(ValueError, match=cause):
            call()
    assert is_just_before(scene.first_time(START, END), 0.5)
