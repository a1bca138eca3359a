//! A sweep over bounding boxes, to skip features that are far apart.

use super::features::{Features, Kind, PairId};
use super::point::Point;

#[derive(Clone, Copy)]
pub struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let mut bounds = Self { low: [f64::INFINITY; 3], high: [f64::NEG_INFINITY; 3] };
        for point in points {
            for (i, coordinate) in point.into_iter().enumerate() {
                bounds.low[i] = bounds.low[i].min(coordinate);
                bounds.high[i] = bounds.high[i].max(coordinate);
            }
        }
        bounds
    }

    /// Rounding is monotonic, so a rounded gap above `reach` is a true gap above it.
    #[inline]
    pub fn within(&self, reach: f64, other: &Self) -> bool {
        let along =
            |i: usize| (self.low[i] - other.high[i] <= reach) & (other.low[i] - self.high[i] <= reach);
        along(0) & along(1) & along(2)
    }
}

/// Calls `visit` once with each item of `first` and each of `second` whose boxes are within `reach`.
pub fn for_each_near<A: Copy, B: Copy>(
    mut first: Vec<(Bounds, A)>,
    mut second: Vec<(Bounds, B)>,
    reach: f64,
    mut visit: impl FnMut(A, B),
) {
    let whole = Bounds::around(second.iter().map(|(bounds, _)| bounds.low));
    let length = |i: usize| whole.high[i] - whole.low[i];
    let axis = (1..3).fold(0, |longest, i| if length(i) > length(longest) { i } else { longest });
    first.sort_unstable_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));
    second.sort_unstable_by(|a, b| a.0.low[axis].total_cmp(&b.0.low[axis]));
    let (mut first, mut second) = (&first[..], &second[..]);
    while let ([a, first_rest @ ..], [b, second_rest @ ..]) = (first, second) {
        if a.0.low[axis] <= b.0.low[axis] {
            scan(&a.0, second, axis, reach, |other| visit(a.1, other));
            first = first_rest;
        } else {
            scan(&b.0, first, axis, reach, |other| visit(other, b.1));
            second = second_rest;
        }
    }
}

fn scan<T: Copy>(bounds: &Bounds, later: &[(Bounds, T)], axis: usize, reach: f64, mut visit: impl FnMut(T)) {
    for (other, item) in later {
        if other.low[axis] - bounds.high[axis] > reach {
            break;
        }
        if bounds.within(reach, other) {
            visit(*item);
        }
    }
}

pub fn boxed<const N: usize>(
    features: &[[u32; N]],
    bounds: impl Fn(&[u32]) -> Bounds,
) -> Vec<(Bounds, [u32; N])> {
    features.iter().map(|feature| (bounds(feature), *feature)).collect()
}

impl Features {
    /// Every pair, in rising order. Their number is quadratic in the scene's size.
    pub fn pairs(&self) -> Vec<PairId> {
        self.pairs_near(|_| Bounds::around([[0.0; 3]]), 0.0)
    }

    /// The pairs whose features' boxes are within `reach`, in rising order.
    pub(super) fn pairs_near(&self, bounds: impl Fn(&[u32]) -> Bounds + Copy, reach: f64) -> Vec<PairId> {
        let mut pairs = Vec::new();
        let mut add = |kind, vertices| {
            let pair = PairId { kind, vertices };
            if !pair.shares_a_vertex() {
                pairs.push(pair);
            }
        };
        let vertices = boxed::<1>(self.vertices.as_chunks().0, bounds);
        let points = boxed::<1>(self.points.as_chunks().0, bounds);
        let edges = boxed(&self.edges, bounds);
        for_each_near(vertices, boxed(&self.faces, bounds), reach, |[v], [a, b, c]| {
            add(Kind::VertexFace, [v, a, b, c]);
        });
        for_each_near(edges.clone(), edges, reach, |[a, b], [c, d]| {
            if a < c {
                add(Kind::EdgeEdge, [a, b, c, d]);
            }
        });
        for_each_near(points.clone(), boxed(&self.segments, bounds), reach, |[v], [a, b]| {
            add(Kind::VertexEdge, [v, a, b, b]);
        });
        for &[v, a, b] in
            self.folds.iter().filter(|fold| bounds(&fold[..1]).within(reach, &bounds(&fold[1..])))
        {
            add(Kind::VertexEdge, [v, a, b, b]);
        }
        for_each_near(points.clone(), points, reach, |[a], [b]| {
            if a < b {
                add(Kind::VertexVertex, [a, b, b, b]);
            }
        });
        pairs.sort_unstable();
        pairs
    }
}
