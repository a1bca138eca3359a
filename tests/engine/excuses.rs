//! Tangles that are allowed to come apart.

use std::collections::BTreeSet;

use glam::DVec3;
use wgccd::testkit::oracle::{self, PairId};
use wgccd::testkit::random::Random;
use wgccd::tuning::Switch;
use wgccd::{BodyOptions, Element, Error, Intersections, Plane, Query, Scene};

use crate::checks::{assert_same, report};
use crate::gpu::{Poses, run_whole};
use crate::shapes::{sheet, soup, unit_triangle};
use crate::world::World;
use crate::{engine, tuned};

type Set = BTreeSet<u32>;

/// The vertices, and those that share an element with them.
fn around(world: &World, vertices: &Set) -> Set {
    let touching =
        world.elements().into_iter().filter(|it| it.vertices().iter().any(|v| vertices.contains(v)));
    touching.flat_map(|element| element.vertices().to_vec()).collect()
}

fn connected(world: &World, mut members: Set) -> Vec<Set> {
    let mut parts = Vec::new();
    while let Some(seed) = members.first().copied() {
        let grow = |part: &Set| Some(&around(world, part) & &members).filter(|grown| grown != part);
        let part = std::iter::successors(Some(Set::from([seed])), grow).last().unwrap();
        members = &members - &part;
        parts.push(part);
    }
    parts
}

/// The pairs of patches, as the manual defines them.
fn excused(world: &World, found: &Intersections) -> Vec<[Set; 2]> {
    let crossings = found.crossings.iter().map(|it| [it.edge.to_vec(), it.face.to_vec()]);
    let sides: Vec<_> =
        crossings.chain(found.overlaps.iter().map(|it| it.features.map(|f| f.vertices().to_vec()))).collect();
    let tangled: Set = sides.iter().flatten().flatten().copied().collect();
    let mut members = around(world, &tangled);
    for piece in connected(world, (0..world.start.len() as u32).collect()) {
        let parts = connected(world, &piece - &tangled);
        let largest = parts.iter().map(Set::len).max().unwrap_or(0);
        members.extend(parts.into_iter().filter(|part| 3 * part.len() <= largest).flatten());
    }
    let patches = connected(world, members);
    let patch_of = |side: Vec<u32>| patches.iter().find(|patch| patch.contains(&side[0])).unwrap().clone();
    sides.into_iter().map(|both| both.map(patch_of)).collect()
}

#[test]
fn exactly_the_pairs_between_joined_patches_are_left_out() {
    let (mut kept, mut left_out) = (0, 0);
    for seed in 0..3 {
        let random = &mut Random::new(seed);
        let shards = soup(7, 3.0, random)
            .placed(|point| point * DVec3::new(1.0, 1.0, 0.2) + DVec3::new(4.0, 4.0, 0.0));
        let mut world = sheet(8, 8).and(shards.and(soup(3, 0.3, random))).single();
        let mut scene = world.scene();
        scene.set_tuning(tuned(|tuning| tuning.front = if seed > 0 { Switch::On } else { Switch::Off }));
        for round in 0..4 {
            let mut found = scene.intersections(&world.start).unwrap();
            // The front must notice other excuses even if nothing has moved.
            found.crossings.retain(|_| random.chance(0.6));
            scene.excuse(&found).unwrap();
            world = if round % 2 == 0 { world.shaken(0.25, random).single() } else { world };
            let (features, patches) = (world.features(), excused(&world, &found));
            let counts = |id: PairId| {
                let touches = |feature: &[u32], patch: &Set| feature.iter().any(|v| patch.contains(v));
                let (one, other) = id.features();
                let joins = |[a, b]: &[Set; 2]| {
                    (touches(one, a) && touches(other, b)) || (touches(one, b) && touches(other, a))
                };
                (!patches.iter().any(joins)).then_some(0.2)
            };
            let truth = oracle::Step::filtered(&features, &world.start, &world.end, 0.2, counts);
            let contacts = world.contacts(&mut scene, 0.2);
            truth.judge(contacts.pairs.iter().map(report)).unwrap();
            kept += contacts.pairs.len();
            left_out += world.truth(&features, 0.2).contacts().len() - truth.contacts().len();

            let (poses, mut query) =
                (Poses::new(engine(), &world), scene.gpu_query(Query::Contacts, 64).unwrap());
            let report = run_whole(engine(), &mut scene, &mut query, &poses.step().separation(0.2));
            assert_same(&report.contacts(&scene).unwrap(), &contacts, (seed, round));
            scene.check_consistency().unwrap();
        }
    }
    assert!(kept > 100 && left_out > 100, "{kept} and {left_out}");
}

