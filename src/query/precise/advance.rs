//! Conservative advancement. Steps are proposed without care, and then certified.

use glam::DVec3;

use super::certificate::{along_curve, along_line};
use super::nearest::{Nearest, aimed, approach, room_along};
use super::polygon::{Moment, Polygon, SIDES, U, each, largest, least, weights};
use crate::{Impact, Pair, Status, Step};

const PATIENCE: u32 = 12;
const MAX_ITERATIONS: u32 = 1 << 14;
/// A pair that takes more iterations than this is probably turning.
const STRAIGHT_ITERATIONS: u32 = 8;

/// Settles a pair that f32 reported as `rough`, which has already proved it apart until then.
pub fn settle(pair: Pair, step: &Step, separation: f64, rough: Impact) -> Option<Impact> {
    advance(&Polygon::new(pair, step, separation), rough)
}

pub fn advance(polygon: &Polygon, rough: Impact) -> Option<Impact> {
    let (h, rates) = (polygon.separation, polygon.rates());
    let (mut time, mut boldness, mut lingered, mut stride) = (rough.time, 1.0, 0, 1.0);
    for iteration in 1.. {
        let now = polygon.at(time);
        let best = approach(polygon, &now, &rates.corners);
        let near = best.distance <= h + polygon.tolerance;
        lingered += u32::from(near);

        let room = room_along(polygon, &now, best.axis);
        let (rate, tilt) = (aimed(&rates, best.axis), aimed(&now, best.turn));
        let bend = aimed(&rates, best.turn).map(|c| c - 0.5 * h * best.turn.length_squared());
        let fixed = least(each(|k| time_to_root(room[k].max(0.0), rate[k], 0.0)));
        let turning = least(each(|k| time_to_root(room[k].max(0.0), rate[k] + tilt[k], bend[k])))
            .min(best.turn.length().recip());
        let turns = turning > fixed && boldness > 0.2;
        let length = if turns { turning } else { fixed } * boldness;
        let until = if time + length >= 1.0 { 1.0 } else { (time + length) * (1.0 - 2.0 * U) };
        let axis = if turns { best.axis + (until - time) * best.turn } else { best.axis };
        let passed = until > time && along_line([&now, &polygon.at(until)], [best.axis, axis], h);
        if passed && until == 1.0 {
            return None;
        }
        let further = (time + stride).min(1.0);
        if iteration > STRAIGHT_ITERATIONS && iteration < MAX_ITERATIONS && further > until.max(time) {
            let leapt = leaps(polygon, &now, &best, further);
            stride *= if leapt { 2.0 } else { 0.25 };
            if leapt && further == 1.0 {
                return None;
            } else if leapt {
                (time, boldness) = (further, 1.0);
                continue;
            }
        } else {
            stride = (2.0 * stride).min(1.0);
        }

        let stuck = least(room) <= 0.0 || (until <= time && boldness == 1.0);
        let landed = time > 0.0 && (length * largest(&rates.corners) <= 8.0 * U || lingered > PATIENCE);
        let touching = near && (stuck || landed || lingered > 2 * PATIENCE);
        if touching || (stuck && !passed) || iteration == MAX_ITERATIONS {
            return Some(Impact {
                time,
                status: if touching { Status::Contact } else { Status::Unresolved },
                weights: weights(polygon.kind, best.place).map(|weight| weight as f32),
                normal: if best.axis == DVec3::ZERO { rough.normal } else { best.axis.as_vec3().into() },
                distance: (best.distance / polygon.scale) as f32,
            });
        }
        (time, boldness) = if passed { (until, 1.0) } else { (time, 0.5 * boldness) };
    }
    unreachable!("the last iteration returns")
}

/// Whether an axis that turns with the polygon's plane, or with its nearest side, keeps it apart until then.
fn leaps(polygon: &Polygon, now: &Moment, best: &Nearest, until: f64) -> bool {
    let then = polygon.at(until);
    let side = |(from, to): (usize, usize)| [now, &then].map(|at| at.corners[to] - at.corners[from]);
    let passes = |u: [DVec3; 2], v: [DVec3; 2]| {
        let axes = [u[0].cross(v[0]), 0.5 * (u[0].cross(v[1]) + u[1].cross(v[0])), u[1].cross(v[1])];
        let factor = axes[0].length_recip().copysign(axes[0].dot(now.corners[SIDES[best.side].0]));
        factor.abs() < 1e100 && along_curve([now, &then], axes.map(|axis| axis * factor), polygon.separation)
    };
    let (along, base) = (side(SIDES[best.side]), SIDES[best.side].0);
    let across = [(now, along[0]), (&then, along[1])]
        .map(|(at, along)| at.corners[base].cross(along).normalize_or_zero() / along.length().max(1e-50));
    passes(side(SIDES[0]), side(SIDES[1])) || passes(along, across)
}

pub fn time_to_root(c0: f64, c1: f64, c2: f64) -> f64 {
    let root = (c1 * c1 - 4.0 * c0 * c2).max(0.0).sqrt();
    let (above, below) = if c1 > 0.0 { (c1 + root, -2.0 * c2) } else { (2.0 * c0, root - c1) };
    if below > 0.5 * above { above / below } else { 2.0 }
}
