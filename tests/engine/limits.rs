//! A first time and a safe step name the pair that sets them, and say when it was unresolved.

use glam::{DQuat, DVec3};
use wgccd::testkit::random::Random;
use wgccd::{Budget, Element, Query, Status};

use crate::gpu::{Poses, run_whole};
use crate::shapes::{crumpling, hail, unit_triangle};
use crate::world::World;
use crate::{engine, tuned};

#[test]
fn the_limit_is_the_earliest_contact() {
    // All of the hail lands at one time, or starts inside the separation.
    let worlds = [(crumpling(5, &mut Random::new(1)).single(), 0.01), (hail(5, 5), 0.0), (hail(5, 5), 1.5)];
    for (world, separation) in worlds {
        let (mut scene, motion) = (world.scene(), world.motion());
        for precise in [false, true] {
            let step = motion.step(separation).precise(precise);
            let contacts = scene.contacts(&step).unwrap();
            let earliest = contacts.pairs.iter().find(|pair| Some(pair.time) == contacts.first_time());
            let safe = scene.safe_step(&step).unwrap();
            let limit = safe.limit.unwrap();
            assert!((f64::from(safe.fraction) - 0.9 * limit.time).abs() < 1e-6);
            let own = contacts.pairs.iter().find(|pair| pair.vertices == limit.vertices).unwrap();
            assert!(limit.time <= own.time && own.time < earliest.unwrap().time + 1e-3);

            for capacity in [None, Some(16)] {
                let mut scene = world.scene();
                scene.set_tuning(tuned(|tuning| tuning.capacity = capacity));
                assert_eq!(
                    scene.first_time(&step).unwrap().limit.map(|pair| (pair.vertices, pair.time)),
                    earliest.map(|pair| (pair.vertices, pair.time))
                );
                assert_eq!(scene.safe_step(&step).unwrap().limit, Some(limit));
            }
        }
        let (step, poses) = (motion.step(separation), Poses::new(engine(), &world));
        let host = [scene.first_time(&step).unwrap().limit, scene.safe_step(&step).unwrap().limit];
        for (query, host) in [Query::FirstTime, Query::SafeStep].into_iter().zip(host) {
            let mut prepared = scene.gpu_query(query, 1).unwrap();
            let report = run_whole(engine(), &mut scene, &mut prepared, &poses.step().separation(separation));
            assert_eq!((report.count, report.limit(&scene)), (0, Ok(host)));
        }
    }
}

#[test]
fn a_clear_step_has_no_limit() {
    let world = hail(2, 2).still();
    let (mut scene, motion, poses) = (world.scene(), world.motion(), Poses::new(engine(), &world));
    assert_eq!(scene.first_time(&motion.step(0.0)).unwrap().limit, None);
    assert_eq!(scene.safe_step(&motion.step(0.0)).unwrap().limit, None);
    let mut query = scene.gpu_query(Query::FirstTime, 1).unwrap();
    let falling = Poses::new(engine(), &hail(2, 2));
    assert!(run_whole(engine(), &mut scene, &mut query, &falling.step()).limit(&scene).unwrap().is_some());
    assert_eq!(run_whole(engine(), &mut scene, &mut query, &poses.step()).limit(&scene), Ok(None));
}

#[test]
fn ties_do_not_count_against_the_budget_of_results() {
    let world = hail(9, 9);
    let mut scene = world.scene();
    scene.set_budget(Budget::default().results(3));
    assert!(scene.first_time(&world.motion().step(0.0)).unwrap().time.is_some());
}

/// A particle rides just above a face that turns, and would pass through it if `sinks`.
fn riding(sinks: bool) -> World {
    let particle = World::new(vec![[0.25, 0.25, 4e-6]], vec![Element::Point(0)]);
    let particle = particle.moving(|point| point.with_z(if sinks { -1e-6 } else { point.z }));
    let turn = DQuat::from_scaled_axis(DVec3::new(0.9, -1.5, 0.6));
    unit_triangle()
        .and(particle.placed(|point| point.with_z(4.0 * point.z)))
        .moving(|point| turn * point)
        .single()
}

