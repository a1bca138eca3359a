//! Every list of `intersections` equals the oracle's, and the lists on the GPU hold all of it.

use std::collections::BTreeSet;

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle;
use wgccd::testkit::random::Random;
use wgccd::tuning::Cones;
use wgccd::{Element, GpuPositions, GpuStep, Intersections, Query, Scene, Status};

use crate::gpu::{Poses, run_whole};
use crate::shapes::{Solid, block, crumpling, quads, rod, sheet, unit_triangle};
use crate::world::{Motion, PLAIN, Rules, World};
use crate::{engine, tuned};

/// A kind, and the vertices of two features. An enclosed vertex has its solid's number second.
type Entry = (&'static str, [Vec<u32>; 2]);

fn entries(found: &Intersections) -> Vec<Entry> {
    let crossings = found.crossings.iter().map(|one| ("crossing", [one.edge.into(), one.face.into()]));
    let enclosed =
        found.enclosed.iter().map(|one| ("enclosed", [vec![one.vertex], vec![one.element.index()]]));
    let overlaps = found.overlaps.iter().map(|one| ("overlap", one.features.map(|of| of.vertices().into())));
    let rods = found.rod_crossings.iter().map(|one| ("rods", one.segments.map(Vec::from)));
    crossings.chain(enclosed).chain(overlaps).chain(rods).collect()
}

fn truth(world: &World) -> BTreeSet<Entry> {
    let (features, filter, owners, pose) = (world.features(), world.filter(), world.owners(), &world.start);
    let mut all: BTreeSet<Entry> = BTreeSet::new();
    all.extend(
        oracle::crossings(&features, pose).into_iter().map(|(e, f)| ("crossing", [e.into(), f.into()])),
    );
    all.extend(oracle::rod_crossings(&features, pose).into_iter().map(|pair| ("rods", pair.map(Vec::from))));
    all.extend(oracle::overlaps(&features, pose).into_iter().map(|pair| ("overlap", pair)));
    let repeated = oracle::repeated_faces(&world.elements());
    all.extend(repeated.into_iter().map(|face| ("overlap", [face.into(), face.into()])));
    all.retain(|(_, [one, other])| filter(one, other).is_some());
    for (index, element) in (0..).zip(world.elements()) {
        let corner = element.vertices()[0];
        let inside = features.vertices.iter().filter(|&&vertex| {
            owners[vertex as usize] != owners[corner as usize]
                && filter(&[vertex], &[corner]).is_some()
                && oracle::solid_contains(&element, pose, pose[vertex as usize])
        });
        all.extend(inside.map(|&vertex| ("enclosed", [vec![vertex], vec![index]])));
    }
    all
}

fn on_gpu(world: &World, scene: &mut Scene) -> Intersections {
    let (poses, mut query) =
        (Poses::new(engine(), world), scene.gpu_query(Query::Intersections, 4096).unwrap());
    let report = run_whole(engine(), scene, &mut query, &GpuStep::pose(GpuPositions::new(&poses.0[0])));
    let found = report.intersections(scene).unwrap();
    assert_eq!(entries(&found).len(), report.count as usize, "an entry is repeated");
    found
}

#[track_caller]
fn check_in(world: &World, scene: &mut Scene) -> Intersections {
    let found = match world.still().motion() {
        Motion::Single(pose, _) => scene.intersections(&pose).unwrap(),
        Motion::Double(pose, _) => scene.intersections(&pose).unwrap(),
    };
    let (listed, expected) = (entries(&found), truth(world));
    assert!(listed.is_sorted_by(|a, b| a < b), "out of order, or repeated");
    let listed = BTreeSet::from_iter(listed);
    let [missed, extra] = [&expected - &listed, &listed - &expected];
    assert!(missed.is_empty() && extra.is_empty(), "missed {missed:?}, extra {extra:?} in {world:?}");
    assert!(found.crossings.iter().all(|crossing| crossing.status == Status::Contact));
    found
}

/// Each edge is the path of a vertex, and `along` is that vertex's time of contact.
fn assert_within_tolerance(world: &World, found: &Intersections) {
    let faces = found.crossings.iter().map(|one| (one.edge, one.face, one.along));
    let rods = found
        .rod_crossings
        .iter()
        .map(|one| (one.segments[0], [0, 1, 1].map(|k| one.segments[1][k]), one.along));
    for (edge, [a, b, c], along) in faces.chain(rods) {
        let [from, to] = edge.map(|end| [end, a, b, c].map(|vertex| world.start[vertex as usize]));
        let path = oracle::Pair::new(oracle::Kind::VertexFace, from, to, 0.0);
        assert_eq!(path.judge(Some(oracle::Answer::resolved(along.into()))), Ok(()), "{path:?}");
    }
}

/// The host's lists, once they and the GPU's have been judged.
#[track_caller]
fn check(world: &World) -> Intersections {
    let mut scene = world.scene();
    let found = check_in(world, &mut scene);
    if matches!(world.still().motion(), Motion::Single(..)) {
        let rough = on_gpu(world, &mut scene);
        assert_within_tolerance(world, &rough);
        let rough = BTreeSet::from_iter(entries(&rough));
        assert!(entries(&found).iter().all(|entry| rough.contains(entry)), "the GPU missed one in {world:?}");
    }
    found
}

/// Elements on a few points of a small lattice. Some coincide, and some elements repeat a vertex.
fn knot(solids: bool, random: &mut Random) -> World {
    let points = (0..9).map(|_| [3, 3, 2].map(|size| random.below(size) as f64)).collect();
    let elements = (0..14).map(|index| {
        let [a, b, c, d, e, f, g, h] = [0; 8].map(|_| random.below(9) as u32);
        match index {
            0 if solids => Element::Hexahedron([a, b, c, d, e, f, g, h]),
            1 | 2 if solids => Element::Tetrahedron([a, b, c, d]),
            3 => Element::Quad([a, b, c, d]),
            4..9 => Element::Segment([a, b]),
            _ => Element::Triangle([a, b, c]),
        }
    });
    World::new(points, elements.collect())
}

fn knots(seed: u64) -> World {
    let random = &mut Random::new(seed);
    knot(seed.is_multiple_of(2), random).and(knot(false, random))
}

#[test]
fn degenerate_elements_on_a_lattice_are_exact() {
    let kinds: BTreeSet<_> = (0..30)
        .flat_map(|seed| entries(&check(&knots(seed))))
        .map(|(kind, [one, _])| (kind, one.len()))
        .collect();
    assert_eq!(kinds.len(), 5, "{kinds:?}");
}

#[test]
fn lattices_that_rounding_has_disturbed_are_exact() {
    let turn = DQuat::from_scaled_axis(DVec3::new(0.3, 0.5, 0.7));
    for seed in 30..38 {
        let turned = knots(seed).placed(|point| turn * point);
        check(&turned.clone().placed(|point| point + DVec3::new(5e5, 5e6, 100.0)));
        check(&turned.clone().single());
        check(&turned);
    }
}

#[test]
fn folds_in_a_slanting_plane_survive_rounding() {
    // Whole numbers keep each fold exactly flat. Those of 18 bits have products that f32 rounds, and
    // those of 30 bits are rounded themselves.
    let random = &mut Random::new(4);
    for (reach, shift) in [(262_144.0, 0.0), (64.0, 1e9)] {
        let world = (0..20).fold(World::default(), |world, index| {
            let [u, v] = [0; 2].map(|_| DVec3::from(random.point(reach)).round());
            let origin = DVec3::splat(shift * f64::from(index % 2));
            let points = [DVec3::ZERO, 3.0 * u, 5.0 * v, u + v].map(|point| (origin + point).into());
            let fold =
                World::new(points.into(), vec![Element::Triangle([0, 1, 2]), Element::Triangle([1, 0, 3])]);
            world.and(fold.ruled(Rules { environment: Some(index), ..PLAIN }))
        });
        assert_eq!(check(&world).overlaps.len(), 20);
    }
}

#[test]
fn coordinates_whose_products_underflow_are_exact() {
    let random = &mut Random::new(1);
    check(&knots(40).placed(|point| point * 1e-310));
    let nudged = knot(false, random).moving(|point| point + DVec3::from(random.point(1e-300)));
    assert!(!check(&nudged.advanced()).is_empty());
    for (gap, crossings) in [(5e-324, 0), (-5e-324, 2)] {
        let dart = World::new(
            vec![[0.25, 0.25, gap], [0.25, 0.5, 1.0], [0.5, 0.25, 1.0]],
            vec![Element::Triangle([0, 1, 2])],
        );
        assert_eq!(check(&unit_triangle().and(dart)).crossings.len(), crossings);
    }
}

#[test]
fn overlaps_and_rods_honour_filters_and_exclusions() {
    for seed in [41, 43, 45] {
        let world = knots(seed);
        let all = entries(&check(&world)).len();
        // Vertices 9 to 14 are on one spot, which makes lists longer than `cull_faces` sees.
        let spot = (9..15).flat_map(|a| (a + 1..15).map(move |b| [a, b]));
        let lips = spot.chain([[0, 1], [3, 5], [6, 7]]).collect();
        let ruled = [
            Rules { self_collision: false, ..PLAIN },
            Rules { fixed: true, ..PLAIN },
            Rules { rings: 1, ..PLAIN },
        ];
        for filtered in
            ruled.map(|rules| world.clone().ruled(rules)).into_iter().chain([World { lips, ..world }])
        {
            assert!(entries(&check(&filtered)).len() < all);
        }
    }
}

#[test]
fn in_general_position_the_gpu_has_the_hosts_lists() {
    let random = &mut Random::new(2);
    let world = crumpling(5, random).shaken(1.0, random).advanced().and(rod(6, random)).single();
    let found = check(&world);
    assert!(found.overlaps.len() > 5);
    assert_eq!(on_gpu(&world, &mut world.scene()), found);
}

#[test]
fn a_chip_above_a_wide_floor_does_not_cross_it() {
    let floor = sheet(1, 1).placed(|point| (point - DVec3::new(0.5, 0.5, 0.0)) * 2e4);
    assert!(check(&floor.and(unit_triangle().placed(|point| point + DVec3::Z / 8192.0))).is_empty());
}

#[test]
fn a_face_is_listed_twice_only_by_elements_of_one_sort() {
    let twice = |world: World| World::new(world.start.clone(), world.elements().repeat(2));
    assert_eq!(check(&twice(quads(2, 1))).overlaps.len(), 4);
    let points = vec![[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, -1.0]];
    let [above, below] = [3, 4].map(|tip| Element::Tetrahedron([0, 1, 2, tip]));
    let skin = Element::Triangle([0, 1, 3]);
    let body = |elements: &[Element]| World::new(points.clone(), elements.into());
    assert_eq!(check(&body(&[above, above])).overlaps.len(), 4);
    for boundary_only in [false, true] {
        let count = |elements| check(&body(elements).ruled(Rules { boundary_only, ..PLAIN })).overlaps.len();
        assert_eq!([count(&[above, below, skin][..]), count(&[above, below, skin, skin][..])], [0, 1]);
    }
}

#[test]
fn sound_meshes_list_nothing_on_the_gpu() {
    let curved = sheet(20, 20).placed(|point| point.with_z(1e-4 * point.x * point.y)).single();
    let slivers = sheet(8, 8).placed(|point| point * DVec3::new(1.0, 1.0 / 1024.0, 1.0));
    let solids = block([2, 2, 2], Solid::Hexahedra, &mut Random::new(3));
    for world in [sheet(20, 20), curved, slivers, solids] {
        assert!(on_gpu(&world, &mut world.scene()).is_empty());
    }
}

#[test]
fn cones_hide_no_fold_and_no_repeated_face() {
    let flat = sheet(10, 10);
    let mut folded = flat.clone();
    folded.start[60][0] += 1.5;
    let mut repeated = flat.clone();
    repeated.bodies[0].elements.push(flat.elements()[90]);
    for world in [folded, repeated] {
        let mut scene = world.scene();
        scene.set_tuning(tuned(|tuning| tuning.cones = Cones::On));
        assert!(!check_in(&world, &mut scene).overlaps.is_empty());
    }
}

#[test]
fn vertices_with_too_many_elements_to_search_are_still_exact() {
    // The first face pierces the second, and each of its vertices is also many particles.
    let points = vec![[1.0, 1.0, -1.0], [1.0, 1.0, 1.0], [0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
    let mut elements = vec![Element::Triangle([0, 1, 2]), Element::Triangle([2, 3, 4])];
    elements.extend([0, 1, 2].map(Element::Point).repeat(260));
    let world = World::new(points, elements);
    assert_eq!(check_in(&world, &mut world.scene()).overlaps.len(), 1);
}
