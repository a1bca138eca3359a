//! Where a precise safe step stops a pair. A pair that keeps one cushion all the way limits nothing,
//! so it can slide. Any other is stopped while it still has several, as in `shaders/query/stopping.wgsl`.

use glam::DVec3;

use super::advance::advance;
use super::nearest::{HEIGHT_AIM, approach, room_along};
use super::polygon::{Corners, Polygon, TINY, U, each, least, operands};
use crate::layout::{CUSHION_OF_POSITION, CUSHION_OF_SIZE, LEAST_CUSHION_DIVISOR, STOPPING_CUSHIONS};
use crate::{Impact, Pair, Step};

/// Of the result of `start + fraction * (end - start)`, and of the way that it went.
pub const DRIFT_OF_RESULT: f64 = 1.5;
const DRIFT_OF_WAY: f64 = 3.0;

/// A pair with the slack that rounding the step's result gives it, and the parts of its cushion.
#[derive(Clone, Copy)]
struct Cushioned {
    polygon: Polygon,
    safe: Polygon,
    of_positions: [Corners; 2],
    floor: f64,
}

impl Cushioned {
    /// The part of a cushion that grows with the pair's size, which every pair must keep.
    const THIN: f64 = CUSHION_OF_SIZE as f64 * U;

    fn new(pair: Pair, step: &Step, separation: f64) -> Self {
        let (polygon, unit) = (Polygon::new(pair, step, separation), step.end.unit());
        let at_corners = |of_vertex: &dyn Fn(DVec3, DVec3) -> [DVec3; 2]| -> [Corners; 2] {
            let vertices = pair.vertices.map(|vertex| of_vertex(step.start.at(vertex), step.end.at(vertex)));
            [0, 1].map(|end| {
                operands(pair.kind)
                    .map(|(a, b)| (vertices[a][end] + vertices[b][end]) * (unit * polygon.scale))
            })
        };
        let of_positions = at_corners(&|start, end| {
            [start, end].map(|at| at.abs() * if start == end { 0.0 } else { CUSHION_OF_POSITION.into() })
        });
        let floor = unit * polygon.size / f64::from(LEAST_CUSHION_DIVISOR);
        Self { polygon, safe: polygon.loosened(at_corners(&drift)), of_positions, floor }
    }

    /// With so many cushions at each end.
    fn with(&self, of_size: f64, shares: [f64; 2]) -> Polygon {
        let terms = [self.polygon.start.terms, self.polygon.end.terms];
        let cushion = |end: usize, k: usize| self.of_positions[end][k] + terms[end][k] * of_size + self.floor;
        self.safe.loosened([0, 1].map(|end| each(|k| cushion(end, k) * shares[end])))
    }
}

/// The lesser separation of a pair that a precise step only keeps from coming closer, as in
/// `shaders/narrow/no_closer.wgsl`.
pub fn separation_kept(pair: Pair, step: &Step, separation: f64) -> Option<f64> {
    if !step.no_closer || !step.is_precise() {
        return None;
    }
    let touching = Cushioned::new(pair, step, 0.0);
    let (Polygon { start, scale, .. }, loose) = (touching.polygon, touching.with(Cushioned::THIN, [1.0; 2]));
    let axis = approach(&touching.polygon, &start, &[DVec3::ZERO; 4]).axis;
    let [first, last] =
        [loose.start, loose.end].map(|at| -least(at.terms.map(|terms| -HEIGHT_AIM * terms.dot(axis.abs()))));
    let less = |margin: f64| {
        (least(start.corners.map(|corner| corner.dot(axis))) - margin) * (1.0 - 32.0 * U) / scale
    };
    (less(first) <= separation).then(|| less(2.0 * first.max(last)).max(0.0))
}

/// `rough` is where f32 stopped the pair, with all its cushions.
pub fn stop(pair: Pair, step: &Step, separation: f64, rough: Impact) -> Option<Impact> {
    let margins = Cushioned::new(pair, step, separation);
    let (Cushioned { polygon, safe, .. }, unit) = (margins, step.end.unit());
    let with = |of_size: f64, shares: [f64; 2]| margins.with(of_size, shares);
    // A later step may move any vertex, or slide one across the pair. In f32 that rounds by far more than
    // this test does, so the cushions that a pair stops with are thicker than the one that it must keep.
    let thin = Cushioned::THIN;
    let thick = thin.max(f64::from(CUSHION_OF_POSITION) * unit);

    let rates = polygon.rates().corners;
    let best = approach(&safe, &safe.start, &rates);
    let room_of = |of: Polygon| room_along(&of, &of.start, best.axis);
    let (room, cushioned) = (room_of(safe), room_of(with(thin, [1.0; 2])));
    let count = |cushioned: [f64; 4]| least(each(|k| room[k] / (room[k] - cushioned[k]).max(TINY)));
    // A pair that starts with less than a cushion may go on if it gains the rest.
    let last = advance(&with(thin, [(0.5 * count(cushioned) - 0.5).clamp(0.0, 1.0), 1.0]), rough)?;

    let ([x, y], all) = (best.place, f64::from(STOPPING_CUSHIONS));
    let velocity = rates[0] * (1.0 - x - y) + rates[1] * x + rates[2] * y;
    // One that slides or parts at first is not held for a contact that comes later.
    let is_pressed = count(room_of(with(thick, [1.0; 2]))) <= 2.0 * all;
    if is_pressed && -4.0 * last.time * velocity.dot(best.axis) <= least(cushioned) {
        return Some(last);
    }
    Some(advance(&with(thick, [all; 2]), rough).filter(|first| first.time < last.time).unwrap_or(last))
}

/// How far a vertex can round away from its line at each end, in units of rounding.
pub fn drift(start: DVec3, end: DVec3) -> [DVec3; 2] {
    let way = DRIFT_OF_WAY * (end - start).abs();
    [DRIFT_OF_RESULT * start.abs(), DRIFT_OF_RESULT * end.abs() + way]
        .map(|drift| DVec3::select(start.cmpeq(end), DVec3::ZERO, drift))
}
