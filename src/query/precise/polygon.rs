//! One feature less the other: a moving triangle or parallelogram, as in `shaders/narrow/polygon.wgsl`.

use glam::DVec3;

use crate::{Pair, PairKind, Step};

pub const U: f64 = f64::EPSILON;
pub const TINY: f64 = 1e-200;
pub const HEIGHT_ERROR: f64 = 7.25 * U;
pub const TOLERANCE: f64 = 48.0 * U;
const SLACK_REACH: f64 = 2.25;
pub const SIDES: [(usize, usize); 4] = [(0, 1), (0, 2), (1, 3), (2, 3)];

pub type Corners = [DVec3; 4];

pub fn each<T>(value: impl FnMut(usize) -> T) -> [T; 4] {
    std::array::from_fn(value)
}

pub fn least(values: [f64; 4]) -> f64 {
    values.into_iter().fold(f64::INFINITY, f64::min)
}

pub fn largest(corners: &Corners) -> f64 {
    -least(corners.map(|corner| -corner.abs().max_element()))
}

/// For each corner, the place among a pair's vertices of the one from each feature.
#[inline]
pub fn operands(kind: PairKind) -> [(usize, usize); 4] {
    if kind == PairKind::EdgeEdge {
        [(0, 2), (1, 2), (0, 3), (1, 3)]
    } else {
        [(0, 1), (0, 2), (0, 3), (0, 3)]
    }
}

/// The polygon at one time, with the magnitudes that its rounding scales with.
#[derive(Clone, Copy)]
pub struct Moment {
    pub corners: Corners,
    pub terms: Corners,
}

/// All lengths are multiplied by `scale`, a power of two.
#[derive(Clone, Copy)]
pub struct Polygon {
    pub kind: PairKind,
    pub start: Moment,
    pub end: Moment,
    /// Rounded up.
    pub separation: f64,
    pub size: f64,
    /// How far beyond its separation the pair may be reported.
    pub tolerance: f64,
    pub scale: f64,
}

impl Polygon {
    pub fn new(pair: Pair, step: &Step, separation: f64) -> Self {
        let [start, end] = [step.start, step.end].map(|pose| {
            let points = pair.vertices.map(|vertex| pose.at(vertex));
            operands(pair.kind).map(|(first, second)| points[first] - points[second])
        });
        let size = largest(&start).max(largest(&end));
        let scale =
            f64::from_bits((0x7fe << 52) - (size.max(separation).max(TINY).to_bits() & (0x7ff << 52)));
        let [start, end] = [start, end].map(|corners| {
            let corners = corners.map(|corner| corner * scale);
            Moment { corners, terms: corners.map(DVec3::abs) }
        });
        let (size, separation) = (size * scale, separation * scale * (1.0 + 4.0 * U));
        Self {
            kind: pair.kind,
            start,
            end,
            separation,
            size,
            tolerance: TOLERANCE * (size + separation),
            scale,
        }
    }

    /// The same with this much slack at its corners, already scaled.
    pub fn loosened(mut self, [start, end]: [Corners; 2]) -> Self {
        for (moment, slack) in [(&mut self.start, start), (&mut self.end, end)] {
            moment.terms = each(|k| moment.terms[k] + slack[k] / HEIGHT_ERROR);
        }
        self.tolerance += SLACK_REACH * largest(&start).max(largest(&end));
        self
    }

    pub fn at(&self, time: f64) -> Moment {
        let blend = |start: &Corners, end: &Corners| each(|k| start[k] * (1.0 - time) + end[k] * time);
        Moment {
            corners: blend(&self.start.corners, &self.end.corners),
            terms: blend(&self.start.terms, &self.end.terms),
        }
    }

    /// The change of corners and terms over the whole step.
    pub fn rates(&self) -> Moment {
        let Self { start, end, .. } = self;
        Moment {
            corners: each(|k| end.corners[k] - start.corners[k]),
            terms: each(|k| end.terms[k] - start.terms[k]),
        }
    }
}

/// The barycentric coordinates of the point at this place.
#[inline]
pub fn weights(kind: PairKind, [x, y]: [f64; 2]) -> [f64; 4] {
    match kind {
        PairKind::VertexFace => [1.0, (1.0 - x - y).max(0.0), x, y],
        PairKind::EdgeEdge => [1.0 - x, x, 1.0 - y, y],
        PairKind::VertexEdge => [1.0, (1.0 - x - y).max(0.0), x + y, 0.0],
        PairKind::VertexVertex | PairKind::VertexPlane => [1.0, 1.0, 0.0, 0.0],
    }
}
