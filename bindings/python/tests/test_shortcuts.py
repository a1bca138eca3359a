"""The functions that need no scene."""

import numpy as np
import pytest
import wgccd
from shapes import END, FACES, LIFTED, PIERCED, START, is_just_before


def test_one_pose():
    assert wgccd.intersecting_faces(PIERCED, FACES).tolist() == [True, False, True, False]
    assert wgccd.intersecting_face_pairs(PIERCED, FACES).tolist() == [[0, 2]]
    assert wgccd.is_self_intersecting(PIERCED, FACES) is True
    assert wgccd.is_self_intersecting(LIFTED, FACES) is False
    assert wgccd.intersecting_faces(PIERCED, [[0, 1, 3, 2], [4, 5, 6, 8]]).all()
    assert wgccd.intersecting_faces(PIERCED, []).shape == (0,)


def test_a_batch_of_poses():
    poses = np.float32([LIFTED, PIERCED, LIFTED])
    assert wgccd.intersecting_faces(poses, FACES).sum(axis=1).tolist() == [0, 2, 0]
    assert wgccd.intersecting_face_pairs(poses, FACES).tolist() == [[1, 0, 2]]
    assert wgccd.is_self_intersecting(poses, FACES).tolist() == [False, True, False]
    assert wgccd.intersecting_faces(poses[:0], FACES).shape == (0, 4)
    poses[2, 5] = np.nan
    with pytest.raises(ValueError, match="pose 2: vertex 5"):
        wgccd.intersecting_faces(poses, FACES)


def test_face_pairs_are_those_of_a_brute_force_search():
    random = np.random.default_rng(1)
    corners = random.random((60, 1, 3)) + 0.4 * random.random((60, 3, 3))

    def pierces(one, face):
        for tail, head in zip(one, np.roll(one, 1, axis=0), strict=True):
            u, v, t = np.linalg.solve(np.column_stack([*(face[1:] - face[0]), tail - head]), tail - face[0])
            if min(u, v, 1 - u - v, t, 1 - t) >= 0:
                return True
        return False

    pairs = np.transpose(np.triu_indices(60, 1))
    expected = [pair.tolist() for pair in pairs if pierces(*corners[pair]) or pierces(*corners[pair[::-1]])]
    found = wgccd.intersecting_face_pairs(corners.reshape(-1, 3), np.arange(180).reshape(-1, 3))
    assert expected and found.tolist() == expected


def test_a_step_of_one_mesh():
    assert is_just_before(wgccd.first_time(LIFTED, PIERCED, FACES), 0.5)
    assert is_just_before(wgccd.safe_fraction(LIFTED, PIERCED, FACES, precise=True), 0.45)


def test_the_callers_own_pairs():
    found = wgccd.impacts(START, END, [[3, 0, 1, 2], [3, 0, 0, 0]], [0, wgccd.Kind.VERTEX_VERTEX])
    assert found.hit.tolist() == [True, False]
    assert is_just_before(found.time[0], 0.5) and found.time[1] == np.inf
    assert wgccd.impacts(START, END, [[3, 0, 1, 2]] * 2, wgccd.Kind.VERTEX_FACE).hit.all()
    with pytest.raises(ValueError, match="kind is 5"):
        wgccd.impacts(START, END, [[3, 0, 1, 2]], 5)
    with pytest.raises(ValueError, match="only a scene has planes"):
        wgccd.impacts(START, END, [[3, 0, 1, 2]], wgccd.Kind.VERTEX_PLANE)
