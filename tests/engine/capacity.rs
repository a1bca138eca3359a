//! Running out of room changes no answer, and never looks like success.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::{Budget, Error, Scene};

use crate::checks::assert_same;
use crate::shapes::{crumpling, hail, sheet, soup};
use crate::world::{World, narrow};
use crate::{engine, tuned};

const SMALL: u64 = 4 << 20;

fn cramped(mut scene: Scene) -> Scene {
    scene.set_tuning(tuned(|tuning| tuning.capacity = Some(16)));
    scene
}

fn on_a_budget(world: &World, budget: Budget) -> Scene {
    let mut scene = world.scene();
    scene.set_budget(budget);
    scene
}

/// Beside the budget there are the scene's own tables, and the copy of a list on its way to the host.
fn assert_within_budget(scene: &Scene) {
    assert!(scene.work().gpu_bytes < 3 * SMALL, "{:?}", scene.work());
}

#[test]
fn a_thousand_vertices_through_one_face_fit_in_sixteen_entries() {
    let world = hail(39, 24);
    let expected = world.check(&mut world.scene(), 0.0);
    assert_eq!(expected.pairs.len(), 1000);
    let mut scene = cramped(world.scene());
    assert_same(&world.contacts(&mut scene, 0.0), &expected, "capacity 16");
    assert!(scene.work().submissions > 1000 / 16);
}

#[test]
fn every_query_gives_the_same_bytes_whatever_the_room() {
    let world = crumpling(3, &mut Random::new(1)).single();
    let (motion, tangled) = (world.motion(), narrow(&world.end));
    let step = motion.step(0.03125);
    let answers = |mut scene: Scene| {
        let lists = (scene.contacts(&step), scene.near(&tangled, 0.25), scene.intersections(&tangled));
        let times = (scene.first_time(&step), scene.safe_step(&step));
        format!("{lists:?} {times:?}")
    };
    let expected = answers(world.scene());
    assert!(!expected.contains("Err("), "{expected}");
    assert_eq!(answers(cramped(world.scene())), expected);
    for bytes in [0, 20_000] {
        assert_eq!(answers(on_a_budget(&world, Budget::default().bytes(bytes))), expected, "{bytes} bytes");
    }
}

#[test]
fn the_settings_of_a_real_gpu_give_the_same_bytes() {
    let world = crumpling(12, &mut Random::new(2)).single();
    let expected = world.contacts(&mut world.scene(), 0.03125);
    let mut scene = world.scene_on(&engine().as_hardware());
    assert_same(&world.contacts(&mut scene, 0.03125), &expected, "as hardware");
    assert_eq!(scene.first_time(&world.motion().step(0.03125)).unwrap().time, expected.first_time());
    scene.set_budget(Budget::default().bytes(200_000));
    assert_same(&world.contacts(&mut scene, 0.03125), &expected, "as hardware, in batches");
}

#[test]
fn a_step_that_overflowed_fits_the_next_time() {
    let world = crumpling(16, &mut Random::new(3)).single();
    let mut scene = world.scene();
    let first = world.contacts(&mut scene, 0.25);
    assert!(scene.work().submissions > 2);
    assert_same(&world.contacts(&mut scene, 0.25), &first, "the second time");
    assert_eq!(scene.work().submissions, 1);
}

#[test]
fn without_the_overflow_check_pairs_are_lost() {
    const CHECK: &str = "counter(queue) != counter(queue + 1u)";
    let found = Arc::new(AtomicBool::new(false));
    let seen = found.clone();
    let careless = engine().rewriting(move |kernel, text| {
        if kernel != "publish_summary" {
            return text;
        }
        seen.store(text.contains(CHECK), Ordering::Relaxed);
        text.replace(CHECK, "false")
    });
    let world = hail(39, 24);
    let contacts = world.contacts(&mut cramped(world.scene_on(&careless)), 0.0);
    assert!(found.load(Ordering::Relaxed), "publish_summary no longer spells its check so");
    assert!(contacts.pairs.len() < 1000);
}

#[test]
fn a_sheet_that_collapses_to_a_point_gives_every_pair_in_bounded_memory() {
    let world = sheet(12, 12).moving(|point| -point);
    let mut scene = on_a_budget(&world, Budget::default().bytes(SMALL));
    let contacts = world.contacts(&mut scene, 0.0);
    let found: Vec<_> = contacts.pairs.iter().map(|contact| contact.vertices).collect();
    assert!(found == world.features().pairs().iter().map(|pair| pair.vertices).collect::<Vec<_>>());
    assert!(contacts.pairs.iter().all(|contact| (0.499..=0.5).contains(&contact.time)));
    assert_within_budget(&scene);
}

#[test]
fn wild_motion_finishes_within_a_small_budget() {
    let world = sheet(14, 14).shaken(1400.0, &mut Random::new(4)).single();
    let expected = world.contacts(&mut world.scene(), 0.0);
    let mut scene = on_a_budget(&world, Budget::default().bytes(SMALL / 8));
    assert_same(&world.contacts(&mut scene, 0.0), &expected, "in batches");
    assert!(expected.pairs.len() > 1000 && scene.work().submissions > 10);
    assert_within_budget(&scene);
    let smaller = sheet(4, 4).shaken(400.0, &mut Random::new(5)).single();
    smaller.check_with_first_time(&mut smaller.scene(), 0.0);
}

#[test]
fn thousands_of_triangles_in_one_spot_are_answered_or_refused() {
    let world = soup(3000, 0.0, &mut Random::new(6)).placed(|_| DVec3::ONE);
    let mut scene = on_a_budget(&world, Budget::default().bytes(SMALL).results(50_000));
    let motion = world.motion();
    assert!(matches!(scene.contacts(&motion.step(0.0)), Err(Error::Limit { limit: 50_000, .. })));
    assert_within_budget(&scene);
    assert_eq!(scene.first_time(&motion.step(0.0)).unwrap().time, Some(0.0));
    assert_within_budget(&scene);
}

#[test]
fn the_result_limit_is_exact_and_leaves_the_scene_usable() {
    let world = hail(9, 9);
    let mut scene = on_a_budget(&world, Budget::default().results(99));
    let error = scene.contacts(&world.motion().step(0.0)).unwrap_err();
    assert!(matches!(error, Error::Limit { limit: 99, .. }) && error.to_string().contains("99 results"));
    scene.set_budget(Budget::default().results(100));
    assert_eq!(world.check(&mut scene, 0.0).pairs.len(), 100);
}
