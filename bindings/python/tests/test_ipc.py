"""`wgccd.ipc` against the IPC Toolkit itself."""

import gc
import subprocess
import sys
import weakref

import ipctk
import numpy as np
import pytest
import wgccd
from wgccd import ipc

SEEDS = range(4)
LISTS = ("vv", "ev", "ee", "fv")
PARTICLES, RODS, FACES = 30, 12, 14
TRIANGLE = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]


def mesh_of(x, faces=(), rods=()):
    faces, rods = np.reshape(faces, (-1, 3)).astype(int), np.reshape(rods, (-1, 2)).astype(int)
    edges = np.vstack([rods, ipctk.edges(faces)]) if len(faces) else rods
    return ipctk.CollisionMesh(np.array(x, float), edges, faces)


def mixed(seed, size=0.12):
    """Particles, rods of two segments, and pairs of faces, strewn in a box and numbered at random."""
    rng = np.random.default_rng(seed)
    sizes = np.repeat([1, 3, 4], [PARTICLES, RODS, FACES])
    x = rng.random((len(sizes), 3)).repeat(sizes, axis=0) + rng.uniform(-size, size, (sizes.sum(), 3))
    rods = PARTICLES + 3 * np.arange(RODS)[:, None] + [0, 1, 1, 2]
    faces = PARTICLES + 3 * RODS + 4 * np.arange(FACES)[:, None] + [0, 1, 2, 2, 1, 3]
    order = rng.permutation(len(x))
    number = np.argsort(order)
    return mesh_of(x[order], number[rng.permutation(faces)], number[rods]), x[order], rng


def untangled(seed):
    mesh, x, rng = mixed(seed, size=0.06)
    assert not ipctk.has_intersections(mesh, x)
    return mesh, x, x + rng.normal(0, 0.3, x.shape)


def features(mesh, lists):
    """The candidates, as unordered pairs of features."""
    edges, faces = mesh.edges.tolist(), mesh.faces.tolist()
    pairs = [([c.vertex0_id], [c.vertex1_id]) for c in lists.vv_candidates]
    pairs += [([c.vertex_id], edges[c.edge_id]) for c in lists.ev_candidates]
    pairs += [(edges[c.edge0_id], edges[c.edge1_id]) for c in lists.ee_candidates]
    pairs += [([c.vertex_id], faces[c.face_id]) for c in lists.fv_candidates]
    return sorted(sorted(pair) for pair in pairs)


def counts(collisions):
    """Weights that cancel leave a collision or none, by the order in which the toolkit's threads add them."""
    lists = [getattr(collisions, f"{name}_collisions") for name in LISTS]
    return [sum(abs(collision.weight) > 1e-15 for collision in each) for each in lists]


def assert_same_barrier(ours, theirs, mesh, x, dhat):
    assert counts(ours) == counts(theirs)
    assert len(theirs) > 0
    barrier = ipctk.BarrierPotential(dhat, 1.0)
    assert barrier(ours, mesh, x) == pytest.approx(barrier(theirs, mesh, x), rel=1e-9)
    gradients = [barrier.gradient(each, mesh, x) for each in (ours, theirs)]
    np.testing.assert_allclose(*gradients, rtol=1e-7, atol=1e-11 * np.abs(gradients[1]).max())


def first_impact(mesh, start, end, min_distance=0.0):
    """By the toolkit, with next to none of its rescaling. Its default test measures by the maximum norm."""
    tight = ipctk.AdditiveCCD(conservative_rescaling=0.999999)
    return ipctk.compute_collision_free_stepsize(mesh, start, end, min_distance, narrow_phase_ccd=tight)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("kind", ["IPC", "IMPROVED_MAX_APPROX"])
