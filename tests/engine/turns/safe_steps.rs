//! Safe steps of bodies that turn.

use std::f64::consts::PI;

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::widen;
use wgccd::testkit::random::Random;
use wgccd::{Scene, Step};

use super::sampling::Turning;
use super::{about_origin, blade, floor, tumble, wheel};
use crate::world::{World, narrow};

/// Takes the safe part of a step, in f32 or as a precise one in f64, and comes to rest there.
fn take(scene: &mut Scene, Turning { world, turns }: &Turning, is_fine: bool) -> (f32, World) {
    let [start, end] = [&world.start, &world.end].map(|pose| narrow(pose));
    let step =
        if is_fine { Step::new(&world.start, &world.end).precise(true) } else { Step::new(&start, &end) };
    let step = step.turns(turns);
    let fraction = scene.safe_step(&step).unwrap().fraction;
    let pose = if is_fine {
        scene.pose_at(&step, fraction.into()).unwrap()
    } else {
        widen(&scene.pose_at(&step, fraction.into()).unwrap())
    };
    (fraction, World { start: pose.clone(), end: pose, ..world.clone() })
}

#[test]
fn a_safe_step_is_nine_tenths_of_the_first_time() {
    let (random, mut limited) = (&mut Random::new(6), 0);
    for case in 0..40 {
        let (turning, separation) = (tumble(random), [0.0, 0.01][case % 2]);
        let (mut scene, motion) = (turning.world.scene(), turning.world.motion());
        let step = motion.step(separation).turns(&turning.turns).precise(case % 4 < 2);
        let safe = scene.safe_step(&step).unwrap();
        let first = turning.sampled(separation).into_iter().map(|(_, time)| time).reduce(f64::min);
        let (fraction, most) = (f64::from(safe.fraction), first.map_or(1.0, |time| 0.9 * time));
        assert!((most - 1e-3..=most + 1e-6).contains(&fraction), "{case}: {fraction} for {most}");
        assert_eq!((safe.limit.is_some(), safe.vertex_fractions), (first.is_some(), vec![safe.fraction; 20]));
        if fraction > 0.0 {
            assert!(turning.least_gap(&widen(&scene.pose_at(&step, fraction).unwrap()), separation) > 0.0);
            limited += usize::from(fraction < 1.0);
        }
    }
    assert!(limited > 10, "{limited}");
}

#[test]
fn a_blade_that_is_pressed_home_stays_apart_and_can_turn_back_or_slide() {
    let tilt = DQuat::from_scaled_axis(DVec3::new(0.3, -0.4, 0.2));
    let axis = tilt * DVec3::Z;
    for is_fine in [false, true] {
        let mut world = blade().placed(|point| tilt * point).single();
        let (mut scene, mut fraction) = (world.scene(), 1.0);
        for _ in 0..30 {
            let turning = Turning::new(world, vec![about_origin(0, 2.0 * axis)]);
            (fraction, world) = take(&mut scene, &turning, is_fine);
            assert!(
                turning.least_gap(&world.start, 0.0) > 0.0
                    && scene.intersections(&world.start).unwrap().is_empty()
            );
        }
        let back = Turning::new(world.clone(), vec![about_origin(0, -3.0 * axis)]);
        let gap = back.least_gap(&world.start, 0.0);
        assert!(fraction < 1e-6 && gap < if is_fine { 1e-11 } else { 1e-4 }, "{fraction}, {gap}");
        assert_eq!(take(&mut scene, &back, is_fine).0, 1.0);
        // It is not held for what it meets on the far side, either.
        let around = Turning::new(world.clone(), vec![about_origin(0, -4.0 * PI * axis)]);
        assert!((take(&mut scene, &around, is_fine).0 - 0.45).abs() < 1e-3);
        let mut sliding = Turning::new(world, Vec::new());
        let [low, high, _, particle] = [0, 1, 2, 3].map(|vertex| DVec3::from(sliding.world.start[vertex]));
        sliding.world.end[3] = (particle + 0.1 * (high - low)).into();
        assert_eq!(take(&mut scene, &sliding, is_fine).0, 1.0);
    }
}

#[test]
fn a_wheel_that_straight_steps_have_pressed_onto_a_floor_can_spin_there() {
    for (is_fine, height) in [(false, 0.0), (false, 3.0), (true, 0.0), (true, 3.0)] {
        let mut world = wheel(8).placed(|point| point.with_z(height + 1.0)).and(floor(height)).single();
        let mut scene = world.scene();
        for _ in 0..25 {
            world.end[..9].iter_mut().for_each(|point| point[2] -= 2.0);
            world = take(&mut scene, &Turning::new(world, Vec::new()), is_fine).1;
        }
        assert!(world.start[0][2] - height < 1e-4);
        for _ in 0..3 {
            let mut spinning = Turning::new(world.clone(), vec![about_origin(0, 9.0 * DVec3::Z)]);
            spinning.world.end.iter_mut().zip(&world.start).for_each(|(end, start)| end[2] = start[2]);
            let fraction;
            (fraction, world) = take(&mut scene, &spinning, is_fine);
            assert_eq!(fraction, 1.0, "{is_fine}, {height}");
        }
    }
}

/// The tip passes the floor with less to spare than f32 can hold, so some rounded pose would be on it.
#[test]
fn a_safe_step_allows_for_the_rounding_of_a_place_on_an_arc() {
    let turning = |gap: f64| {
        let mut turn = about_origin(0, 2.0 * PI * DVec3::X);
        turn.centre = [0.0, 0.0, 9.0 + gap];
        let tip = World::new(vec![[0.0, -1.0, 9.0]], vec![wgccd::Element::Point(0)]);
        Turning::new(tip.and(floor(8.0)), vec![turn]).single()
    };
    for (gap, is_clear) in [(4e-7, false), (4e-5, true)] {
        let Turning { world, turns } = turning(gap);
        let (mut scene, motion) = (world.scene(), world.motion());
        let step = motion.step(0.0).turns(&turns);
        assert_eq!(scene.first_time(&step).unwrap().time, None);
        let lowest =
            (2490..2510).map(|k| scene.pose_at::<[f32; 3]>(&step, f64::from(k) / 1e4).unwrap()[0][2]);
        assert_eq!(lowest.fold(f32::MAX, f32::min) > 8.0, is_clear);
        assert_eq!(scene.safe_step(&step).unwrap().fraction == 1.0, is_clear);
    }
}
