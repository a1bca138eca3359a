//! Finds the vertices that are within a distance of each other, by halving space.

use glam::DVec3;

use super::groups::{Groups, Links};

/// Vertices closer than this share of a typical edge differ only by how they were rounded.
pub(crate) const COINCIDENT: f64 = 1e-4;
/// Up to this many pairs are tested one by one.
const FEW_PAIRS: usize = 64;

/// The groups that chains of steps no longer than `distance` make of these vertices.
pub(crate) fn within(positions: &[[f64; 3]], mut vertices: Vec<u32>, distance: f64) -> Groups {
    let mut search = Search { positions, distance, links: Links::new(positions.len()) };
    search.among(&mut vertices);
    search.links.groups()
}

struct Search<'a> {
    positions: &'a [[f64; 3]],
    distance: f64,
    links: Links,
}

impl Search<'_> {
    fn at(&self, vertex: u32) -> DVec3 {
        self.positions[vertex as usize].into()
    }

    /// The first test keeps a square that underflows from passing for 0.
    fn is_short(&self, offset: DVec3) -> bool {
        offset.abs().max_element() <= self.distance && offset.length() <= self.distance
    }

    fn bounds(&self, vertices: &[u32]) -> [DVec3; 2] {
        let points = vertices.iter().map(|&vertex| self.at(vertex));
        points.fold([DVec3::INFINITY, DVec3::NEG_INFINITY], |[low, high], point| {
            [low.min(point), high.max(point)]
        })
    }

    fn halves<'v>(&self, vertices: &'v mut [u32], [low, high]: [DVec3; 2]) -> (&'v mut [u32], &'v mut [u32]) {
        let (axis, middle) = ((high - low).max_position(), vertices.len() / 2);
        vertices.select_nth_unstable_by(middle, |&a, &b| self.at(a)[axis].total_cmp(&self.at(b)[axis]));
        vertices.split_at_mut(middle)
    }

    fn near(&self, vertices: &[u32], [low, high]: [DVec3; 2]) -> Vec<u32> {
        let is_near = |&vertex: &u32| self.is_short(self.at(vertex) - self.at(vertex).max(low).min(high));
        vertices.iter().copied().filter(is_near).collect()
    }

    fn test_each(&mut self, ones: &[u32], others: &[u32]) {
        for &one in ones {
            for &other in others {
                if self.is_short(self.at(one) - self.at(other)) {
                    self.links.join(one, other);
                }
            }
        }
    }

    fn among(&mut self, vertices: &mut [u32]) {
        if vertices.len().saturating_pow(2) <= FEW_PAIRS {
            return self.test_each(vertices, vertices);
        }
        let bounds = self.bounds(vertices);
        if self.is_short(bounds[1] - bounds[0]) {
            return self.links.join_all(vertices);
        }
        let (left, right) = self.halves(vertices, bounds);
        self.among(left);
        self.among(right);
        self.between(left, right);
    }

    fn between(&mut self, ones: &[u32], others: &[u32]) {
        let mut ones = self.near(ones, self.bounds(others));
        if ones.is_empty() {
            return;
        }
        let mut others = self.near(others, self.bounds(&ones));
        if ones.len().saturating_mul(others.len()) <= FEW_PAIRS {
            return self.test_each(&ones, &others);
        }
        if ones.len() < others.len() {
            std::mem::swap(&mut ones, &mut others);
        }
        let (bounds, [low, high]) = (self.bounds(&ones), self.bounds(&others));
        if self.is_short((bounds[1] - low).max(high - bounds[0])) {
            return self.links.join_all(&[ones, others].concat());
        }
        let (left, right) = self.halves(&mut ones, bounds);
        self.between(left, &others);
        self.between(right, &others);
    }
}
