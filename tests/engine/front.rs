//! The front that a scene carries from step to step.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Budget, Element, Error, Query, Scene, Step};

use crate::checks::assert_same;
use crate::coherence::{plain, scene_with};
use crate::engine;
use crate::gpu::{Poses, encoder, run_whole};
use crate::shapes::{sheet, soup};
use crate::world::{PLAIN, Rules, World};

/// The node tests and the elementary tests of the last query.
fn tests_of(scene: &Scene) -> u64 {
    scene.work().node_tests + scene.work().feature_pairs
}

/// Two rough sheets, one just above the other.
pub fn layers(side: u32, random: &mut Random) -> World {
    let mut layer = |height: f64| {
        sheet(side, side).placed(|point| point + height * DVec3::ONE).shaken(0.02, random).advanced()
    };
    layer(0.0).and(layer(0.125)).single()
}

#[test]
fn the_front_halves_the_tests_of_a_slow_sequence() {
    let sequence = scenes::by_name("cloth-ball", Some(4000)).unwrap();
    let index = sequence.steps() / 2;
    let [with, without] = [Switch::On, Switch::Off].map(|front| {
        let mut scene = scene_with(&World::of(&sequence, index), Cones::Off, front);
        let whole = sequence.step(index);
        let tests = whole.substeps(64).map(|step| {
            scene.contacts(&Step::new(&step.start, &step.end)).unwrap();
            tests_of(&scene)
        });
        tests.sum::<u64>()
    });
    assert!(2 * with <= without, "{with} against {without}");
}

#[test]
fn by_default_a_query_searches_only_around_what_moved() {
    let world = layers(40, &mut Random::new(1));
    let mut scene = world.scene();
    world.contacts(&mut scene, 0.1);
    let first = scene.work().node_tests;
    let dent = |point: DVec3| if point.x + point.y < 5.0 { point + 0.3 * DVec3::X } else { point };
    let dented = world.placed(dent).single();
    assert_same(&dented.contacts(&mut scene, 0.1), &dented.contacts(&mut plain(&dented), 0.1), "dented");
    assert!(scene.work().node_tests > 0 && 20 * scene.work().node_tests < first, "{:?}", scene.work());
    dented.contacts(&mut scene, 0.1);
    assert_eq!(scene.work().node_tests, 0);
}

#[test]
fn a_quick_body_does_not_make_slow_ones_search_again() {
    let cloth = layers(16, &mut Random::new(1));
    let mut world = cloth.and(sheet(1, 1).placed(|point| point + 20.0 * DVec3::Z));
    let mut scene = scene_with(&world, Cones::Off, Switch::On);
    let tests = [(); 8].map(|()| {
        let fall = |point: DVec3| point - DVec3::Z * if point.z > 1.0 { 1.0 } else { 0.002 };
        world = world.clone().advanced().moving(fall).single();
        world.contacts(&mut scene, 0.0);
        scene.work().node_tests
    });
    assert!(tests[1..].iter().all(|&later| later > 0 && 10 * later < tests[0]), "{tests:?}");
}

#[test]
fn by_default_one_search_serves_a_solvers_iteration() {
    let random = &mut Random::new(2);
    let mut world = layers(32, random);
    let mut scene = world.scene();
    for iteration in 0..4 {
        world = world.shaken(0.1, random);
        let fraction = scene.safe_step(&Step::new(&world.start, &world.end).precise(true)).unwrap().fraction;
        assert!(fraction > 0.0 && fraction < 1.0);
        for share in [1.0, 0.5, 0.25] {
            let pose = world.at(share * f64::from(fraction));
            let near = scene.near(&pose.start, 0.1).unwrap();
            assert!(near == plain(&pose).near(&pose.start, 0.1).unwrap(), "{iteration}");
            assert!(!near.pairs.is_empty());
            assert!(iteration == 0 || scene.work().node_tests == 0, "{iteration}: {:?}", scene.work());
        }
        world = world.at(0.25 * f64::from(fraction));
    }
}