def test_the_barrier_is_the_toolkits(seed, kind):
    mesh, x, _ = mixed(seed)
    lists = ipc.candidates(mesh, x, 0.2)
    assert all(getattr(lists, f"{name}_candidates") for name in LISTS)
    given, searched, theirs = ipctk.NormalCollisions(), ipc.NormalCollisions(), ipctk.NormalCollisions()
    for each in (given, searched, theirs):
        each.use_area_weighting = kind != "IPC"
        each.collision_set_type = getattr(ipctk.NormalCollisions, kind)
    given.build(lists, mesh, x, 0.2)
    searched.build(mesh, x, 0.2)
    theirs.build(mesh, x, 0.2)
    assert_same_barrier(given, theirs, mesh, x, 0.2)
    assert_same_barrier(searched, theirs, mesh, x, 0.2)


@pytest.mark.parametrize("seed", SEEDS)
def test_dmin_widens_the_reach(seed):
    mesh, x, _ = untangled(seed)
    theirs = ipctk.NormalCollisions()
    theirs.build(mesh, x, 0.1)
    dmin = 0.9 * theirs.compute_minimum_distance(mesh, x) ** 0.5
    theirs.build(mesh, x, 0.1, dmin)
    searched, given = ipc.NormalCollisions(), ipc.NormalCollisions()
    searched.build(mesh=mesh, vertices=x, dhat=0.1, dmin=dmin)
    given.build(ipc.candidates(mesh, x, 0.1, dmin), mesh, x, 0.1, dmin)
    assert_same_barrier(searched, theirs, mesh, x, 0.1)
    assert_same_barrier(given, theirs, mesh, x, 0.1)
    assert len(ipc.candidates(mesh, x, 0.1, 0.1)) == len(ipc.candidates(mesh, x, 0.2))


@pytest.mark.parametrize("seed", SEEDS)
def test_candidates_follow_a_filter_that_changes(seed):
    mesh, x, rng = mixed(seed)
    every = features(mesh, ipc.candidates(mesh, x, 0.2))
    patches = ipctk.make_vertex_patches_filter((rng.random(len(x)) < 0.2).astype(np.int32))
    for rule in (patches, ~patches, ipctk.CollisionFilter(lambda a, b: (a + b) % 5 == 0)):
        mesh.can_collide = rule
        wanted = [pair for pair in every if any(rule(a, b) for a in pair[0] for b in pair[1])]
        assert 0 < len(wanted) < len(every)
        assert features(mesh, ipc.candidates(mesh, x, 0.2)) == wanted


