//! The distance between two features in one pose.

use glam::DVec3;

use super::certificate::along_line;
use super::nearest::{aimed, approach};
use super::polygon::{Polygon, TOLERANCE, least, weights};
use crate::{Pair, PairKind, Step};

/// A distance is good if its two bounds differ by no more than this share of it.
const GOOD: f64 = 1.0 / (1 << 24) as f64;

pub struct Measured {
    pub distance: f64,
    pub weights: [f64; 4],
    pub normal: [f64; 3],
    /// Whether f64 has proved the pair to be within its separation.
    pub is_within: bool,
    /// Whether it has pinned the distance down.
    pub is_good: bool,
}

/// `None` if the pair is proved to be beyond the separation.
///
/// The usual case is an ordinary gap, well within the separation or well beyond it. So the nearest point
/// is first found without care, and both bounds on the distance are then checked.
#[inline(always)]
pub fn measure(pair: Pair, pose: &Step, separation: f64) -> Option<Measured> {
    let is_parallelogram = pair.kind == PairKind::EdgeEdge;
    let at = |place: usize| pose.start.at(pair.vertices[place]);
    let (a, b, c, d) = (at(0), at(1), at(2), at(3));
    let corners = if is_parallelogram { [a - c, b - c, a - d, b - d] } else { [a - b, a - c, a - d, a - d] };
    let (base, u, v) = (corners[0], corners[1] - corners[0], corners[2] - corners[0]);
    let [x, y] = rough_place(base, u, v, is_parallelogram);
    let point = base + x * u + y * v;
    let distance = point.length();
    let normal = point * distance.recip();
    let terms = corners[0].abs() + corners[1].abs() + corners[2].abs() + corners[3].abs();
    let error = TOLERANCE * (terms.element_sum() + separation);
    let is_above = |height: f64| corners.iter().fold(true, |all, corner| all & (corner.dot(normal) > height));
    if distance > 1e-100 {
        if distance + error < separation && is_above(distance + error - GOOD * distance) {
            let weights = weights(pair.kind, [x, y]);
            return Some(Measured {
                distance,
                weights,
                normal: normal.into(),
                is_within: true,
                is_good: true,
            });
        }
        if is_above(separation + error) {
            return None;
        }
    }
    measure_with_care(pair, pose, separation)
}

/// A place in the polygon that has these two sides from `base`. It is the nearest to the origin, unless the polygon is thin.
#[inline(always)]
fn rough_place(base: DVec3, u: DVec3, v: DVec3, is_parallelogram: bool) -> [f64; 2] {
    let (uu, uv, vv, bu, bv) = (u.dot(u), u.dot(v), v.dot(v), base.dot(u), base.dot(v));
    let unit = |x: f64| {
        let positive = if x > 0.0 { x } else { 0.0 };
        if positive < 1.0 { positive } else { 1.0 }
    };
    let area = uu * vv - uv * uv;
    let (x, y) = ((bv * uv - bu * vv) / area, (bu * uv - bv * uu) / area);
    if is_parallelogram {
        let y = unit(-(bv + unit(x) * uv) / vv);
        [unit(-(bu + y * uv) / uu), y]
    } else if (x >= 0.0) & (y >= 0.0) & (x + y <= 1.0) {
        [x, y]
    } else {
        let far = unit((bu - bv + uu - uv) / (uu - 2.0 * uv + vv));
        let excess = |[x, y]: [f64; 2]| x * (2.0 * bu + x * uu) + y * (2.0 * (bv + x * uv) + y * vv);
        let nearer = |a: [f64; 2], b: [f64; 2]| if excess(b) < excess(a) { b } else { a };
        nearer(nearer([unit(-bu / uu), 0.0], [0.0, unit(-bv / vv)]), [1.0 - far, far])
    }
}

fn measure_with_care(pair: Pair, pose: &Step, separation: f64) -> Option<Measured> {
    let polygon = &Polygon::new(pair, pose, separation);
    let (at, h) = (&polygon.start, polygon.separation);
    let best = approach(polygon, at, &[DVec3::ZERO; 4]);
    let is_within = best.distance + polygon.tolerance < h;
    if !is_within && along_line([at; 2], [best.axis; 2], h) {
        return None;
    }
    let lower = least(aimed(at, best.axis)).max(0.0);
    let is_good = best.distance + polygon.tolerance - lower <= GOOD * best.distance;
    // Across a tiny gap the nearest point is mostly rounding, and a height is not.
    let distance = if best.distance < polygon.tolerance / GOOD && lower > 0.0 && !is_good {
        lower
    } else {
        best.distance
    };
    let normal = if best.axis == DVec3::ZERO { DVec3::Z } else { best.axis };
    Some(Measured {
        distance: distance / polygon.scale,
        weights: weights(polygon.kind, best.place),
        normal: normal.into(),
        is_within,
        is_good,
    })
}
