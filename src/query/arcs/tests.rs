//! The test on arcs against rotations in 400-bit fixed point.

use glam::DVec3;
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive, Zero};

use super::advance::Arcs;
use super::offset::Offset;
use super::turning::{Turning, U};
use crate::PairKind;
use crate::testkit::random::Random;

const BITS: i32 = 400;

type Vector = [BigInt; 3];

fn fixed(value: f64) -> BigInt {
    BigInt::from_f64(value * 2f64.powi(BITS)).unwrap()
}

fn float(value: &BigInt) -> f64 {
    value.to_f64().unwrap() * 2f64.powi(-BITS)
}

fn times(a: &BigInt, b: &BigInt) -> BigInt {
    (a * b) >> BITS
}

fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| times(&a[i], &b[j]) - times(&a[j], &b[i]))
}

/// By the series of a small part of the angle, doubled again and again.
fn sin_cos(angle: &BigInt) -> [BigInt; 2] {
    const HALVINGS: usize = 24;
    let (small, mut term, mut sums) = (angle >> HALVINGS, fixed(1.0), [BigInt::zero(), BigInt::zero()]);
    for power in 0..30usize {
        sums[1 - power % 2] += if power % 4 < 2 { term.clone() } else { -&term };
        term = times(&term, &small) / (power + 1);
    }
    (0..HALVINGS).fold(sums, |[sin, cos], _| [2 * times(&sin, &cos), times(&cos, &cos) - times(&sin, &sin)])
}

/// The path that `Turn` describes, about the origin.
fn true_place([start, end]: [DVec3; 2], rotation: DVec3, time: f64) -> Vector {
    let [start, end, rotation] = [start, end, rotation].map(|vector| vector.to_array().map(fixed));
    let angle = rotation.iter().map(|part| part * part).sum::<BigInt>().sqrt();
    let axis = rotation.map(|part| (part << BITS) / &angle);
    let ahead = cross(&axis, &start);
    let inward = cross(&axis, &ahead);
    let turned = |time: f64| {
        let [sin, cos] = sin_cos(&times(&angle, &fixed(time)));
        [0, 1, 2].map(|k| &start[k] + times(&sin, &ahead[k]) + times(&(fixed(1.0) - &cos), &inward[k]))
    };
    let (now, whole) = (turned(time), turned(1.0));
    [0, 1, 2].map(|k| &now[k] + times(&fixed(time), &(&end[k] - &whole[k])))
}

/// A vertex's ends, and a rotation from a billionth of a radian to the most that is allowed.
fn random_path(random: &mut Random, least_power: f64) -> ([DVec3; 2], DVec3) {
    let rotation = DVec3::from(random.point(1.0)).normalize() * 10f64.powf(random.range(least_power, 3.2));
    ([random.point(1.0).into(), random.point(1.0).into()], rotation)
}

/// The one thing that the bound takes on trust.
#[test]
fn this_platforms_sine_and_cosine_are_within_four_units() {
    let random = &mut Random::new(1);
    for case in 0..600 {
        // Near multiples of a right angle, a careless reduction loses every digit.
        let angle = if case < 520 {
            f64::from(case + 1) * std::f64::consts::FRAC_PI_2
        } else {
            random.range(0.0, 9.0)
        };
        let found: [f64; 2] = angle.sin_cos().into();
        for (found, exact) in found.into_iter().zip(sin_cos(&fixed(angle))) {
            assert!(float(&(fixed(found) - exact)).abs() <= 4.0 * U * found.abs(), "{angle}");
        }
    }
}

#[test]
fn a_place_on_an_arc_is_within_its_error() {
    let (random, still) = (&mut Random::new(2), Turning::default());
    let mut beyond_the_straight_error = 0;
    for _ in 0..400 {
        let ((ends, rotation), time) = (random_path(random, -9.0), random.unit().powi(3));
        let turning = Turning::new(DVec3::ZERO, rotation);
        let offset = Offset::new([ends, [DVec3::ZERO; 2]], [&turning, &still], false);
        let found = offset.at(time, [turning.detour(time)[0], still.detour(time)[0]]);
        let exact = true_place(ends, rotation, time);
        let off = DVec3::from([0, 1, 2].map(|k| float(&(fixed(found[k]) - &exact[k])).abs()));
        assert!(off.cmple(offset.error(time)).all(), "{ends:?} {rotation} {time}");
        beyond_the_straight_error += usize::from(off.cmpgt(offset.without_arc_error().error(time)).any());
    }
    assert!(beyond_the_straight_error > 0);
}

