//! Random sequences of moves, edits and queries, in which a scene with the front answers as a fresh one does.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Budget, Contact, Query, Scene, Step};

use crate::checks::assert_same;
use crate::coherence::plain;
use crate::gpu::{Poses, run_whole};
use crate::model::Model;
use crate::world::World;
use crate::{engine, tuned};

/// The next step. `earlier` are those so far.
pub fn next_step(world: &World, earlier: &[World], random: &mut Random) -> World {
    let (rest, shift) = (world.clone().advanced(), DVec3::from(random.point(1.0)));
    let old = &earlier[random.below(earlier.len())];
    match random.below(10) {
        0 => world.clone(),
        1 => rest,
        2 => rest.moving(|point| point + 3.0 * shift).shaken(0.01, random),
        3 => rest.shaken(0.3, random),
        4 => rest.moving(|point| point + DVec3::from(random.point(1.0)) * f64::from(random.chance(0.05))),
        5 if old.start.len() == world.start.len() => {
            World { start: old.start.clone(), end: old.end.clone(), ..rest }
        }
        6 => rest.moving(|point| point + 0.01 * shift.cross(point)),
        _ => rest.shaken(0.004, random),
    }
}

fn named(limit: Option<Contact>) -> impl PartialEq + std::fmt::Debug {
    limit.map(|contact| (contact.kind, contact.vertices, contact.time))
}

/// Returns how many poses needed no device.
fn compare_on_host(
    world: &World,
    scene: &mut Scene,
    separation: f64,
    random: &mut Random,
    what: &str,
) -> u32 {
    let (motion, mut fresh) = (world.motion(), plain(world));
    let step = motion.step(separation).precise(random.chance(0.3));
    let (mut window, mut recalled) = (1.0, 0);
    match random.below(3) {
        0 => assert_same(&scene.contacts(&step).unwrap(), &fresh.contacts(&step).unwrap(), what),
        1 => {
            assert_eq!(scene.first_time(&step).unwrap().time, fresh.first_time(&step).unwrap().time, "{what}")
        }
        _ => {
            let step = step.vertex_fractions(random.chance(0.5));
            let [found, expected] = [&mut *scene, &mut fresh].map(|scene| scene.safe_step(&step).unwrap());
            assert_eq!(found.fraction, expected.fraction, "{what}");
            assert_eq!(named(found.limit), named(expected.limit), "{what}");
            // Those of a blocked step go by which elements represent the features, and so by the edits.
            let is_uniform = expected.vertex_fractions.iter().all(|&own| own == expected.fraction);
            assert!(!is_uniform || found.vertex_fractions == expected.vertex_fractions, "{what}");
            window = found.fraction.into();
        }
    }
    // As a line search asks, and now and then beyond what was searched.
    for _ in 0..random.below(3) {
        let pose = world.at(window * [1.0, 0.5, 0.1, 1.5][random.below(4)]).start;
        let distance = separation + [0.0, 0.02, 0.2][random.below(3)];
        if random.chance(0.3) {
            assert_same(&scene.near(&pose, distance).unwrap(), &fresh.near(&pose, distance).unwrap(), what);
        } else {
            let [found, expected] = [&mut *scene, &mut fresh].map(|scene| {
                let pairs = scene.near_precise(&pose, distance).unwrap().pairs;
                Vec::from_iter(
                    pairs.iter().map(|it| (it.kind, it.vertices, it.distance, it.weights, it.normal)),
                )
            });
            assert!(found == expected, "{what}");
            recalled += u32::from(scene.work().submissions == 0);
        }
    }
    recalled
}

fn compare_on_gpu(world: &World, scene: &mut Scene, separation: f64, random: &mut Random, what: &str) {
    let kinds = [Query::Contacts, Query::Near, Query::FirstTime, Query::SafeStep, Query::SafeFraction];
    let (kind, poses, mut fresh) =
        (kinds[random.below(kinds.len())], Poses::new(engine(), world), plain(world));
    let [found, expected] = [scene, &mut fresh].map(|scene| {
        let mut query = scene.gpu_query(kind, 1 << 14).unwrap();
        let report = run_whole(engine(), scene, &mut query, &poses.step().separation(separation));
        let has_list = matches!(kind, Query::Contacts | Query::Near);
        (report.time, if has_list { report.contacts(scene).unwrap() } else { Default::default() })
    });
    assert_eq!(found.0, expected.0, "{what}: {kind:?}");
    assert_same(&found.1, &expected.1, (what, kind));
}

fn play(mut model: Model, seed: u64, cones: Cones) {
    let random = &mut Random::new(seed);
    model.scene.set_tuning(tuned(|tuning| (tuning.front, tuning.cones) = (Switch::On, cones)));
    let (mut earlier, mut separation, mut reused, mut recalled) = (vec![model.world.clone()], 0.0, 0, 0);
    for turn in 0..120 {
        match random.below(24) {
            0..4 => model.edit(),
            4..7 => separation = [0.0, 0.0, 1.0 / 128.0, 0.125][random.below(4)],
            7 => model.scene.rebuild(&Step::new(&model.world.start, &model.world.end)).unwrap(),
            8 if random.chance(0.3) => model.scene.set_budget(Budget::default()),
            _ => {}
        }
        let (world, what) = (next_step(&model.world, &earlier, random), format!("seed {seed}, turn {turn}"));
        model.world = if random.chance(0.7) { world.single() } else { world };
        if random.chance(0.1) {
            model.scene.intersections(&model.world.end).unwrap();
        }
        // Until the first recording, refits can be partial.
        if turn >= 60 && random.chance(0.5) {
            compare_on_gpu(&model.world, &mut model.scene, separation, random, &what);
        } else {
            recalled += compare_on_host(&model.world, &mut model.scene, separation, random, &what);
        }
        let work = model.scene.work();
        reused += u32::from(work.front_size > 0 && work.node_tests == 0);
        earlier.push(model.world.clone());
    }
    assert!(reused >= 10, "the front served only {reused} queries alone");
    assert!(recalled >= 3, "the host's copy served only {recalled} poses");
}

#[test]
fn sheets_answer_as_a_fresh_scene_does() {
    (0..2).for_each(|seed| play(Model::new(false, seed), seed, [Cones::Off, Cones::On][seed as usize]));
}

#[test]
fn sheets_with_filters_answer_as_a_fresh_scene_does() {
    (2..4).for_each(|seed| play(Model::filtered(false, seed), seed, Cones::Off));
}

#[test]
fn solids_answer_as_a_fresh_scene_does() {
    play(Model::new(true, 4), 4, Cones::Off);
    play(Model::filtered(true, 5), 5, Cones::Off);
}
