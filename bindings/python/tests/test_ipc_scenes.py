"""`wgccd.ipc` against the IPC Toolkit, in two dimensions and with planes."""

import ipctk
import numpy as np
import pytest
from test_ipc import SEEDS, assert_same_barrier, first_impact, untangled
from wgccd import ipc


def outlines(seed):
    """Nine rough pentagons on a grid, and some particles."""
    rng = np.random.default_rng(seed)
    angles = np.arange(5) * 2 * np.pi / 5
    centres = np.indices((3, 3)).reshape(2, -1).T
    rims = (
        centres[:, None] + 0.4 * np.c_[np.cos(angles), np.sin(angles)] + rng.uniform(-0.05, 0.05, (9, 5, 2))
    )
    x = np.vstack([rims.reshape(-1, 2), rng.uniform(0, 2, (12, 2))])
    edges = (5 * np.arange(9)[:, None, None] + np.c_[range(5), np.roll(range(5), -1)]).reshape(-1, 2)
    return ipctk.CollisionMesh(x, edges), x, x + rng.normal(0, 0.2, x.shape)


def built(kind, mesh, x, dhat):
    collisions = kind()
    collisions.build(mesh, x, dhat)
    return collisions


@pytest.mark.parametrize("seed", SEEDS)
def test_two_dimensions_agree_with_the_toolkit(seed):
    mesh, x, goal = outlines(seed)
    assert_same_barrier(*(built(it.NormalCollisions, mesh, x, 0.3) for it in (ipc, ipctk)), mesh, x, 0.3)
    share = ipc.compute_collision_free_stepsize(mesh, x, goal)
    assert share == pytest.approx(0.9 * first_impact(mesh, x, goal), rel=1e-3)
    answers = [ipc.has_intersections(mesh, x + t * (goal - x)) for t in (0, share, 0.5, 1)]
    assert answers == [ipctk.has_intersections(mesh, x + t * (goal - x)) for t in (0, share, 0.5, 1)]
    assert answers[-1]


def test_the_meshs_planes_are_followed():
    mesh, x, _ = untangled(0)
    low = x[:, 2].min()
    for depth in (0.05, 0.02):
        mesh.planes = [ipctk.Hyperplane([0, 0, 1], [0, 0, low - depth])]
        assert ipc.compute_collision_free_stepsize(mesh, x, x - [0, 0, 1]) == pytest.approx(0.9 * depth)
        ours, theirs = (built(it.NormalCollisions, mesh, x, 0.3) for it in (ipc, ipctk))
        assert len(ours.pv_collisions) == np.sum(x[:, 2] < low - depth + 0.3)
        barrier = ipctk.BarrierPotential(0.3, 1.0)
        assert len(theirs.pv_collisions) <= len(ours.pv_collisions)
        assert barrier(ours, mesh, x) >= barrier(theirs, mesh, x) * (1 - 1e-9)
    mesh.planes = []
    assert ipc.is_step_collision_free(mesh, x, x - [0, 0, 1])
