//! The elementary test of `shaders/narrow/elementary.wgsl` in f64, for the pairs that f32 could not clear.
//! The same error bounds hold with the smaller unit.

use glam::DVec3;

use crate::{Impact, Pair, PairKind, Status, Step};

const U: f64 = f64::EPSILON;
const HEIGHT_ERROR: f64 = 7.25 * U;
const SEPARATION_ERROR: f64 = 10.0 * U;
const HEIGHT_AIM: f64 = 9.0 * U;
const SEPARATION_AIM: f64 = 20.0 * U;
const TOLERANCE: f64 = 48.0 * U;
const TINY: f64 = 1e-200;
const PATIENCE: u32 = 12;
const MAX_ITERATIONS: u32 = 1 << 14;
const SIDES: [(usize, usize); 4] = [(0, 1), (0, 2), (1, 3), (2, 3)];

type Corners = [DVec3; 4];

fn each<T>(value: impl FnMut(usize) -> T) -> [T; 4] {
    std::array::from_fn(value)
}

fn least(values: [f64; 4]) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

fn largest(corners: &Corners) -> f64 {
    -least(corners.map(|corner| -corner.abs().max_element()))
}

struct Nearest {
    place: [f64; 2],
    distance: f64,
    axis: DVec3,
    turn: DVec3,
}

fn nearest(corners: &Corners, velocities: &Corners, is_parallelogram: bool) -> Nearest {
    let clearance =
        |axis: DVec3| if axis == DVec3::ZERO { -4.0 } else { least(corners.map(|c| c.dot(axis))) };
    let inverse = |v: DVec3| 1.0 / v.length_squared().max(TINY);
    let (u, v) = (corners[1] - corners[0], corners[2] - corners[0]);
    let square_to_u = |w: DVec3| w - u * (u.dot(w) * inverse(u));
    let across = square_to_u(square_to_u(v));
    let y = (-corners[0].dot(across) * inverse(across)).clamp(0.0, 1.0);
    let x =
        (-(corners[0] + y * v).dot(u) * inverse(u)).clamp(0.0, if is_parallelogram { 1.0 } else { 1.0 - y });
    let normal = u.cross(across).normalize_or_zero();
    let axis = if clearance(normal) < clearance(-normal) { -normal } else { normal };
    let mut turn = u * (-axis.dot(velocities[1] - velocities[0]) * inverse(u));
    turn -= across * ((axis.dot(velocities[2] - velocities[0]) + turn.dot(v)) * inverse(across));
    let mut best = Nearest { place: [x, y], distance: (corners[0] + x * u + y * v).length(), axis, turn };

    for (index, (from, to)) in SIDES.into_iter().enumerate() {
        let side = corners[to] - corners[from];
        let from_end = corners[to].length_squared() < corners[from].length_squared();
        let (base, origin) = if from_end { (corners[to], 1.0) } else { (corners[from], 0.0) };
        let offset = (-base.dot(side) * inverse(side)).clamp(0.0 - origin, 1.0 - origin);
        let foot = base + side * offset;
        if foot.length() < best.distance {
            let t = origin + offset;
            let far = if is_parallelogram { [[1.0, t], [t, 1.0]] } else { [[1.0 - t, t], [0.0, 1.0]] };
            best.place = [[t, 0.0], [0.0, t], far[0], far[1]][index];
            best.distance = foot.length();
        }
        let on_side = if offset == 0.0 { 0.0 } else { inverse(side) };
        let axis = (foot - side * (foot.dot(side) * on_side)).normalize_or_zero();
        if clearance(axis) > clearance(best.axis) {
            best.axis = axis;
            best.turn = side * (-axis.dot(velocities[to] - velocities[from]) * on_side);
        }
    }
    best.turn = best.turn.clamp(DVec3::splat(-1e30), DVec3::splat(1e30));
    best
}

#[derive(Clone, Copy)]
struct Moment {
    corners: Corners,
    terms: Corners,
    axis: DVec3,
}

fn certified(a: &Moment, b: &Moment, h: f64) -> bool {
    let coefficient_is_positive = |a: &Moment, b: &Moment| {
        let slack = SEPARATION_ERROR * (1.0 + a.axis.abs().dot(b.axis.abs()));
        let required = h * (1.0 + a.axis.dot(b.axis) + slack) + TINY;
        (0..4).all(|k| {
            let error = HEIGHT_ERROR * (a.terms[k].dot(b.axis.abs()) + b.terms[k].dot(a.axis.abs()));
            a.corners[k].dot(b.axis) + b.corners[k].dot(a.axis) > required + error
        })
    };
    coefficient_is_positive(a, a) && coefficient_is_positive(a, b) && coefficient_is_positive(b, b)
}