/// These trees have leaves at many depths, so that some wait for deeper subtrees.
#[test]
fn the_front_loses_nothing_as_uneven_trees_move() {
    for name in ["funnel", "cloth-ball", "balls"] {
        let sequence = scenes::by_name(name, Some(5000)).unwrap();
        let world = World::of(&sequence, 0);
        let (mut scene, mut reference) = (scene_with(&world, Cones::Off, Switch::On), plain(&world));
        for index in 0..sequence.steps().min(40) {
            let step = sequence.step(index);
            let step = Step::new(&step.start, &step.end);
            assert_same(&scene.contacts(&step).unwrap(), &reference.contacts(&step).unwrap(), (name, index));
        }
        assert!(scene.work().front_size > 0);
    }
}

#[test]
fn cones_spare_the_fronts_search_nine_tenths_of_the_flag() {
    let sequence = scenes::by_name("flag", Some(10_000)).unwrap();
    let world = World::of(&sequence, 0);
    let [guided, plain] = [Cones::On, Cones::Off].map(|cones| {
        let mut scene = scene_with(&world, cones, Switch::On);
        assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
        scene.work().node_tests
    });
    assert!(plain > 0 && 10 * guided <= plain, "{guided} against {plain}");
}

#[test]
fn a_front_that_outgrows_the_budget_is_given_up() {
    let world = layers(8, &mut Random::new(3));
    let mut scene = scene_with(&world, Cones::Off, Switch::On);
    let expected = world.contacts(&mut scene, 0.2);
    assert!(scene.work().front_size > 0);
    scene.set_budget(Budget::default().bytes(32 * scene.work().front_size));
    assert_same(&world.contacts(&mut scene, 0.2), &expected, "within the budget");
    assert_eq!(scene.work().front_size, 0);
}

#[test]
fn the_front_does_not_keep_growing_over_a_thousand_steps_of_folding() {
    let sequence = scenes::by_name("fold", Some(400)).unwrap();
    let mut scene = scene_with(&World::of(&sequence, 0), Cones::Off, Switch::On);
    let size = |index| {
        let step = sequence.step(index);
        scene.contacts(&Step::new(&step.start, &step.end)).unwrap();
        scene.work().front_size
    };
    let sizes: Vec<u64> = (0..1000).map(size).collect();
    let periods = sizes.chunks_exact(sequence.steps());
    let ranges: Vec<_> =
        periods.map(|sizes| (*sizes.iter().min().unwrap(), *sizes.iter().max().unwrap())).collect();
    let (first, last) = (ranges[0], ranges[ranges.len() - 1]);
    assert!(last.0 < last.1 && 10 * last.1 <= 11 * first.1, "{ranges:?}");
}

#[test]
fn a_recording_does_not_trust_a_front_that_has_been_replaced() {
    let [apart, crowded] = [30.0, 2.0].map(|reach| soup(100, reach, &mut Random::new(1)).single());
    let mut scene = scene_with(&apart, Cones::Off, Switch::On);
    let mut query = scene.gpu_query(Query::Contacts, 4096).unwrap();
    run_whole(engine(), &mut scene, &mut query, &Poses::new(engine(), &apart).step().separation(0.125));
    let (mut late, poses) = (encoder(engine()), Poses::new(engine(), &crowded));
    scene.record(&mut late, &mut query, &poses.step().separation(0.125)).unwrap();
    let readback = query.read(&mut late).unwrap();
    scene.set_budget(Budget::default());
    let expected = crowded.contacts(&mut scene, 0.125);
    engine().queue().submit([late.finish()]);
    assert_same(&readback.wait().unwrap().contacts(&scene).unwrap(), &expected, "submitted late");
}

