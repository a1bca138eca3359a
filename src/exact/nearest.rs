//! The nearest points of a pair in one pose.

use std::array::from_fn;

use glam::DVec3;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::flat::{Flat, corners};
use super::integers::ratio;
use super::ring::{Ring, Vector, between, cross};
use crate::PairKind;

/// As in a [`Contact`](crate::Contact). Each value is within a few units of its own last place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    pub distance: f64,
    pub weights: [f64; 4],
    pub normal: [f64; 3],
}

pub struct Nearest {
    kind: PairKind,
    corners: [Vector<BigInt>; 4],
    flat: Flat,
    squared_distance: BigInt,
    gram: BigInt,
}

impl Nearest {
    pub fn of(kind: PairKind, pose: &[Vector<BigInt>; 4]) -> Self {
        let corners = corners(kind, pose);
        let foot_inside = |flat: Flat| {
            let placed = flat.place(&corners);
            let gram = placed.gram();
            (gram.is_positive() && !placed.weights(kind).iter().any(BigInt::is_negative))
                .then(|| (flat, placed.squared_distance(), gram))
        };
        let (flat, squared_distance, gram) = Flat::all(kind)
            .filter_map(foot_inside)
            .min_by(|(_, a, under_a), (_, b, under_b)| (a * under_b).cmp(&(b * under_a)))
            .expect("a corner is its own foot");
        Self { kind, corners, flat, squared_distance, gram }
    }

    pub fn is_within(&self, separation: &BigInt) -> bool {
        self.squared_distance <= separation.square() * &self.gram
    }

    /// For coordinates that are over `denominator`.
    pub fn measure(&self, denominator: &BigInt) -> Measure {
        let placed = self.flat.place(&self.corners);
        let shares = placed.shares();
        let foot = from_fn(|i| shares.iter().zip(&self.corners).map(|(share, at)| share * &at[i]).sum());
        let (distance, normal) = match shrunk(&foot) {
            Some((foot, size)) => {
                (foot.length() * ratio(&size, &(&self.gram * denominator)), foot.normalize())
            }
            None => (0.0, self.across()),
        };
        let weights = placed.weights(self.kind).map(|weight| ratio(&weight, &self.gram));
        Measure { distance, weights, normal: normal.into() }
    }

    /// A unit vector square to both features, for a pair that touches.
    fn across(&self) -> DVec3 {
        let [u, v] = [1, 2].map(|corner| between(&self.corners[0], &self.corners[corner]));
        match (shrunk(&cross(&u, &v)), shrunk(&u).or_else(|| shrunk(&v))) {
            (Some((normal, _)), _) => normal.normalize(),
            (None, Some((edge, _))) => edge.normalize().any_orthonormal_vector(),
            (None, None) => DVec3::Z,
        }
    }
}

/// A vector that is not zero, over the magnitude of its largest component, and that magnitude.
fn shrunk(vector: &Vector<BigInt>) -> Option<(DVec3, BigInt)> {
    let size = vector.iter().map(BigInt::abs).max().filter(|size| !size.is_zero())?;
    Some((vector.each_ref().map(|component| ratio(component, &size)).into(), size))
}
