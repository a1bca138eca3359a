//! After a warm-up, no query compiles anything.

use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Switch, Tuning};
use wgccd::wgpu31::Event;
use wgccd::{Engine, Query, Step};

use crate::gpu::{Poses, encoder};
use crate::shapes::{crumpling, hail, sheet};
use crate::world::{World, narrow};
use crate::{engine, tuned};

const QUERIES: [Query; 7] = [
    Query::Contacts,
    Query::FirstTime,
    Query::SafeStep,
    Query::SafeFraction,
    Query::Near,
    Query::Intersections,
    Query::Inversions,
];

/// With no kernel compiled.
fn cold_engine() -> Engine {
    engine().rewriting(|_, text| text).probed()
}

/// `worlds` are steps of one scene.
fn assert_warm_up_is_enough(worlds: &[World], tuning: Tuning) {
    let engine = cold_engine();
    let mut scene = worlds[0].scene_on(&engine);
    scene.set_tuning(tuning);
    scene.warm_up().unwrap();
    let compiled = engine.count(Event::Compilation);
    for world in worlds {
        let ([start, end], poses) =
            ([&world.start, &world.end].map(|pose| narrow(pose)), Poses::new(&engine, world));
        for step in [Step::new(&start, &end), Step::new(&world.start, &world.end).precise(true)] {
            scene.contacts(&step).unwrap();
            scene.first_time(&step).unwrap();
            scene.safe_step(&step).unwrap();
            scene.inversions(&step).unwrap();
        }
        // As a solver, whose next step has the front.
        for _ in 0..2 {
            let fraction = scene
                .safe_step(&Step::new(&world.start, &world.end).vertex_fractions(false))
                .unwrap()
                .fraction;
            scene.near_precise(&world.at(0.5 * f64::from(fraction)).start, 0.01).unwrap();
        }
        scene.near(&end, 0.01).unwrap();
        scene.intersections(&world.end).unwrap();
        for kind in QUERIES {
            let mut query = scene.gpu_query(kind, 16).unwrap();
            scene.record(&mut encoder(&engine), &mut query, &poses.step()).unwrap();
        }
    }
    assert_eq!(engine.count(Event::Compilation), compiled);
}

#[test]
fn a_sheet_with_and_without_cones_compiles_nothing_more() {
    let random = &mut Random::new(1);
    let [calm, wild] = [0.01, 0.9].map(|reach| sheet(34, 34).shaken(reach, random));
    assert_warm_up_is_enough(&[calm, wild], Tuning::default());
}

#[test]
fn solids_that_give_up_o_sets_compile_nothing_more() {
    let calm = || World::of(&scenes::by_name("tentacles", Some(160)).unwrap(), 0).still();
    assert_warm_up_is_enough(&[calm(), calm().shaken(2.0, &mut Random::new(2))], Tuning::default());
}

#[test]
fn batches_without_the_front_compile_nothing_more() {
    let tuning = tuned(|tuning| (tuning.front, tuning.capacity) = (Switch::On, Some(32)));
    assert_warm_up_is_enough(&[crumpling(4, &mut Random::new(3))], tuning);
}

#[test]
fn a_warm_up_for_one_query_leaves_the_others() {
    let (engine, world) = (cold_engine(), hail(2, 2));
    let mut scene = world.scene_on(&engine);
    scene.warm_up_for(&[Query::Contacts]).unwrap();
    let compiled = engine.count(Event::Compilation);
    assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 9);
    assert_eq!(engine.count(Event::Compilation), compiled);
    scene.warm_up_for(&[Query::Near]).unwrap();
    assert!(engine.count(Event::Compilation) > compiled);
}

#[test]
fn a_solver_of_layers_that_have_rings_compiles_nothing_more() {
    let layer = |height: f64| sheet(24, 24).placed(move |point| point.with_z(height));
    let layers = layer(0.0).and(layer(0.25)).shaken(0.05, &mut Random::new(4));
    assert_warm_up_is_enough(&[layers], Tuning::default());
}