/// Moves the vertices from `first` on by safe steps, and gives how many it took to go the whole way.
fn slide(scene: &mut Scene, world: &mut World, first: usize, way: DVec3) -> Option<usize> {
    world.end[first..].iter_mut().for_each(|point| *point = (DVec3::from(*point) + way).into());
    (1..60).find(|_| {
        let found = scene.intersections(&world.start).unwrap();
        scene.excuse(&found).unwrap();
        let fraction = scene.safe_step(&world.motion().step(0.0).vertex_fractions(false)).unwrap().fraction;
        world.start = world.at(fraction.into()).start;
        fraction == 1.0
    })
}

#[test]
fn a_shard_slides_out_across_a_whole_sheet_and_cannot_get_back() {
    let shard = World::new(
        vec![[2.3, 2.4, -0.5], [2.3, 2.4, 0.5], [2.6, 2.5, 0.5]],
        vec![Element::Triangle([0, 1, 2])],
    );
    let mut world = sheet(24, 5).and(shard).into_one_body();
    let (mut scene, first) = (world.scene(), world.start.len() - 3);
    assert!(slide(&mut scene, &mut world, first, 30.0 * DVec3::X).is_some_and(|steps| steps > 3));
    assert!(scene.intersections(&world.start).unwrap().is_empty());
    assert_eq!(slide(&mut scene, &mut world, first, -30.0 * DVec3::X), None);
    assert!(scene.intersections(&world.start).unwrap().is_empty());
}

#[test]
fn a_wrinkled_dent_comes_out_though_its_crests_surface_far_from_the_crossing() {
    let depth = |point: DVec3| {
        let radius = point.truncate().distance(glam::DVec2::splat(13.0));
        if radius < 1.0 {
            -0.1
        } else if radius < 6.0 {
            -1.0
        } else {
            0.5
        }
    };
    let dented = sheet(26, 26).placed(|point| (point + 0.3).with_z(depth(point)));
    let mut world = sheet(27, 27).and(dented);
    assert_eq!(slide(&mut world.scene(), &mut world, 28 * 28, 2.0 * DVec3::Z), Some(1));
}

#[test]
fn only_the_vertices_behind_a_plane_ignore_it() {
    let mut world = unit_triangle().placed(|point| point.with_z(point.x - 0.5));
    let mut scene = world.scene();
    for normal in [[0.0, 0.0, 1.0], [0.0, 0.0, -1.0]] {
        scene
            .add_plane(Plane::new([0.0, 0.0, 2.0 - 2.0 * normal[2]], normal), BodyOptions::default())
            .unwrap();
    }
    let mut sinking = world.clone();
    assert_eq!(slide(&mut scene, &mut sinking, 0, -DVec3::Z), None);
    assert!(sinking.start[1][2] > 0.0 && sinking.start[0][2] < -0.99);
    assert_eq!(slide(&mut scene, &mut world.clone(), 0, 9.0 * DVec3::Z), None);
    assert_eq!(slide(&mut scene, &mut world, 0, DVec3::Z), Some(1));
}

#[test]
fn an_excuse_ends_with_its_vertices_and_belongs_to_its_scene() {
    let shard = World::new(
        vec![[0.2, 0.2, -0.5], [0.2, 0.2, 0.5], [0.3, 0.2, 0.5]],
        vec![Element::Triangle([0, 1, 2])],
    );
    let world = unit_triangle().and(shard.moving(|point| point + DVec3::Z));
    let (mut scene, mut other) = (world.scene(), world.scene());
    let mut found = scene.intersections(&world.start).unwrap();
    assert_eq!(other.excuse(&found), Err(Error::BadExcuse("are from another scene")));
    for (excuses, count) in [(&found, 0), (&Intersections::default(), 1), (&found, 0)] {
        scene.excuse(excuses).unwrap();
        assert_eq!(world.contacts(&mut scene, 0.0).pairs.len(), count);
    }
    assert_eq!(scene.intersections(&world.start).unwrap(), found);

    let shard = scene.bodies()[1];
    scene.edit(|edit| edit.remove_body(shard)).unwrap();
    scene.add_body([Element::Triangle([3, 4, 5])], BodyOptions::default()).unwrap();
    assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 1);
    assert!(scene.excuse(&found).is_err_and(|error| error.to_string().contains("before an edit")));
    found = scene.intersections(&world.start).unwrap();
    found.crossings[0].edge[0] = 99;
    assert!(matches!(scene.excuse(&found), Err(Error::BadExcuse(_))));
}
