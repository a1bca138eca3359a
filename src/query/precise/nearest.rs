//! The polygon's point nearest to the origin, and the axis that best separates the two. Any axis is sound.

use glam::DVec3;

use super::polygon::{Corners, Moment, Polygon, SIDES, TINY, U, each, least};
use crate::PairKind;

/// Proposals aim a little wide of the error bounds, so that they pass.
pub const HEIGHT_AIM: f64 = 9.0 * U;
const SEPARATION_AIM: f64 = 20.0 * U;

pub struct Nearest {
    pub place: [f64; 2],
    pub distance: f64,
    pub axis: DVec3,
    pub turn: DVec3,
    /// The side that is nearest, in [`SIDES`].
    pub side: usize,
}

/// Each corner's height along an axis, less what a proposal leaves for rounding.
pub fn aimed(at: &Moment, axis: DVec3) -> [f64; 4] {
    each(|k| at.corners[k].dot(axis) - HEIGHT_AIM * at.terms[k].dot(axis.abs()))
}

/// How far each corner is beyond the separation along an axis.
pub fn room_along(polygon: &Polygon, at: &Moment, axis: DVec3) -> [f64; 4] {
    aimed(at, axis).map(|height| height - polygon.separation * (1.0 + SEPARATION_AIM))
}

/// The nearest point, with a coordinate axis if that has far more room than its own.
pub fn approach(polygon: &Polygon, at: &Moment, velocities: &Corners) -> Nearest {
    let mut best = nearest(&at.corners, velocities, polygon.kind == PairKind::EdgeEdge);
    let mut most = 2.0 * least(room_along(polygon, at, best.axis)).max(0.0);
    if most < best.distance - polygon.separation {
        for axis in DVec3::AXES.map(|axis| axis * at.corners[0].dot(axis).signum()) {
            let room = least(room_along(polygon, at, axis));
            if room > most {
                (most, best.axis, best.turn) = (room, axis, DVec3::ZERO);
            }
        }
    }
    best
}

/// The corners must be of about unit size.
pub fn nearest(corners: &Corners, velocities: &Corners, is_parallelogram: bool) -> Nearest {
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
    let mut best =
        Nearest { place: [x, y], distance: (corners[0] + x * u + y * v).length(), axis, turn, side: 0 };
    let mut side_distance = f64::INFINITY;

    for (index, (from, to)) in SIDES.into_iter().enumerate() {
        let side = corners[to] - corners[from];
        let from_end = corners[to].length_squared() < corners[from].length_squared();
        let (base, origin) = if from_end { (corners[to], 1.0) } else { (corners[from], 0.0) };
        let offset = (-base.dot(side) * inverse(side)).clamp(0.0 - origin, 1.0 - origin);
        let foot = base + side * offset;
        if foot.length() < side_distance {
            (side_distance, best.side) = (foot.length(), index);
        }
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
