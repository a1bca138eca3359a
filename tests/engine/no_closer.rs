//! Pairs that start inside their separation, and are only kept from coming closer.

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle;
use wgccd::testkit::random::Random;
use wgccd::{BodyOptions, Element, Plane, Query};

use crate::engine;
use crate::gpu::{Poses, run_whole};
use crate::shapes::{soup, unit_triangle};
use crate::world::World;

#[test]
fn a_close_vertex_may_rest_slide_and_leave_but_not_approach() {
    for (tilt, is_plane) in [(0.0, false), (0.7, false), (0.0, true), (0.7, true)] {
        let turn = DQuat::from_scaled_axis(DVec3::new(tilt, 0.3 * tilt, 0.0));
        for (way, is_free) in
            [(DVec3::ZERO, true), (0.25 * DVec3::X, true), (DVec3::Z, true), (-0.005 * DVec3::Z, false)]
        {
            let particle =
                World::new(vec![[0.25, 0.25, 0.01]], vec![Element::Point(0)]).moving(|point| point + way);
            let double =
                if is_plane { particle } else { unit_triangle().and(particle) }.placed(|point| turn * point);
            for (world, precise) in
                [(double.clone().single(), false), (double.clone(), false), (double, true)]
            {
                let (mut scene, motion, what) =
                    (world.scene(), world.motion(), (tilt, is_plane, way, precise));
                if is_plane {
                    scene
                        .add_plane(Plane::new([0.0; 3], (turn * DVec3::Z).into()), BodyOptions::default())
                        .unwrap();
                }
                let step = motion.step(0.05).precise(precise);
                assert_eq!(scene.safe_step(&step).unwrap().fraction, 0.0);
                let safe = scene.safe_step(&step.no_closer(true)).unwrap();
                assert!(
                    if is_free { safe.fraction == 1.0 } else { safe.fraction < 1e-3 },
                    "{what:?}: {safe:?}"
                );
                assert_eq!(safe.vertex_fractions.iter().all(|&own| own > 1e-3), is_free, "{what:?}");
                let time = scene.first_time(&step.no_closer(true)).unwrap().time;
                assert!(time.is_none() == is_free && time < Some(1e-3), "{what:?}: {time:?}");

                let (poses, mut query) =
                    (Poses::new(engine(), &world), scene.gpu_query(Query::SafeFraction, 1).unwrap());
                let report = run_whole(
                    engine(),
                    &mut scene,
                    &mut query,
                    &poses.step().separation(0.05).no_closer(true),
                );
                assert_eq!(report.time == 1.0, is_free, "{what:?}");
            }
        }
    }
}

#[test]
fn each_pair_keeps_the_lesser_of_its_separation_and_its_first_distance() {
    let mut counts = [0; 3];
    for (seed, precise) in (0..4).zip([false, true].into_iter().cycle()) {
        let random = &mut Random::new(seed);
        let world = soup(9, 1.0, random).shaken(0.1, random).single();
        let (features, motion) = (world.features(), world.motion());
        let found = world.scene().contacts(&motion.step(0.3).precise(precise).no_closer(true)).unwrap().pairs;
        let plain = world.truth(&features, 0.3);
        for &(id, _) in plain.contacts() {
            let pair = plain.pair(id).unwrap();
            let (first, give) = (pair.distance_at(0.0), 1e-5 * pair.extent());
            let within = |separation: f64| oracle::Pair { separation: separation.min(0.3), ..pair };
            let time = found
                .iter()
                .find(|it| (it.kind, it.vertices) == (id.kind.into(), id.vertices))
                .map(|it| it.time);
            let surely = within(first - give).first_contact();
            assert!(surely.is_none_or(|surely| time.is_some_and(|time| time <= surely.upper)), "{pair:?}");
            // One that parts at first is reported only when it is back.
            let is_idle = time.is_some()
                && first < 0.3
                && (1..=64).all(|k| pair.distance_at(k as f64 / 64.0) > first + give);
            assert!(
                !is_idle && time.is_none_or(|time| pair.distance_at(time) <= first.min(0.3) + give),
                "{pair:?}"
            );
            counts[usize::from(first < 0.3) + usize::from(time.is_none())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 9), "{counts:?}");
}

#[test]
fn pressing_wears_down_neither_a_separation_nor_a_first_distance() {
    for (height, least) in [(0.0012, 0.001), (0.0008, 0.0007)] {
        let particle = World::new(vec![[0.25, 0.25, height]], vec![Element::Point(0)]);
        let mut world = unit_triangle().and(particle).placed(|point| point + 100.0 * DVec3::Z).single();
        let mut scene = world.scene();
        for _ in 0..20 {
            world.end[3][2] = world.start[3][2] - 0.0003;
            world = world.single();
            let safe = scene.safe_step(&world.motion().step(0.001).no_closer(true)).unwrap();
            world = world.at(safe.fraction.into()).single();
        }
        assert!(world.start[3][2] - 100.0 > least, "{:?}", world.start[3]);
    }
}
