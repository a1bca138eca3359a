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

/// The usual pair has an ordinary gap, well within its separation or well beyond it. So the nearest points are first
/// found without care, for a batch of pairs of one kind, in a loop that is vectorised. Both bounds on each distance are then checked.
pub struct Batch {
    /// Each number has a column.
    places: [Column; 2],
    normals: [Column; 3],
    distances: Column,
    /// The least height of a corner along the normal, and the magnitudes that its rounding scales with.
    heights: Column,
    terms: Column,
}

type Column = [f64; Batch::SIZE];

impl Batch {
    pub const SIZE: usize = 32;

    /// Of up to [`SIZE`](Self::SIZE) pairs.
    pub fn new(kind: PairKind, pairs: impl Iterator<Item = [u32; 4]>, pose: &Step) -> Self {
        let mut points = [[[0.0; Self::SIZE]; 3]; 4];
        for (row, vertices) in (0..Self::SIZE).zip(pairs) {
            for ([x, y, z], vertex) in points.iter_mut().zip(vertices) {
                [x[row], y[row], z[row]] = pose.start.at(vertex).into();
            }
        }
        if kind == PairKind::EdgeEdge { Self::of::<true>(&points) } else { Self::of::<false>(&points) }
    }

    fn of<const IS_PARALLELOGRAM: bool>(points: &[[Column; 3]; 4]) -> Self {
        let operands = operands(if IS_PARALLELOGRAM { PairKind::EdgeEdge } else { PairKind::VertexFace });
        let zero = [0.0; Self::SIZE];
        let mut batch =
            Self { places: [zero; 2], normals: [zero; 3], distances: zero, heights: zero, terms: zero };
        for row in 0..Self::SIZE {
            let at = |[x, y, z]: &[Column; 3]| DVec3::new(x[row], y[row], z[row]);
            let corner = |k: usize| at(&points[operands[k].0]) - at(&points[operands[k].1]);
            let (base, second, third, fourth) = (corner(0), corner(1), corner(2), corner(3));
            let (u, v) = (second - base, third - base);
            let [x, y] = rough_place(base, u, v, IS_PARALLELOGRAM);
            let point = base + x * u + y * v;
            let distance = point.length();
            let normal = point * distance.recip();
            let lower = |height: f64, corner: DVec3| {
                if corner.dot(normal) < height { corner.dot(normal) } else { height }
            };
            batch.heights[row] = lower(lower(lower(base.dot(normal), second), third), fourth);
            batch.terms[row] = (base.abs() + second.abs() + third.abs() + fourth.abs()).element_sum();
            (batch.places[0][row], batch.places[1][row], batch.distances[row]) = (x, y, distance);
            [batch.normals[0][row], batch.normals[1][row], batch.normals[2][row]] = normal.into();
        }
        batch
    }

    #[inline(always)]
    pub fn judge(&self, row: usize, kind: PairKind, separation: f64) -> Verdict {
        let (distance, height) = (self.distances[row], self.heights[row]);
        let error = TOLERANCE * (self.terms[row] + separation);
        if distance <= 1e-100 {
            // Underflow could leave the normal far from unit.
            Verdict::Doubtful
        } else if distance + error < separation && distance + error - height <= GOOD * distance {
            let weights = weights(kind, [self.places[0][row], self.places[1][row]]);
            let normal = [self.normals[0][row], self.normals[1][row], self.normals[2][row]];
            Verdict::Within(Measured { distance, weights, normal, is_within: true, is_good: true })
        } else if height > separation + error {
            Verdict::Beyond
        } else {
            Verdict::Doubtful
        }
    }
}

pub enum Verdict {
    Within(Measured),
    Beyond,
    /// It is left to [`measure_with_care`].
    Doubtful,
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
    } else {
        let far = unit((bu - bv + uu - uv) / (uu - 2.0 * uv + vv));
        let excess = |[x, y]: [f64; 2]| x * (2.0 * bu + x * uu) + y * (2.0 * (bv + x * uv) + y * vv);
        let nearer = |a: [f64; 2], b: [f64; 2]| if excess(b) < excess(a) { b } else { a };
        let on_side = nearer(nearer([unit(-bu / uu), 0.0], [0.0, unit(-bv / vv)]), [1.0 - far, far]);
        if (x >= 0.0) & (y >= 0.0) & (x + y <= 1.0) { [x, y] } else { on_side }
    }
}

/// `None` if the pair is proved to be beyond the separation.
pub fn measure_with_care(pair: Pair, pose: &Step, separation: f64) -> Option<Measured> {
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
