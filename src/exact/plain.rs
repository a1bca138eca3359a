//! Proves an ordinary contact in interval arithmetic, which spares it the big numbers.

use std::array::from_fn;

use super::Points;
use super::flat::{Flat, Placed, corners};
use super::interval::Interval;
use super::ring::{Ring, Vector};
use crate::PairKind;

/// How far the features may move against each other, relative to the pair's size, between the time
/// that f64 found and the contact. It lets a pair that closes at a thousandth of its speed be plain.
const REACH: f64 = 1e-11;

/// True only if the pair is in contact at or soon after `time`.
pub fn touches_soon(kind: PairKind, start: Points, end: Points, separation: [f64; 3], time: f64) -> bool {
    let [start, end] = [start, end].map(|pose| corners(kind, &pose.map(|point| point.map(Interval::point))));
    let motion: [Vector<Interval>; 4] = from_fn(|k| from_fn(|i| end[k][i].sub(&start[k][i])));
    let during = |time: Interval| from_fn(|k| from_fn(|i| start[k][i].add(&motion[k][i].mul(&time))));
    let largest = |of: &[Vector<Interval>; 4]| {
        of.as_flattened().iter().fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.high.abs()))
    };
    // At time 0 only a contact then will do, so that a pair that starts apart gets a later time.
    let wait = if time == 0.0 { 0.0 } else { REACH * largest(&start).max(largest(&end)) / largest(&motion) };
    let (before, after) = ((time - wait).max(0.0), (time + wait).min(1.0));
    let has_foot_inside =
        |flat: &Placed<Interval>| flat.gram().low > 0.0 && flat.weights(kind).iter().all(|w| w.low >= 0.0);

    let last = during(Interval::point(after));
    let is_within = || {
        let [a, b, c] = separation.map(Interval::point);
        let separation = a.add(&b).add(&c);
        let mut flats = Flat::all(kind).map(|flat| flat.place(&last));
        separation.low > 0.0
            && flats.any(|flat| flat.excess(&separation).high <= 0.0 && has_foot_inside(&flat))
    };
    // The plane passes through the origin, and the foot is in the polygon whenever that may be.
    let passes_through = || {
        let [a, b] = [&during(Interval::point(before)), &last].map(|pose| Flat::PLANE.place(pose).volume());
        (a.low > 0.0 && b.high < 0.0 || a.high < 0.0 && b.low > 0.0)
            && has_foot_inside(&Flat::PLANE.place(&during(Interval { low: before, high: after })))
    };
    is_within() || matches!(kind, PairKind::VertexFace | PairKind::EdgeEdge) && passes_through()
}
