//! From floats to integers, and from their ratios back to floats.

use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive};

use super::ring::Vector;

/// The multiples of `2^-places`.
pub struct Grid {
    places: i64,
}

/// An odd number or zero, and the power of two that multiplies it.
fn split(value: f64) -> (i64, i64) {
    let (mantissa, exponent, sign) = value.integer_decode();
    if mantissa == 0 {
        return (0, 0);
    }
    let zeros = mantissa.trailing_zeros();
    (i64::from(sign) * (mantissa >> zeros) as i64, i64::from(exponent) + i64::from(zeros))
}

impl Grid {
    pub fn holding<'a>(values: impl IntoIterator<Item = &'a f64>) -> Self {
        Self { places: values.into_iter().map(|&value| -split(value).1).fold(0, i64::max) }
    }

    pub fn denominator(&self) -> BigInt {
        BigInt::from(1) << self.places
    }

    /// For a value that the grid holds.
    pub fn numerator(&self, value: f64) -> BigInt {
        let (odd, exponent) = split(value);
        BigInt::from(odd) << (exponent + self.places)
    }

    pub fn points<const N: usize>(&self, points: [[f64; 3]; N]) -> [Vector<BigInt>; N] {
        points.map(|point| point.map(|value| self.numerator(value)))
    }

    pub fn sum<const N: usize>(&self, values: [f64; N]) -> BigInt {
        values.into_iter().map(|value| self.numerator(value)).sum()
    }
}

/// Within two units in the last place, however long the integers are.
pub fn ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let leading = |value: &BigInt| {
        let dropped = value.bits().saturating_sub(100);
        ((value >> dropped).to_f64().unwrap_or(f64::NAN), dropped as i64)
    };
    let ((top, raised), (bottom, lowered)) = (leading(numerator), leading(denominator));
    // The power alone may be out of range when the result is not.
    let exponent = (raised - lowered).clamp(-2000, 2000);
    let power = |exponent: i64| f64::from_bits(((1023 + exponent) as u64) << 52);
    top / bottom * power(exponent / 2) * power(exponent - exponent / 2)
}
