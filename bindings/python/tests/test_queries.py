"""The six questions, their options and their results."""

import pickle

import numpy as np
import pytest
import wgccd
from shapes import CUBE, END, FACES, LIFTED, PIERCED, START, falling, is_just_before


def test_a_contact_has_every_column():
    scene = falling()
    found = scene.contacts(START, END)
    assert found.kind.tolist() == [wgccd.Kind.VERTEX_FACE]
    assert found.bodies.tolist() == [[1, 0]]
    assert np.allclose(found.weights, [[1, 0.5, 0.25, 0.25]])
    assert np.allclose(found.normal, [[0, 0, 1]])
    assert found.distance[0] < 1e-4 and not found.unresolved[0]
    assert found.first_time == scene.first_time(START, END)
    first = scene.first_contact(START, END)
    for name, column in found.arrays().items():
        assert np.array_equal(getattr(first, name), column[0]), name


def test_results_make_each_array_once_and_can_be_masked_and_pickled():
    scene = wgccd.Scene(CUBE)
    scene.add_body(points=range(8))
    near = scene.near(CUBE, 1.5)
    assert near.vertices is near.vertices
    assert (len(near), len(near[near.distance < 1.1])) == (24, 12)
    assert np.array_equal(near[3:5].normal, near.normal[3:5])
    copy = pickle.loads(pickle.dumps(near))
    assert all(np.array_equal(column, copy.arrays()[name]) for name, column in near.arrays().items())
    assert copy[[0]].vertices.tolist() == [[0, 1, 1, 1]]
    assert "NearPairs of 24" in repr(near)
    with pytest.raises(TypeError, match="read the arrays"):
        near[0]


def test_a_clear_step_gives_empty_arrays_of_the_right_shapes():
    scene = falling()
    found, safe = scene.contacts(START, START), scene.safe_step(START, START)
    assert not found and found.first_time is None
    assert (found.vertices.shape, found.normal.shape, found.time.shape) == ((0, 4), (0, 3), (0,))
    assert scene.first_contact(START, START) is None
    assert (safe.fraction, safe.limit) == (1, None)
    assert scene.element_pairs(found).shape == (0, 2)


def test_separation_and_precision():
    scene = falling()
    assert is_just_before(scene.first_time(START, END, separation=0.5), 0.25)
    assert 0.5 - 1e-12 < scene.first_time(START, END, precise=True) <= 0.5
    grazing = np.where(END < 0, np.nextafter(0.5, 1), END)
    assert scene.contacts(START, grazing, separation=0.5)
    assert not scene.contacts(START, grazing, separation=0.5, exact=True)
    close = np.where(END < 0, 1e-9, END)
    assert scene.near(close, 2e-9, precise=True).distance == pytest.approx([1e-9], rel=1e-7, abs=0)
    assert not scene.near(close, 0.5e-9, precise=True)


def test_a_safe_step_can_do_without_vertex_fractions():
    safe = falling().safe_step(START, END, vertex_fractions=False)
    assert safe.fraction == falling().safe_step(START, END).fraction < 1
    assert safe.vertex_fractions.shape == (0,)


def test_a_safe_step_names_its_limit():
    safe = falling().safe_step(START, END)
    assert is_just_before(safe.fraction, 0.45)
    assert safe.vertex_fractions.shape == (4,) and is_just_before(safe.vertex_fractions[3], 0.45)
    assert safe.limit.vertices == (3, 0, 1, 2)


@pytest.mark.parametrize(
    ("face", "point", "time"),
    [
        ({"thickness": 0.25}, {"thickness": 0.25}, 0.25),
        ({"fixed": True}, {"fixed": True}, None),
        ({"groups": 1, "mask": 2}, {"groups": 2, "mask": 1}, 0.5),
        ({"groups": 1, "mask": 2}, {"groups": 1, "mask": 2}, None),
        ({"environment": 0}, {"environment": 1}, None),
        ({"environment": 0}, {"environment": None}, 0.5),
    ],
)
def test_options_between_bodies(face, point, time):
    first = falling(face, point).first_time(START, END)
    assert first is None if time is None else is_just_before(first, time)


@pytest.mark.parametrize(
    ("options", "hits"), [({}, True), ({"self_collision": False}, False), ({"skip_rings": 1}, False)]
)
def test_options_within_a_body(options, hits):
    scene = wgccd.Scene(START)
    scene.add_body(triangles=[[0, 1, 2]], segments=[[0, 3]], **options)
    assert bool(scene.contacts(START, END)) == hits


@pytest.mark.parametrize(
    ("kind", "corners"),
    [
        ("tetrahedra", [0, 1, 3, 4]),
        ("pyramids", [0, 1, 2, 3, 4]),
        ("prisms", [0, 1, 3, 4, 5, 7]),
        ("hexahedra", list(range(8))),
    ],
)
def test_each_solid_encloses_and_inverts(kind, corners):
    x = np.vstack([CUBE, [0.1, 0.1, 0.1]])
    scene = wgccd.Scene(x)
    scene.add_body(points=[8])
    solid = scene.add_body(**{kind: [corners]})
    assert solid.elements.arrays()[kind].tolist() == [corners]
    found = scene.intersections(x)
    assert (found.enclosed.vertex.tolist(), found.enclosed.element.tolist()) == ([8], [1])
    assert scene.element_pairs(found).index.tolist() == [[0, 1]]
    inverted = scene.inversions(x, x * [1, 1, -1], precise=True)
    assert inverted.element.tolist() == [1] and is_just_before(inverted.time[0], 0.5)


def test_intersections_list_crossings_overlaps_and_rods():
    scene = wgccd.Scene(PIERCED)
    scene.add_body(triangles=[*FACES, FACES[3]])
    found = pickle.loads(pickle.dumps(scene.intersections(PIERCED, precise=True)))
    assert found.crossings.edge.tolist() == [[4, 5], [4, 6]]
    assert found.crossings.face.tolist() == [[0, 1, 2]] * 2
    assert found.overlaps.features.tolist() == [[[7, 8, 9]] * 2]
    assert len(found) == 3 and "2 crossings" in repr(found)
    assert scene.element_pairs(found).index.tolist() == [[0, 2], [3, 4]]
    rods = wgccd.Scene(CUBE)
    rods.add_body(segments=[[0, 2], [1, 3]])
    found = rods.intersections(CUBE)
    assert found.rod_crossings.segments.tolist() == [[[0, 2], [1, 3]]]
    assert rods.element_pairs(found).index.tolist() == [[0, 1]]


def test_contacts_are_traced_to_elements():
    scene = wgccd.Scene(LIFTED)
    scene.add_body(triangles=FACES)
    assert scene.element_pairs(scene.contacts(LIFTED, PIERCED)).unique() == scene.elements([0, 2])


def test_budgets_tuning_and_work():
    scene = wgccd.Scene(CUBE)
    scene.add_body(points=range(8))
    scene.set_budget(results=5)
    with pytest.raises(wgccd.LimitError, match=r"5 results.*set_budget"):
        scene.near(CUBE, 2)
    scene.set_budget(bytes=1 << 20)
    scene.set_tuning(front=False, volume="boxes")
    scene.rebuild(CUBE)
    scene.warm_up("near")
    assert len(scene.near(CUBE, 2)) == 28
    assert scene.work.feature_pairs >= 28 and scene.work.gpu_bytes > 0
    with pytest.raises(TypeError, match="colour"):
        scene.set_tuning(colour=True)
    with pytest.raises(ValueError, match="capacity"):
        scene.set_tuning(capacity=-1)
    with pytest.raises(ValueError, match="there are contacts"):
        scene.warm_up("contact")