def without_particles(mesh, x):
    """The toolkit renumbers particles before it asks `can_collide`, so it cannot judge those."""
    return ipctk.CollisionMesh.build_from_full_mesh(x, mesh.edges, mesh.faces)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_filter_means_what_it_does_in_the_toolkit(seed):
    whole, x, end = untangled(seed)
    mesh = without_particles(whole, x)
    x, end = mesh.vertices(x), mesh.vertices(end)
    mesh.can_collide = ipctk.make_static_obstacle_filter(6)
    ours, theirs = ipc.NormalCollisions(), ipctk.NormalCollisions()
    ours.build(mesh, x, 0.3)
    theirs.build(mesh, x, 0.3)
    assert_same_barrier(ours, theirs, mesh, x, 0.3)
    share = ipc.compute_collision_free_stepsize(mesh, x, end)
    assert share == pytest.approx(0.9 * first_impact(mesh, x, end), rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("min_distance", [0.0, 2e-4])
def test_a_step_size_is_nine_tenths_of_the_first_impact(seed, min_distance):
    mesh, x, end = untangled(seed)
    share = ipc.compute_collision_free_stepsize(
        mesh, vertices_t0=x, vertices_t1=end, min_distance=min_distance
    )
    assert 0 < share == pytest.approx(0.9 * first_impact(mesh, x, end, min_distance), rel=1e-3)
    stop = x + share * (end - x)
    assert not ipctk.has_intersections(mesh, stop)
    assert first_impact(mesh, x, stop, min_distance) == 1
    assert ipc.is_step_collision_free(mesh, x, stop, min_distance) is True
    assert ipc.is_step_collision_free(mesh, x, end, min_distance) is False


@pytest.mark.parametrize(
    ("still", "elements"),
    [
        ([[0.25, 0.25, 0]], {}),
        ([[0, 0.25, 0], [1, 0.25, 0]], {"rods": [0, 1]}),
        (TRIANGLE, {"faces": [0, 1, 2]}),
    ],
)
def test_a_particle_stops_at_min_distance(still, elements):
    start, end = (np.array([*still, [0.25, 0.25, z]]) for z in (1, -1))
    mesh = mesh_of(start, **elements)
    assert ipc.compute_collision_free_stepsize(mesh, start, end, 0.5) == pytest.approx(0.225, abs=1e-5)
    mesh.can_collide = ~ipctk.CollisionFilter()
    assert ipc.compute_collision_free_stepsize(mesh, start, end, 0.5) == 1
    assert ipc.is_step_collision_free(mesh, start, end, 0.5)


@pytest.mark.parametrize("offset", [0.0, 1e5])
def test_pressing_behind_a_filtered_pair_neither_crosses_nor_traps(offset):
    # Particle 3 lies in the face and is filtered out, so it is the first pair of every step.
    above, below = (np.array([*TRIANGLE, [0.1, 0.1, 0], [0.25, 0.25, z]]) + offset for z in (1, -1))
    mesh = mesh_of(above, faces=[0, 1, 2])
    mesh.can_collide = ipctk.CollisionFilter(lambda a, b: 3 not in (a, b))
    x = above
    for _ in range(40):
        x = x + ipc.compute_collision_free_stepsize(mesh, x, below) * (below - x)
        assert x[4, 2] > offset
    assert x[4, 2] - offset < 1e-12 * (1 + offset)
    assert ipc.compute_collision_free_stepsize(mesh, x, above) == 1


def test_a_rod_may_fold_onto_its_next_segment_as_in_the_toolkit():
    # The barrier has no such pair, so a step size that stopped at it would stall the solver.
    start, end = (np.array([[0, 0, 0], [1, 0, 0], [0.5, y, 0]]) for y in (1, -1))
    mesh = mesh_of(start, rods=[0, 1, 1, 2])
    assert ipc.compute_collision_free_stepsize(mesh, start, end) == first_impact(mesh, start, end) == 1


def test_gaps_too_small_for_f32_are_told_apart():
    start, end = (np.array([*TRIANGLE, [0.25, 0.25, z]]) + 1 for z in (1e-9, -1e-9))
    mesh = mesh_of(start, faces=[0, 1, 2])
    assert ipc.compute_collision_free_stepsize(mesh, start, end) == pytest.approx(0.45, abs=1e-3)
    assert [len(ipc.candidates(mesh, start, dhat)) for dhat in (0.9e-9, 1.1e-9)] == [0, 1]


def test_intersections_are_the_toolkits():
    answers = set()
    for seed in range(12):
        mesh, x, _ = mixed(seed)
        for dynamic in (len(x), 8, 0):
            mesh.can_collide = ipctk.make_static_obstacle_filter(dynamic)
            assert ipc.has_intersections(mesh, vertices=x) is ipctk.has_intersections(mesh, x)
            answers.add((dynamic, ipctk.has_intersections(mesh, x)))
    assert {(8, True), (8, False)} <= answers


@pytest.mark.parametrize("seed", SEEDS)
def test_candidates_of_a_step_serve_its_line_search(seed):
    mesh, x, end = untangled(seed)
    lists = ipc.Candidates()
    lists.build(mesh, x, end, 0.05)
    assert lists.compute_collision_free_stepsize(mesh, x, end) == pytest.approx(
        ipctk.compute_collision_free_stepsize(mesh, x, end), abs=1e-4
    )
    halfway = (x + end) / 2
    ours, theirs = ipctk.NormalCollisions(), ipctk.NormalCollisions()
    ours.build(lists, mesh, halfway, 0.1)
    theirs.build(mesh, halfway, 0.1)
    assert_same_barrier(ours, theirs, mesh, halfway, 0.1)
    lists.build(mesh, x, 0.05)
    assert features(mesh, lists) == features(mesh, ipc.candidates(mesh, x, 0.1))


def test_a_mesh_has_one_scene_which_dies_with_it():
    from wgccd.ipc._mesh import shadow_of

    mesh, x, _ = mixed(0)
    ipc.candidates(mesh, x, 0.1)
    kept = [weakref.ref(mesh), weakref.ref(shadow_of(mesh, x)[0])]
    assert shadow_of(mesh, x + 1)[0] is kept[1]()
    del mesh
    gc.collect()
    assert [each() for each in kept] == [None, None]


def test_what_cannot_be_honoured_is_an_error():
    mesh, x, _ = mixed(0)
    calls = [
        lambda **more: ipc.compute_collision_free_stepsize(mesh, x, x, **more),
        lambda **more: ipc.is_step_collision_free(mesh, x, x, **more),
        lambda **more: ipc.has_intersections(mesh, x, **more),
        lambda **more: ipc.NormalCollisions().build(mesh, x, 0.1, **more),
        lambda **more: ipc.Candidates().build(mesh, x, **more),
        lambda **more: ipc.Candidates().build(mesh, x, x, **more),
    ]
    for call in calls:
        call(broad_phase=None)
        with pytest.raises(NotImplementedError, match="broad_phase"):
            call(broad_phase=ipctk.LBVH())
    for call in calls[:2]:
        with pytest.raises(NotImplementedError, match="narrow_phase_ccd"):
            call(narrow_phase_ccd=ipctk.AdditiveCCD())
    flat = ipctk.CollisionMesh(x[:, :2])
    with pytest.raises(ValueError, match="3 dimensions"):
        ipc.has_intersections(flat, x)
    flat.planes = [ipctk.Hyperplane([0, 1, 0], [0, 0, 0])]
    with pytest.raises(NotImplementedError, match="planes"):
        ipc.has_intersections(flat, x[:, :2])


def test_bad_input_names_its_cause():
    whole, x, _ = mixed(0)
    with pytest.raises(ValueError, match=r"mesh\.vertices"):
        ipc.has_intersections(without_particles(whole, x), x)
    with pytest.raises(TypeError, match="CollisionMesh"):
        ipc.has_intersections(x, x)
    with pytest.raises(ValueError, match="dmin"):
        ipc.candidates(whole, x, 0.2, -0.1)
    with pytest.raises(ValueError, match="min_distance"):
        ipc.is_step_collision_free(whole, x, x, np.nan)
    with pytest.raises(ValueError, match="vertex 7"):
        ipc.candidates(whole, np.where(np.arange(len(x))[:, None] == 7, np.nan, x), 0.1)
    assert len(ipc.candidates(whole, x, 0.1)) > 0
    with pytest.raises(ValueError, match="edge 1"):
        ipc.candidates(mesh_of(TRIANGLE, rods=[0, 1, 2, 2]), TRIANGLE, 0.1)
    with pytest.raises(ValueError, match="faces 0 and 1"):
        ipc.candidates(mesh_of(TRIANGLE, faces=[0, 1, 2, 2, 1, 0]), TRIANGLE, 0.1)


def test_an_empty_mesh_is_clear():
    x = np.zeros((0, 3))
    mesh = ipctk.CollisionMesh(x)
    assert ipc.is_step_collision_free(mesh, x, x)
    assert not ipc.has_intersections(mesh, x)
    assert len(ipc.candidates(mesh, x, 0.1)) == 0


@pytest.mark.parametrize("module", [wgccd, ipc])
def test_no_helper_is_public(module):
    assert {name for name in vars(module) if not name.startswith("_")} <= {*module.__all__, "ipc"}


def test_other_names_are_the_toolkits_and_it_is_imported_late():
    assert ipc.BarrierPotential is ipctk.BarrierPotential
    assert not hasattr(ipc, "no_such_name")
    subprocess.run(
        [sys.executable, "-c", "import sys, wgccd.ipc; assert 'ipctk' not in sys.modules"], check=True
    )
