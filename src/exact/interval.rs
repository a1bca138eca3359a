//! Intervals of f64. A rounded result is within one float of the true one, also when it underflows or
//! overflows, so each operation moves its ends outward by one float.

use super::ring::Ring;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    const ZERO: Self = Self::point(0.0);

    pub const fn point(value: f64) -> Self {
        Self { low: value, high: value }
    }

    fn outward(low: f64, high: f64) -> Self {
        Self { low: low.next_down(), high: high.next_up() }
    }
}

// Zero stays exact, since the weight of a vertex that plays no part must be seen not to be negative.
impl Ring for Interval {
    fn whole(value: u8) -> Self {
        Self::point(value.into())
    }

    fn add(&self, other: &Self) -> Self {
        if *other == Self::ZERO { *self } else { Self::outward(self.low + other.low, self.high + other.high) }
    }

    fn sub(&self, other: &Self) -> Self {
        self.add(&Self { low: -other.high, high: -other.low })
    }

    fn mul(&self, other: &Self) -> Self {
        if *self == Self::ZERO || *other == Self::ZERO {
            return Self::ZERO;
        }
        // Zero times an infinite end is NaN, which `min` and `max` pass over for the other products.
        let [a, b] = [self.low * other.low, self.low * other.high];
        let [c, d] = [self.high * other.low, self.high * other.high];
        Self::outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}