#[test]
fn a_spent_iteration_budget_is_unresolved_and_never_clear() {
    const BUDGET: &str = "const MAX_ITERATIONS = 256u";
    let hasty = engine().rewriting(|_, text| text.replace(BUDGET, "const MAX_ITERATIONS = 4u"));
    for sinks in [true, false] {
        let world = riding(sinks);
        let (mut scene, motion, poses) = (world.scene_on(&hasty), world.motion(), Poses::new(&hasty, &world));
        let first = world.truth(&world.features(), 0.0).first_contact().map(|first| first.lower);
        assert_eq!(first.is_some(), sinks);

        let mut query = scene.gpu_query(Query::FirstTime, 1).unwrap();
        let on_gpu = run_whole(&hasty, &mut scene, &mut query, &poses.step()).limit(&scene).unwrap();
        for limit in [on_gpu, scene.safe_step(&motion.step(0.0)).unwrap().limit].map(Option::unwrap) {
            assert_eq!((limit.vertices, limit.status), ([3, 0, 1, 2], Status::Unresolved));
            assert!(limit.time < first.unwrap_or(1.0));
        }
        // The host goes on in f64.
        assert_eq!(world.check_with_first_time(&mut scene, 0.0).pairs.len(), usize::from(sinks));
    }
}

/// f32 takes the first particle for a sure contact and prunes by it, but it passes beside the face.
#[test]
fn a_precise_query_looks_past_a_pair_that_misled_its_pruning() {
    let falling = |x: f64, y: f64, height: f64| {
        World::new(vec![[x, y, height]], vec![Element::Point(0)]).moving(|point| point - 4.0 * DVec3::Z)
    };
    let world = unit_triangle().and(falling(0.5, 0.5 + 1e-9, 1.0)).and(falling(0.25, 0.25, 3.0));
    let (mut scene, motion) = (world.scene(), world.motion());
    let step = motion.step(0.0).precise(true);
    assert!((scene.first_time(&step).unwrap().time.unwrap() - 0.75).abs() < 1e-12);
    assert_eq!(scene.work().submissions, 2);
    assert_eq!(scene.safe_step(&step).unwrap().limit.unwrap().vertices, [4, 0, 1, 2]);
}

/// f32 has all the particles on the wide ramp at time 0, and f64 clears them. One pair does touch.
#[test]
fn batches_that_stop_at_a_crowd_of_ties_lose_no_contact() {
    let corners = vec![[-1e4, -1e4, -1e4], [1e4, -1e4, 1e4], [0.0, 1e4, 0.0]];
    let ramp = World::new(corners, vec![Element::Triangle([0, 1, 2])]);
    let above = (0..200).map(|k| [f64::from(k), 0.0, f64::from(k) + 0.004]).collect();
    let crowd = ramp.and(World::new(above, (0..200).map(Element::Point).collect()));
    let particle =
        World::new(vec![[0.25, 0.25, 0.0]], vec![Element::Point(0)]).moving(|point| point - DVec3::Z);
    for place in (0..200).step_by(9).map(f64::from) {
        let touching =
            unit_triangle().and(particle.clone()).placed(|point| point + DVec3::new(place, 2.0, place + 4.0));
        let world = crowd.clone().and(touching).single();
        let (mut scene, motion) = (world.scene(), world.motion());
        scene.limit_ties(0);
        for (capacity, precise) in [16, 64, 128].into_iter().flat_map(|n| [(n, false), (n, true)]) {
            scene.set_tuning(tuned(|tuning| tuning.capacity = Some(capacity)));
            let first = scene.first_time(&motion.step(0.001).precise(precise)).unwrap();
            assert_eq!(first.time, Some(0.0), "{place} {capacity} {precise}");
        }
    }
}
