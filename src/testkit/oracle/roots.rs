//! The first root of a polynomial at which some others are positive.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};

use super::number::{Unit, scaled_to_float};
use super::polynomial::{first_half, second_half, sign_at, sign_changes, unshared_simple_roots};

/// Bisection never isolates a multiple root or one that a condition shares. Dividing those out is costly,
/// so it waits until this many halvings have not settled a window.
const HALVINGS_BEFORE_DIVIDING: u64 = 8;

/// An exact time, between two floats that are equal or adjacent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bracket {
    /// The latest float that is not after the time.
    pub lower: f64,
    /// The earliest float that is not before the time.
    pub upper: f64,
}

impl Bracket {
    pub fn exactly(time: f64) -> Self {
        Self { lower: time, upper: time }
    }

    /// Whether the exact time is strictly before `time`.
    pub fn is_before(self, time: f64) -> bool {
        self.lower < time
    }

    /// The earlier of two times.
    pub fn min(self, other: Self) -> Self {
        Self { lower: self.lower.min(other.lower), upper: self.upper.min(other.upper) }
    }
}

/// The first time in `(0, 1]` at which `terms` is zero and every condition is positive. A polynomial that
/// is zero throughout has no first root.
pub fn first_root(terms: Vec<BigInt>, conditions: Vec<Vec<BigInt>>) -> Option<Bracket> {
    if terms.iter().all(Zero::is_zero) {
        return None;
    }
    let whole = Window { index: BigInt::ZERO, depth: 0, terms, conditions };
    let at_end = whole.ends_on_root().then_some(Bracket::exactly(1.0));
    whole.first_inside().or(at_end)
}

/// The times from `index` to `index + 1`, in units of `2^-depth`, and the polynomials over them.
struct Window {
    index: BigInt,
    depth: u64,
    terms: Vec<BigInt>,
    conditions: Vec<Vec<BigInt>>,
}

impl Window {
    fn ends_on_root(&self) -> bool {
        self.terms.last().is_some_and(Zero::is_zero)
            && self.conditions.iter().all(|terms| terms.last().is_some_and(Signed::is_positive))
    }

    fn half(&self, offset: u8, restrict: fn(&[BigInt]) -> Vec<BigInt>) -> Self {
        Self {
            index: &self.index * 2 + offset,
            depth: self.depth + 1,
            terms: restrict(&self.terms),
            conditions: self.conditions.iter().map(|terms| restrict(terms)).collect(),
        }
    }

    fn first_inside(self) -> Option<Bracket> {
        // A stack of windows, each with whether its end is a root that is still to be reported.
        let mut pending = vec![(self, false)];
        while let Some((mut window, root_at_end)) = pending.pop() {
            let changes = sign_changes(&window.terms);
            if changes == 0 || window.conditions.iter().any(|terms| !terms.iter().any(Signed::is_positive)) {
                if root_at_end {
                    return Some(window.bracket_end());
                }
                continue;
            }
            window.conditions.retain(|terms| terms.iter().any(Signed::is_negative));
            if changes == 1 && window.conditions.is_empty() {
                return Some(window.bracket_only_root());
            }
            if window.depth == HALVINGS_BEFORE_DIVIDING {
                window.terms = unshared_simple_roots(&window.terms, &window.conditions);
            }
            let first = window.half(0, first_half);
            let root_in_middle = first.ends_on_root();
            pending.push((window.half(1, second_half), root_at_end));
            pending.push((first, root_in_middle));
        }
        None
    }

    /// How far `time` is past the window's start and short of its end, in a common unit.
    fn locate(&self, time: f64) -> (BigInt, BigInt) {
        let unit = Unit::of([time]);
        let elapsed = (unit.count(time) << self.depth) - (&self.index << -unit.exponent);
        let remaining = unit.count(1.0) - &elapsed;
        (elapsed, remaining)
    }

    fn rough_time(&self, fraction: f64) -> f64 {
        let exponent = -(self.depth as i64);
        scaled_to_float(&self.index, exponent) + fraction * scaled_to_float(&BigInt::from(1), exponent)
    }

    fn bracket_end(&self) -> Bracket {
        bracket(self.rough_time(1.0), |time| BigInt::ZERO.cmp(&self.locate(time).1))
    }

    fn bracket_only_root(&self) -> Bracket {
        let before = self.terms.iter().map(BigInt::sign).find(|&sign| sign != Sign::NoSign);
        bracket(self.rough_time(self.guess_root(before == Some(Sign::Plus))), |time| {
            let (elapsed, remaining) = self.locate(time);
            if !elapsed.is_positive() {
                return Ordering::Less;
            }
            if !remaining.is_positive() {
                return Ordering::Greater;
            }
            match sign_at(&self.terms, &elapsed, &remaining) {
                Sign::NoSign => Ordering::Equal,
                sign if Some(sign) == before => Ordering::Less,
                _ => Ordering::Greater,
            }
        })
    }

    fn guess_root(&self, starts_positive: bool) -> f64 {
        let bits = self.terms.iter().map(BigInt::bits).fold(0, u64::max) as i64;
        let terms: Vec<f64> = self.terms.iter().map(|term| scaled_to_float(term, -bits)).collect();
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..60 {
            let middle = (low + high) / 2.0;
            let ratio = middle / (1.0 - middle);
            let value = terms.iter().rev().fold(0.0, |sum, term| sum * ratio + term);
            *if (value > 0.0) == starts_positive { &mut low } else { &mut high } = middle;
        }
        low
    }
}

/// Brackets a time in `(0, 1)`, given how any float compares with it. The guess only affects the speed.
fn bracket(guess: f64, compare: impl Fn(f64) -> Ordering) -> Bracket {
    // Positive floats are ordered as their bits are.
    let (mut lower, mut upper) = (0, 1f64.to_bits());
    let (mut probe, mut stride) = (guess.to_bits(), 1u64);
    while upper - lower > 1 {
        if probe <= lower || probe >= upper {
            probe = lower.midpoint(upper);
        }
        match compare(f64::from_bits(probe)) {
            Ordering::Equal => return Bracket::exactly(f64::from_bits(probe)),
            Ordering::Less => (lower, probe) = (probe, probe.saturating_add(stride)),
            Ordering::Greater => (upper, probe) = (probe, probe.saturating_sub(stride)),
        }
        stride = stride.saturating_mul(4);
    }
    Bracket { lower: f64::from_bits(lower), upper: f64::from_bits(upper) }
}