#[test]
fn a_stale_recording_leaves_no_front_behind() {
    // Even and lopsided crowds take turns, so that the levels of the tree change in size.
    let crowd = |seed: u64| {
        let even = soup(1500, 6.0, &mut Random::new(seed));
        even.placed(|point| point + 0.05 * (seed % 3) as f64 * point * point).single()
    };
    let worlds: Vec<World> = (0..12).map(crowd).collect();
    let mut scene = scene_with(&worlds[0], Cones::Off, Switch::On);
    let [mut stale, mut fresh] = [(); 2].map(|()| scene.gpu_query(Query::Contacts, 1 << 15).unwrap());
    for (index, world) in worlds.iter().enumerate() {
        let (mut both, poses) = (encoder(engine()), Poses::new(engine(), world));
        let step = poses.step().separation(0.125);
        scene.record(&mut both, &mut stale, &step).unwrap();
        scene.rebuild(&world.motion().step(0.0)).unwrap();
        scene.record(&mut both, &mut fresh, &step).unwrap();
        let [first, second] = [&stale, &fresh].map(|query| query.read(&mut both).unwrap());
        engine().queue().submit([both.finish()]);
        assert_eq!(first.wait().unwrap_err(), Error::StaleQuery);
        let found = second.wait().unwrap().contacts(&scene).unwrap();
        assert_same(&found, &world.contacts(&mut plain(world), 0.125), index);
    }
}

#[test]
fn quads_that_pass_to_a_moving_body_enter_the_front() {
    let fixed = Rules { fixed: true, ..PLAIN };
    let quads = (0..8).flat_map(|y| (9 * y..9 * y + 8).map(|v| Element::Quad([v, v + 1, v + 10, v + 9])));
    let floor = World::new(sheet(8, 8).start, quads.collect()).ruled(fixed);
    let roof = sheet(8, 8).placed(|point| point + DVec3::Z / 16.0).ruled(fixed);
    let world = floor.clone().and(roof);
    let mut scene = scene_with(&world, Cones::Off, Switch::On);
    let mover = scene.add_body([], PLAIN.options()).unwrap();
    assert_eq!(world.contacts(&mut scene, 0.125).pairs, []);
    let corner = scene.elements_with(wgccd::Feature::Vertex(0))[0];
    let old = scene.elements(scene.element(corner).unwrap().0).unwrap();
    scene
        .edit(|edit| edit.remove_elements(&old).and_then(|()| edit.add_elements(mover, floor.elements())))
        .unwrap();
    let mut freed = world.clone();
    freed.bodies[0].rules = PLAIN;
    let count = freed.check(&mut plain(&freed), 0.125).pairs.len();
    assert!(count > 0 && world.contacts(&mut scene, 0.125).pairs.len() == count);
}

#[test]
fn no_search_is_sent_while_the_leashes_hold_and_a_sudden_move_is_found_all_the_same() {
    let mut world = layers(8, &mut Random::new(5));
    let mut scene = scene_with(&world, Cones::Off, Switch::On);
    let mut ask = |world: &World| {
        assert_same(&world.contacts(&mut scene, 0.0625), &world.contacts(&mut plain(world), 0.0625), 0);
        (scene.work().dispatches, scene.work().submissions)
    };
    let (searching, _) = ask(&world);
    assert!(2 * ask(&world).0 < searching);
    // A scene that has surprised the engine gets its search until it is calm again.
    for (vertex, submissions) in [(30, 2), (40, 1)] {
        world.start[vertex][2] += 0.125;
        world = world.still().single();
        assert_eq!(ask(&world).1, submissions);
    }
    ask(&world);
    assert!(2 * ask(&world).0 < searching);
}

#[test]
fn a_solver_compiles_nothing_after_its_first_iteration() {
    let compiled = Arc::new(AtomicUsize::new(0));
    let counter = compiled.clone();
    let counting = engine().rewriting(move |_, text| {
        counter.fetch_add(1, Ordering::Relaxed);
        text
    });
    let mut world = layers(24, &mut Random::new(6)).placed(|point| point + 1e-9);
    let (mut scene, mut counts) = (world.scene_on(&counting), Vec::new());
    for speed in [0.05, 0.05, 3.0, 0.001] {
        world = world.moving(|point| point + speed * DVec3::X);
        assert_eq!(scene.safe_step(&world.motion().step(0.0).precise(true)).unwrap().fraction, 1.0);
        world = world.at(0.5);
        let near = scene.near_precise(&world.start, 0.125).unwrap();
        assert!(!near.pairs.is_empty() && scene.work().front_size > 0);
        counts.push(compiled.load(Ordering::Relaxed));
    }
    assert!(counts[0] > 0 && counts.iter().all(|&count| count == counts[0]), "{counts:?}");
}
