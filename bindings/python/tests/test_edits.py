"""Edits, and the handles that they give."""

import copy

import numpy as np
import pytest
import wgccd
from shapes import END, FACES, PIERCED, START, falling, is_just_before


def square():
    scene = wgccd.Scene(PIERCED[:4])
    return scene, scene.add_body(triangles=FACES[:2], thickness=0.01)


def test_handles_work_at_once_and_after_the_block():
    scene = wgccd.Scene(START[:3])
    with scene.edit() as edit:
        body = edit.add_body(triangles=[[0, 1, 2]])
        added = edit.add_elements(body, points=edit.add_vertices(START[3:]))
        assert added in body.elements and scene.vertex_count == 4
    assert added.arrays()["points"].tolist() == [3]
    assert added.bodies.tolist() == [body.index]
    assert is_just_before(scene.first_time(START, END), 0.5)
    assert is_just_before(scene.first_time(START[:3], END, velocities=END - START, duration=2), 0.75)
    assert repr(scene) == "<wgccd.Scene: 4 vertices, 1 bodies>"


@pytest.mark.parametrize("error", [KeyError, KeyboardInterrupt])
def test_an_exception_rolls_everything_back(error):
    scene = falling()
    face, point = bodies = scene.bodies
    with pytest.raises(error), scene.edit() as edit:
        edit.remove_body(point)
        edit.set_options(face, thickness=1)
        new = edit.add_body(points=edit.add_vertices([[0, 0, 5]]))
        raise error
    assert (scene.bodies, scene.vertex_count, face.options["thickness"]) == (bodies, 4, 0)
    assert is_just_before(scene.first_time(START, END), 0.5)
    with pytest.raises(wgccd.StaleHandleError):
        _ = new.elements


def test_a_call_that_fails_leaves_the_rest_of_the_block():
    scene = falling()
    with scene.edit() as edit:
        edit.remove_elements(scene.elements_with(3))
        with pytest.raises(ValueError, match="two bodies"):
            edit.add_body(points=[3, 0])
    assert len(scene.bodies) == 2 and scene.first_time(START, END) is None


def test_an_edit_is_exclusive_and_works_only_in_its_block():
    scene = falling()
    with scene.edit() as edit:
        for call in (lambda: scene.near(START, 1), scene.edit().__enter__, scene.add_body):
            with pytest.raises(RuntimeError, match="being edited"):
                call()
    for closed in (edit, scene.edit()):
        with pytest.raises(RuntimeError, match="inside its block"):
            closed.add_body()


def test_setting_options_keeps_the_others():
    scene, body = square()
    with scene.edit() as edit:
        edit.set_options(body, environment=2, mask=5, boundary_only=True)
        edit.set_options(body, environment=None, skip_rings=1)
        edit.move_body(body)
    changed = {"thickness": 0.01, "mask": 5, "skip_rings": 1, "boundary_only": True}
    assert body.options == {**scene.add_body().options, **changed}


def test_tearing_and_welding():
    scene, body = square()
    with scene.edit() as edit:
        lip = edit.split_vertex(1, body.elements[1])
        edit.ignore_lips(1, lip)
    torn = PIERCED[[0, 1, 2, 3, 1]]
    assert lip == 4 and not scene.contacts(torn[:4], torn)
    assert scene.release_parted(torn, 0.1) == 1
    with scene.edit() as edit:
        edit.release_lips(1, lip)
    assert scene.near(torn, 0)
    with scene.edit() as edit:
        edit.weld_vertices(1, lip)
    assert np.array_equal(body.elements.arrays()["triangles"], FACES[:2])


def test_splitting_and_merging_bodies():
    scene, body = square()
    with scene.edit() as edit:
        edit.place_vertices(4, np.zeros((2, 3)))
        piece, vertices, copies = edit.split_body(body, [body.elements[1]], spare=[5])
    assert (vertices.tolist(), copies.tolist()) == ([1, 2], [5, 6])
    assert piece.elements.arrays()["triangles"].tolist() == [[5, 3, 6]]
    assert scene.body(piece.index) == piece and piece.options == body.options
    with scene.edit() as edit:
        edit.merge_bodies(body, piece)
    assert scene.bodies == [body] and len(body.elements) == 2


def test_elements_index_like_an_array():
    scene = wgccd.Scene(PIERCED)
    elements = scene.add_body(triangles=FACES).elements
    assert elements[FACES[:, 0] > 1] == elements[2:] == scene.elements([2, 3])
    assert [int(element.index) for element in elements] == [0, 1, 2, 3]
    assert scene.elements_with([1, 2]) == elements[:2]
    assert {elements[0], scene.elements(0)} == {elements[0]}
    assert repr(elements) == "<wgccd.Elements [0 1 2 3]>"
    with pytest.raises(IndexError, match="no element 4"):
        scene.elements([4])


def test_handles_belong_to_their_scene():
    (scene, body), (other, _) = square(), square()
    with other.edit() as edit:
        with pytest.raises(ValueError, match="another scene"):
            edit.remove_body(body)
        with pytest.raises(ValueError, match="another scene"):
            edit.remove_elements(body.elements)
        with pytest.raises(TypeError, match=r"scene\.elements"):
            edit.remove_elements([0])
    with pytest.raises(TypeError, match="cannot be pickled"):
        copy.deepcopy(scene)
