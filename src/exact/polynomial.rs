//! Polynomials in time, with integer coefficients.

use std::array::from_fn;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};

use super::ring::{Ring, Vector};

/// The coefficients, from the constant up. The last is not zero.
#[derive(Clone, Debug)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Self(coefficients)
    }

    /// Four points that move on straight lines.
    pub fn paths(start: &[Vector<BigInt>; 4], end: &[Vector<BigInt>; 4]) -> [Vector<Self>; 4] {
        from_fn(|k| from_fn(|i| Self::new(vec![start[k][i].clone(), &end[k][i] - &start[k][i]])))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn starts_at_zero(&self) -> bool {
        self.0.first().is_none_or(BigInt::is_zero)
    }

    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(power, coefficient)| coefficient * power).collect())
    }

    /// The sign just after the time `numerator / 2^places`. Only the zero polynomial has none.
    pub fn sign_after(&self, numerator: &BigInt, places: usize) -> Sign {
        let mut value = BigInt::ZERO;
        for (lacking, coefficient) in self.0.iter().rev().enumerate() {
            value = value * numerator + (coefficient << (lacking * places));
        }
        if value.is_zero() && !self.is_zero() {
            return self.derivative().sign_after(numerator, places);
        }
        value.sign()
    }

    /// The remainder by a divisor that is not zero, times the positive factor that keeps it whole; and
    /// that factor.
    pub fn remainder(&self, divisor: &Self) -> (Self, BigInt) {
        let (mut rest, mut factor) = (self.0.clone(), BigInt::from(1));
        let Some((leading, lower)) = divisor.0.split_last() else { return (self.clone(), factor) };
        let magnitude = leading.abs();
        while rest.len() > lower.len()
            && let Some(top) = rest.pop()
        {
            let top = if leading.is_negative() { -top } else { top };
            rest.iter_mut().for_each(|coefficient| *coefficient *= &magnitude);
            for (coefficient, term) in rest.iter_mut().rev().zip(lower.iter().rev()) {
                *coefficient -= term * &top;
            }
            factor *= &magnitude;
        }
        (Self::new(rest), factor)
    }

    /// For a divisor of every coefficient.
    pub fn over(self, divisor: &BigInt) -> Self {
        debug_assert!(self.0.iter().all(|coefficient| (coefficient % divisor).is_zero()));
        Self(self.0.into_iter().map(|coefficient| coefficient / divisor).collect())
    }

    fn zip(&self, other: &Self, combine: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        let zero = BigInt::ZERO;
        let term = |power| combine(self.0.get(power).unwrap_or(&zero), other.0.get(power).unwrap_or(&zero));
        Self::new((0..self.0.len().max(other.0.len())).map(term).collect())
    }
}

impl Ring for Polynomial {
    fn whole(value: u8) -> Self {
        Self::new(vec![value.into()])
    }

    fn add(&self, other: &Self) -> Self {
        self.zip(other, Ring::add)
    }

    fn sub(&self, other: &Self) -> Self {
        self.zip(other, Ring::sub)
    }

    fn mul(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate() {
            for (j, b) in other.0.iter().enumerate() {
                product[i + j] += a * b;
            }
        }
        Self::new(product)
    }
}
