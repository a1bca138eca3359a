//! The first contact of a pair with rational coordinates.

use std::array::from_fn;

use num_bigint::BigInt;
use num_traits::Zero;

use super::flat::{Flat, corners};
use super::integers::Grid;
use super::nearest::{Measure, Nearest};
use super::polynomial::Polynomial;
use super::ring::Vector;
use super::sturm::{Root, roots};
use crate::{Impact, PairKind, Status};

/// A pair in motion. Its coordinates and its separation are all over one positive denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub kind: PairKind,
    pub start: [Vector<BigInt>; 4],
    pub end: [Vector<BigInt>; 4],
    pub separation: BigInt,
    pub denominator: BigInt,
}

impl Sweep {
    /// 0 for a pair that starts in contact, and otherwise the latest f64 before its first contact.
    ///
    /// At a first contact after 0, the nearest point is strictly inside the polygon, a side or a corner,
    /// whose flat is then exactly at the separation. That flat cannot be there throughout, for its foot
    /// was inside a moment earlier too. So the time is a root of its excess.
    pub fn first_time(&self) -> Option<f64> {
        if Nearest::of(self.kind, &self.start).is_within(&self.separation) {
            return Some(0.0);
        }
        let corners = corners(self.kind, &Polynomial::paths(&self.start, &self.end));
        let separation = Polynomial::new(vec![self.separation.clone()]);
        let first_on = |flat: Flat| {
            let flat = flat.place(&corners);
            // The same roots at half the degree.
            let is_square = flat.is_plane() && self.separation.is_zero();
            let excess = if is_square { flat.volume() } else { flat.excess(&separation) };
            let has_foot_inside = |root: &Root| {
                flat.weights(self.kind).iter().rev().all(|weight| root.sign_of(weight).is_ge())
                    && root.sign_of(&flat.gram()).is_gt()
            };
            roots(&excess).find(has_foot_inside).map(|root| root.time())
        };
        Flat::all(self.kind).filter_map(first_on).reduce(f64::min)
    }

    pub fn impact_at(&self, time: f64) -> Impact {
        let ticks = Grid::holding([&time]);
        let (gone, all) = (ticks.numerator(time), ticks.denominator());
        let left = &all - &gone;
        let pose = from_fn(|k| from_fn(|i| &self.start[k][i] * &left + &self.end[k][i] * &gone));
        let Measure { distance, weights, normal } =
            Nearest::of(self.kind, &pose).measure(&(all * &self.denominator));
        Impact {
            time,
            status: Status::Contact,
            weights: weights.map(|weight| weight as f32),
            normal: normal.map(|component| component as f32),
            distance: distance as f32,
        }
    }

    /// From the fractions of the 24 coordinates, as numerators and denominators that are not zero.
    #[cfg(feature = "testkit")]
    pub fn of_fractions(kind: PairKind, fractions: &[[BigInt; 2]], separation: f64) -> Self {
        let grid = Grid::holding([&separation]);
        let mut common = BigInt::from(1);
        for [_, denominator] in fractions {
            if !(&common % denominator).is_zero() {
                common *= BigInt::from(denominator.magnitude().clone());
            }
        }
        let denominator = &common * grid.denominator();
        let whole = |[above, below]: &[BigInt; 2]| above * (&denominator / below);
        let [start, end] =
            [0, 12].map(|first| from_fn(|k| from_fn(|i| whole(&fractions[first + 3 * k + i]))));
        Self { kind, start, end, separation: grid.numerator(separation) * common, denominator }
    }
}
