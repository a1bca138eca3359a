//! The differences between the points of two features fill a polygon, and the pair's distance is the
//! origin's from it. The nearest point is the foot of the origin on a flat: the polygon's plane, the
//! line of a side, or a corner. Cramer's rule on the normal equations gives each foot with no division.

use std::array::from_fn;

use super::ring::{Ring, Vector, between, cross, dot, length_squared};
use crate::PairKind;

/// The first feature less the second. Kinds with fewer than four corners leave the last unused.
pub fn corners<T: Ring>(kind: PairKind, points: &[Vector<T>; 4]) -> [Vector<T>; 4] {
    let operands = match kind {
        PairKind::EdgeEdge => [(0, 2), (1, 2), (0, 3), (1, 3)],
        _ => [(0, 1), (0, 2), (0, 3), (0, 3)],
    };
    operands.map(|(first, second)| between(&points[second], &points[first]))
}

/// A point, line or plane, by the corners that span it.
#[derive(Clone, Copy)]
pub struct Flat(&'static [usize]);

impl Flat {
    pub const PLANE: Self = Self(&[0, 1, 2]);

    pub fn all(kind: PairKind) -> impl Iterator<Item = Self> {
        let spans: &[&[usize]] = match kind {
            PairKind::VertexFace => &[&[0, 1, 2], &[0, 1], &[0, 2], &[1, 2], &[0], &[1], &[2]],
            PairKind::EdgeEdge => &[&[0, 1, 2], &[0, 1], &[0, 2], &[1, 3], &[2, 3], &[0], &[1], &[2], &[3]],
            PairKind::VertexEdge => &[&[0, 1], &[0], &[1]],
            PairKind::VertexVertex | PairKind::VertexPlane => &[&[0]],
        };
        spans.iter().copied().map(Self)
    }

    pub fn place<T: Ring>(self, corners: &[Vector<T>; 4]) -> Placed<'_, T> {
        let base = &corners[self.0[0]];
        let edges = self.0[1..].iter().map(|&corner| between(base, &corners[corner])).collect();
        Placed { flat: self, base, edges }
    }
}

/// A flat with coordinates.
pub struct Placed<'a, T> {
    flat: Flat,
    base: &'a Vector<T>,
    edges: Vec<Vector<T>>,
}

impl<T: Ring> Placed<'_, T> {
    /// The Gram determinant of the edges, which is zero if they span nothing. It is the denominator of
    /// the squared distance, the shares and the weights.
    pub fn gram(&self) -> T {
        match &self.edges[..] {
            [u, v] => length_squared(&cross(u, v)),
            [u] => length_squared(u),
            _ => T::whole(1),
        }
    }

    /// For a plane, the signed volume that its edges span with the origin; otherwise zero.
    pub fn volume(&self) -> T {
        match &self.edges[..] {
            [u, v] => dot(self.base, &cross(u, v)),
            _ => T::whole(0),
        }
    }

    pub fn is_plane(&self) -> bool {
        self.edges.len() == 2
    }

    pub fn squared_distance(&self) -> T {
        match &self.edges[..] {
            [_, _] => self.volume().square(),
            [u] => length_squared(&cross(self.base, u)),
            _ => length_squared(self.base),
        }
    }

    /// Positive if the flat is beyond the separation.
    pub fn excess(&self, separation: &T) -> T {
        self.squared_distance().sub(&separation.square().mul(&self.gram()))
    }

    /// The foot, as a combination of the polygon's corners.
    pub fn shares(&self) -> [T; 4] {
        let zero = T::whole(0);
        let along = match &self.edges[..] {
            [u, v] => {
                let normal = cross(u, v);
                vec![dot(&cross(v, self.base), &normal), dot(&cross(self.base, u), &normal)]
            }
            [u] => vec![zero.sub(&dot(self.base, u))],
            _ => Vec::new(),
        };
        let mut shares = from_fn(|_| zero.clone());
        shares[self.flat.0[0]] = along.iter().fold(self.gram(), |rest, share| rest.sub(share));
        for (&corner, share) in self.flat.0[1..].iter().zip(along) {
            shares[corner] = share;
        }
        shares
    }

    /// The foot's weight for each of the pair's vertices. It is in the polygon if none is negative.
    pub fn weights(&self, kind: PairKind) -> [T; 4] {
        let [a, b, c, d] = self.shares();
        match kind {
            PairKind::EdgeEdge => [a.add(&c), b.add(&d), a.add(&b), c.add(&d)],
            _ => [self.gram(), a, b, c],
        }
    }
}
