//! Where a safe step stops a pair on arcs. As on straight lines, a pair that keeps one cushion limits nothing,
//! so it can slide, and any other is stopped while it still has several.

use glam::{DVec3, Vec3};

use super::advance::Arcs;
use super::drift::Drift;
use super::turning::U;
use crate::Impact;
use crate::layout::{CUSHION_OF_SIZE, LEAST_CUSHION_DIVISOR, STOPPING_CUSHIONS};
use crate::query::precise::{each, largest, least};

/// A cushion, in drifts. One of them is lost to this step's rounding, and the next step needs the other.
const CUSHION: f64 = 2.0;
/// The drifts that a pair must keep.
pub const KEPT: f64 = 1.0 + CUSHION;

/// `None` if the pair keeps its cushion throughout the window. Otherwise it may be stopped before the window.
pub fn stop(arcs: &Arcs, drift: Drift, unit: f64, window: [f64; 2]) -> Option<Impact> {
    let start = arcs.at(0.0);
    let best = Arcs { drift, ..*arcs }.nearest(&start);
    let (room, first_drift) = (least(arcs.room(&start, best.axis, 0.0)), drift.along(best.axis, 0.0, 0.0));
    // A pair that starts with less than a cushion may go on if it gains the rest.
    let share = (0.5 + 0.5 * room / first_drift.max(f64::MIN_POSITIVE)).clamp(1.0, KEPT);
    let last = Arcs { drift: drift.times([share, KEPT]), ..*arcs }.advance(window)?;

    // The next step may be a straight one, whose own rounding goes by the pair's size.
    let (then, normal, all) =
        (arcs.at(last.time), Vec3::from(last.normal).abs().as_dvec3(), f64::from(STOPPING_CUSHIONS));
    let of_corner = |k: usize| {
        (f64::from(CUSHION_OF_SIZE) * unit * then.corners[k].abs() + arcs.offsets[k].error(1.0)).dot(normal)
    };
    let of_size =
        -least(each(|k| -of_corner(k))) + unit * largest(&then.corners) / f64::from(LEAST_CUSHION_DIVISOR);
    let drifts = 1.0 + all * CUSHION;
    let cushioned =
        Arcs { separation: arcs.separation + all * of_size, drift: drift.times([drifts; 2]), ..*arcs };

    let ([x, y], [a, b, c, _]) = (best.place, start.velocities);
    let velocity: DVec3 = a * (1.0 - x - y) + b * x + c * y;
    let is_pressed = room <= 2.0 * (all * of_size + drifts * first_drift);
    // One that slides or parts at first is not held for a contact that comes later.
    if last.time == 0.0
        || is_pressed && -4.0 * last.time * velocity.dot(best.axis) <= room - KEPT * first_drift
    {
        return Some(last);
    }
    Some(cushioned.advance([0.0, last.time]).unwrap_or(last))
}

/// The separation of a pair that is only kept from coming closer: what it starts with, less enough to slide.
pub fn separation_kept(arcs: &Arcs, drift: Drift) -> f64 {
    let (touching, start) = (Arcs { separation: 0.0, ..*arcs }, arcs.at(0.0));
    let axis = touching.nearest(&start).axis;
    // Between two features that both turn, the axis turns too.
    let any_way = if arcs.turnings.iter().all(|turning| turning.turns()) { DVec3::ONE } else { axis.abs() };
    let drifts = drift.along(any_way, 0.0, 0.0).max(drift.along(any_way, 1.0, 1.0));
    let errors = [start.errors, arcs.at(1.0).errors]
        .as_flattened()
        .iter()
        .map(|error| error.dot(any_way))
        .fold(0.0, f64::max);
    let give = 2.0 * (KEPT * drifts + 2.0 * errors);
    (least(touching.room(&start, axis, give)) * (1.0 - 128.0 * U)).clamp(0.0, arcs.separation)
}
