//! A search of the front refits only around its fresh anchors, unless something else has used the tree.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch, Volume};
use wgccd::{Query, Scene};

use crate::checks::assert_same;
use crate::coherence::{plain, scene_with};
use crate::front::layers;
use crate::front_guards::assert_needs;
use crate::gpu::{Poses, encoder};
use crate::shapes::{Solid, block, sheet};
use crate::world::World;
use crate::{engine, tuned};

const SEPARATION: f64 = 0.1;

/// Enough triangles for levels of the tree that have passes of their own.
fn cloth() -> World {
    layers(44, &mut Random::new(1))
}

/// At rest, with a few vertices carried to another part of the scene.
fn dented(world: &World, random: &mut Random) -> World {
    let centre = DVec3::from(world.start[random.below(world.start.len())]);
    let way = DVec3::from(random.point(4.0)).with_z(0.05);
    world.clone().placed(|point| if point.distance(centre) < 1.5 { point + way } else { point }).single()
}

/// Lets `between` have the scene after some searches, and holds the next search against a fresh scene's.
#[track_caller]
fn assert_survives(between: impl FnOnce(&mut Scene, &World, &dyn Fn(&mut Scene))) {
    let world = cloth();
    let mut scene = world.scene();
    scene.set_tuning(tuned(|t| (t.cones, t.front, t.restructure) = (Cones::Off, Switch::On, false)));
    let elsewhere = world.clone().placed(|point| point - 100.0).single();
    // All anchors are fresh at first, so it takes more searches to leave most of the tree alone.
    let poses = [&world, &dented(&world, &mut Random::new(1)), &world, &world];
    between(&mut scene, &elsewhere, &|scene| {
        poses.iter().for_each(|pose| _ = pose.contacts(scene, SEPARATION))
    });
    let next = dented(&world, &mut Random::new(2));
    assert_same(
        &next.contacts(&mut scene, SEPARATION),
        &next.contacts(&mut plain(&next), SEPARATION),
        "next",
    );
}

#[test]
fn a_query_without_the_front_comes_between() {
    assert_survives(|scene, elsewhere, search| {
        search(scene);
        scene.intersections(&elsewhere.start).unwrap();
    });
}

#[test]
fn an_earlier_recording_is_submitted_between() {
    assert_survives(|scene, elsewhere, search| {
        search(scene);
        let (mut query, mut late) = (scene.gpu_query(Query::Intersections, 16).unwrap(), encoder(engine()));
        scene.record(&mut late, &mut query, &Poses::new(engine(), elsewhere).step()).unwrap();
        search(scene);
        engine().queue().submit([late.finish()]);
    });
}

#[test]
fn a_new_tree_comes_between() {
    assert_survives(|scene, elsewhere, search| {
        search(scene);
        let turned = elsewhere.clone().placed(|point| DVec3::new(point.x + point.y, point.x - point.y, 0.0));
        scene.rebuild(&turned.motion().step(0.0)).unwrap();
    });
}

#[test]
fn another_kind_of_volume_comes_between() {
    assert_survives(|scene, _, search| {
        search(scene);
        scene.set_tuning(tuned(|t| {
            (t.cones, t.front, t.moving_volumes) = (Cones::Off, Switch::On, Switch::On)
        }));
    });
}

#[test]
fn larger_buffers_come_between() {
    assert_survives(|scene, _, search| {
        search(scene);
        let with = |volume| {
            tuned(|t| (t.cones, t.front, t.restructure, t.volume) = (Cones::Off, Switch::On, false, volume))
        };
        scene.set_tuning(with(Volume::Dop16));
        // Room is made for these volumes, though no leash breaks and none is computed.
        cloth().contacts(scene, SEPARATION);
        scene.set_tuning(with(Volume::Boxes));
    });
}

#[test]
fn leaves_and_nodes_above_a_fresh_vertex_are_refitted() {
    let world = cloth();
    for guard in ["is_fresh |= load_vertex(", "is_fresh |= has_fresh("] {
        let nothing = guard.replace("|=", "&=").leak();
        assert_needs([guard, nothing], &world, |scene| {
            let random = &mut Random::new(3);
            [(); 4].map(|()| dented(&world, random).contacts(scene, SEPARATION).pairs.len())
        });
    }
}

#[test]
fn random_dents_leave_the_front_and_the_work_of_a_whole_refit() {
    let random = &mut Random::new(4);
    let slivers =
        sheet(1, 4000).placed(|point| DVec3::new(40.0 * point.x, 0.5 * point.y + 20.0 * point.x, 0.0));
    // `Auto` uses cones without rings here, so that the refit can be partial.
    let smooth = sheet(64, 64).single();
    for (world, cones) in [
        (cloth(), Cones::Off),
        (block([10; 3], Solid::Tetrahedra, random), Cones::Off),
        (slivers, Cones::Off),
        (smooth, Cones::Auto),
    ] {
        let [mut partial, mut whole] = [(); 2].map(|()| {
            let mut scene = scene_with(&world, cones, Switch::On);
            scene.rebuild(&world.motion().step(0.0)).unwrap();
            scene
        });
        // A scene that has ever been recorded refits all.
        let mut query = whole.gpu_query(Query::Inversions, 16).unwrap();
        whole.record(&mut encoder(engine()), &mut query, &Poses::new(engine(), &world).step()).unwrap();
        let mut fresh = plain(&world);
        for turn in 0..16 {
            let next = dented(&dented(&world, random), random);
            let expected = next.contacts(&mut fresh, SEPARATION);
            let [first, second] = [&mut partial, &mut whole].map(|scene| {
                assert_same(&next.contacts(scene, SEPARATION), &expected, turn);
                (scene.work().front_size, scene.work().leaf_pairs, scene.work().patches_culled)
            });
            assert_eq!(first, second, "{turn}");
            assert!(turn > 0 || (first.2 > 0) == (cones == Cones::Auto));
        }
    }
}