fn time_to_root(c0: f64, c1: f64, c2: f64) -> f64 {
    let root = (c1 * c1 - 4.0 * c0 * c2).max(0.0).sqrt();
    let (above, below) = if c1 > 0.0 { (c1 + root, -2.0 * c2) } else { (2.0 * c0, root - c1) };
    if below > 0.5 * above { above / below } else { 2.0 }
}

fn polygon(points: Corners, kind: PairKind) -> Corners {
    let [a, b, c, d] = points;
    if kind == PairKind::EdgeEdge { [a - c, b - c, a - d, b - d] } else { [a - b, a - c, a - d, a - d] }
}

/// Settles a pair that f32 reported as `rough`, which has already proved it apart until then.
pub(crate) fn settle(pair: Pair, step: &Step, separation: f64, rough: Impact) -> Option<Impact> {
    let [start, end] =
        [step.start, step.end].map(|pose| polygon(pair.vertices.map(|v| pose.at(v)), pair.kind));
    let size = largest(&start).max(largest(&end));
    let scale = f64::from_bits((0x7fe << 52) - (size.max(separation).max(TINY).to_bits() & (0x7ff << 52)));
    let [start, end] = [start, end].map(|corners| corners.map(|corner| corner * scale));
    let h = separation * scale * (1.0 + 4.0 * U);
    let moment = |time: f64, axis: DVec3| Moment {
        corners: each(|k| start[k] * (1.0 - time) + end[k] * time),
        terms: each(|k| start[k].abs() * (1.0 - time) + end[k].abs() * time),
        axis,
    };
    let velocities = each(|k| end[k] - start[k]);
    let term_rates = each(|k| end[k].abs() - start[k].abs());

    let (mut time, mut boldness, mut lingered) = (rough.time, 1.0, 0);
    for iteration in 1.. {
        let mut now = moment(time, DVec3::ZERO);
        let best = nearest(&now.corners, &velocities, pair.kind == PairKind::EdgeEdge);
        now.axis = best.axis;
        let near = best.distance <= h + TOLERANCE * (size * scale + h);
        lingered += u32::from(near);

        let aimed = |of: &Corners, terms: &Corners, axis: DVec3| {
            each(|k| of[k].dot(axis) - HEIGHT_AIM * terms[k].dot(axis.abs()))
        };
        let room =
            aimed(&now.corners, &now.terms, best.axis).map(|height| height - h * (1.0 + SEPARATION_AIM));
        let rate = aimed(&velocities, &term_rates, best.axis);
        let tilt = aimed(&now.corners, &now.terms, best.turn);
        let bend =
            aimed(&velocities, &term_rates, best.turn).map(|c| c - 0.5 * h * best.turn.length_squared());
        let fixed = least(each(|k| time_to_root(room[k].max(0.0), rate[k], 0.0)));
        let turning = least(each(|k| time_to_root(room[k].max(0.0), rate[k] + tilt[k], bend[k])))
            .min(best.turn.length().recip());
        let turns = turning > fixed && boldness > 0.2;
        let length = if turns { turning } else { fixed } * boldness;
        let until = if time + length >= 1.0 { 1.0 } else { (time + length) * (1.0 - 2.0 * U) };
        let axis = if turns { best.axis + (until - time) * best.turn } else { best.axis };
        let passed = until > time && certified(&now, &moment(until, axis), h);
        if passed && until == 1.0 {
            return None;
        }

        let stuck = least(room) <= 0.0 || (until <= time && boldness == 1.0);
        let landed = time > 0.0 && (length * largest(&velocities) <= 8.0 * U || lingered > PATIENCE);
        let touching = near && (stuck || landed || lingered > 2 * PATIENCE);
        if touching || (stuck && !passed) || iteration == MAX_ITERATIONS {
            let [x, y] = best.place;
            let weights = match pair.kind {
                PairKind::VertexFace => [1.0, (1.0 - x - y).max(0.0), x, y],
                PairKind::EdgeEdge => [1.0 - x, x, 1.0 - y, y],
                PairKind::VertexEdge => [1.0, (1.0 - x - y).max(0.0), x + y, 0.0],
                PairKind::VertexVertex => [1.0, 1.0, 0.0, 0.0],
            };
            return Some(Impact {
                time,
                status: if touching { Status::Contact } else { Status::Unresolved },
                weights: weights.map(|weight| weight as f32),
                normal: if best.axis == DVec3::ZERO { rough.normal } else { best.axis.as_vec3().into() },
                distance: (best.distance / scale) as f32,
            });
        }
        (time, boldness) = if passed { (until, 1.0) } else { (time, 0.5 * boldness) };
    }
    unreachable!("the last iteration returns")
}
