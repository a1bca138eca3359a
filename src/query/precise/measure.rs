//! The distance between two features in one pose.

use glam::DVec3;

use super::certificate::along_line;
use super::nearest::{aimed, approach};
use super::polygon::{Polygon, least};
use crate::{Pair, Step};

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
    let polygon = Polygon::new(pair, pose, separation);
    let (at, h) = (&polygon.start, polygon.separation);
    let best = approach(&polygon, at, &[DVec3::ZERO; 4]);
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
        weights: polygon.weights(best.place),
        normal: normal.into(),
        is_within,
        is_good,
    })
}
