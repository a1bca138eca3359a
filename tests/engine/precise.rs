//! The second test in f64.

use glam::DVec3;
use wgccd::testkit::oracle::{Answer, Kind, Tolerance, cases};
use wgccd::testkit::random::Random;
use wgccd::{Element, Status};

use crate::checks::report;
use crate::pairs::impacts;
use crate::shapes::{crumpling, unit_triangle};
use crate::world::{PLAIN, Rules, World};

const FINE: Tolerance = Tolerance { of_extent: 1e-13, of_coordinates: 0.0 };

#[test]
fn pairs_keep_the_finer_tolerance() {
    let generated =
        Kind::ALL.into_iter().flat_map(|kind| [0.0, 0.1].map(|h| cases::generated(kind, h, 250, 1)));
    let pairs: Vec<_> = generated.flatten().chain(cases::hard().iter().map(|case| case.pair)).collect();
    for (pair, impact) in pairs.iter().zip(impacts(&pairs, true)) {
        let answer =
            impact.map(|impact| Answer { time: impact.time, resolved: impact.status == Status::Contact });
        assert_eq!(pair.judge_within(answer, FINE), Ok(()), "{pair:?}");
        assert!(answer.is_none_or(|answer| answer.resolved), "{pair:?}");
    }
}

#[test]
fn scenes_keep_the_finer_tolerance() {
    let world = crumpling(4, &mut Random::new(2)).placed(|point| point + 1000.0);
    for (world, separation) in [(world.clone(), 0.0), (world.ruled(Rules { thickness: 0.01, ..PLAIN }), 0.02)]
    {
        let (mut scene, motion, features) = (world.scene(), world.motion(), world.features());
        let step = motion.step(separation).precise(true);
        let contacts = scene.contacts(&step).unwrap();
        let truth = world.truth(&features, separation);
        truth.judge_within(contacts.pairs.iter().map(report), FINE).unwrap();
        assert_eq!(contacts.pairs.len(), truth.contacts().len());
        assert_eq!(scene.first_time(&step).unwrap().time, contacts.first_time());
    }
}

#[test]
fn a_gap_that_f32_cannot_see_gives_no_false_zero() {
    let hovering = |end_height: f64| {
        let particle = World::new(vec![[0.25, 0.25, 1e-10]], vec![Element::Point(0)]);
        let world = unit_triangle().and(particle.moving(|_| DVec3::new(0.5, 0.25, end_height)));
        world.placed(|point| point.with_z(point.z + 0.5 * point.x) + 0.1)
    };
    for (world, exact) in [(hovering(1e-10), None), (hovering(-3e-10), Some(0.25))] {
        let (mut scene, motion) = (world.scene(), world.motion());
        assert_eq!(scene.first_time(&motion.step(0.0)).unwrap().time, Some(0.0));
        let step = motion.step(0.0).precise(true);
        let time = scene.first_time(&step).unwrap().time;
        assert_eq!(time.map(|time| (time * 1000.0).round() / 1000.0), exact);
        let fraction = f64::from(scene.safe_step(&step).unwrap().fraction);
        assert!((fraction - exact.map_or(1.0, |time| 0.9 * time)).abs() < 1e-3, "{fraction}");
    }
}

#[test]
fn a_pair_at_exactly_the_distance_is_near_and_one_last_place_further_is_not() {
    for (way, distance) in
        [([2.0, 3.0, 6.0], 7f64), ([1.0, 4.0, 8.0], 9.0), ([2.0, 6.0, 9.0], 11.0), ([4.0, 4.0, 7.0], 9.0)]
    {
        let world = World::new(vec![[0.0; 3], way], vec![Element::Point(0), Element::Point(1)]);
        let count = |distance| world.scene().near_precise(&world.start, distance).unwrap().pairs.len();
        assert_eq!([distance, distance.next_down()].map(count), [1, 0], "{way:?}");
    }
}

#[test]
fn a_pair_whose_squared_distance_underflows_is_near_and_has_a_normal() {
    let world = World::new(vec![[0.0; 3], [1e-170; 3]], vec![Element::Point(0), Element::Point(1)]);
    let pairs = world.scene().near_precise(&world.start, 1e-3).unwrap().pairs;
    assert!(pairs.len() == 1 && DVec3::from(pairs[0].normal).is_normalized(), "{pairs:?}");
}
