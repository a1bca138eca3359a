//! The distance between two features in one pose.

use glam::DVec3;

use super::certificate::along_line;
use super::nearest::{aimed, approach};
use super::polygon::{Polygon, TOLERANCE, least, operands, weights};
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
pub fn measure(pair: Pair, pose: &Step, separation: f64) -> Option<Measured> {
    plainly_within(pair, pose, separation)
        .or_else(|| measure_with_care(&Polygon::new(pair, pose, separation)))
}

/// The usual case, in a fifth of the time: an ordinary gap, well within the separation. The point is
/// found without care, and both bounds on the distance are then checked.
fn plainly_within(pair: Pair, pose: &Step, separation: f64) -> Option<Measured> {
    let points = pair.vertices.map(|vertex| pose.start.at(vertex));
    let corners = operands(pair.kind).map(|(first, second)| points[first] - points[second]);
    let (base, u, v) = (corners[0], corners[1] - corners[0], corners[2] - corners[0]);
    let (uu, uv, vv, bu, bv) = (u.dot(u), u.dot(v), v.dot(v), base.dot(u), base.dot(v));
    let unit = |x: f64| if x > 0.0 { if x < 1.0 { x } else { 1.0 } } else { 0.0 };
    let [x, y] = [bv * uv - bu * vv, bu * uv - bv * uu].map(|above| above / (uu * vv - uv * uv));
    let [x, y] = if pair.kind == PairKind::EdgeEdge {
        let y = unit(-(bv + unit(x) * uv) / vv);
        [unit(-(bu + y * uv) / uu), y]
    } else if x >= 0.0 && y >= 0.0 && x + y <= 1.0 {
        [x, y]
    } else {
        let far = unit((bu - bv + uu - uv) / (uu - 2.0 * uv + vv));
        let excess = |[x, y]: [f64; 2]| x * (2.0 * bu + x * uu) + y * (2.0 * (bv + x * uv) + y * vv);
        let nearer = |a: [f64; 2], b: [f64; 2]| if excess(b) < excess(a) { b } else { a };
        nearer(nearer([unit(-bu / uu), 0.0], [0.0, unit(-bv / vv)]), [1.0 - far, far])
    };
    let point = base + x * u + y * v;
    let distance = point.length();
    let normal = point * distance.recip();
    let error =
        TOLERANCE * (corners.iter().map(|corner| corner.abs().element_sum()).sum::<f64>() + separation);
    let is_good = corners.iter().all(|corner| distance + error - corner.dot(normal) <= GOOD * distance);
    (is_good && distance > 1e-100 && distance + error < separation).then(|| Measured {
        distance,
        weights: weights(pair.kind, [x, y]),
        normal: normal.into(),
        is_within: true,
        is_good,
    })
}

fn measure_with_care(polygon: &Polygon) -> Option<Measured> {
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