#[test]
fn without_the_error_of_the_arc_a_time_is_late() {
    let (random, still) = (&mut Random::new(3), Turning::default());
    let mut late = [0; 2];
    for _ in 0..200 {
        let ((ends, rotation), time) = (random_path(random, 2.0), random.range(0.5, 0.9));
        let (turning, from) = (Turning::new(DVec3::ZERO, rotation), time - 1e-3 / rotation.length());
        // A wall that the vertex has reached by `time`.
        let [before, at] = [from, time].map(|time| true_place(ends, rotation, time).map(|part| float(&part)));
        let x = if at[0] > before[0] { at[0].next_down() } else { at[0].next_up() };
        let wall =
            [(-1.0, -1.0), (1.0, -1.0), (0.0, 1.0)].map(|(y, z)| [DVec3::new(x, at[1] + y, at[2] + z); 2]);
        let arcs = Arcs::new(
            PairKind::VertexFace,
            [ends, wall[0], wall[1], wall[2]],
            [&turning, &still],
            false,
            0.0,
        );
        let mut careless = arcs;
        careless.offsets = arcs.offsets.map(Offset::without_arc_error);
        for (late, arcs) in late.iter_mut().zip([arcs, careless]) {
            *late += usize::from(arcs.advance([from, 1.0]).is_none_or(|impact| impact.time > time));
        }
    }
    assert!(late[0] == 0 && late[1] > 0, "{late:?}");
}

#[test]
fn no_height_bends_more_than_its_bound() {
    let random = &mut Random::new(4);
    let mut closest = 0f64;
    for case in 0..2000 {
        let mut point = |reach: f64| DVec3::from(random.point(reach));
        let rotations = [point(6.0), point(6.0) * f64::from(case % 2), point(6.0), DVec3::ZERO];
        let of_one_body = case % 5 == 0;
        let first = Turning::new(point(1.0), rotations[0]);
        let second = if of_one_body { first } else { Turning::new(point(1.0), rotations[1]) };
        let offset =
            Offset::new([[point(1.0), point(1.0)], [point(1.0), point(1.0)]], [&first, &second], of_one_body);
        let (axis, frame) = (point(1.0).normalize(), rotations[random.below(4)]);
        let height = |time: f64| {
            let turned = glam::DQuat::from_scaled_axis(frame * time) * axis;
            offset.at(time, [first.detour(time)[0], second.detour(time)[0]]).dot(turned)
        };
        let (time, step) = (random.range(0.01, 0.99), 1e-3);
        let bend = (height(time - step) - 2.0 * height(time) + height(time + step)).abs() / (step * step);
        closest = closest.max(bend / offset.bend(axis, frame));
    }
    assert!((0.9..=1.0).contains(&closest), "{closest}");
}

#[test]
fn without_the_bend_a_vertex_that_leaves_a_wall_and_comes_round_is_missed() {
    let (turning, still) = (Turning::new(DVec3::ZERO, std::f64::consts::TAU * DVec3::Z), Turning::default());
    let [a, b, c] = [(-9.0, -9.0), (9.0, -9.0), (0.0, 9.0)].map(|(x, z)| [DVec3::new(x, -0.5, z); 2]);
    let arcs = Arcs::new(PairKind::VertexFace, [[DVec3::X; 2], a, b, c], [&turning, &still], false, 0.0);
    let (time, exact) = (arcs.advance([0.0, 1.0]).unwrap().time, 7.0 / 12.0);
    assert!((exact - 1e-11..exact).contains(&time), "{time}");
    assert_eq!(Arcs { offsets: arcs.offsets.map(Offset::without_bend), ..arcs }.advance([0.0, 1.0]), None);
}
