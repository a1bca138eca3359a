//! Polynomials over a window of time, as the coefficients of `(1 − t)^(n − i) t^i`.
//!
//! In this basis a product is a convolution, the end coefficients are the values at the window's ends,
//! and the coefficients' sign changes bound the roots inside the window (Descartes' rule).

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::number::Number;

/// A squared volume has degree 6.
const MOST_TERMS: usize = 7;

/// Sums need operands of one degree.
#[derive(Clone, Default)]
pub struct Polynomial<T> {
    storage: [T; MOST_TERMS],
    degree: usize,
}

impl<T: Number> Polynomial<T> {
    #[inline]
    pub fn line(start: T, end: T) -> Self {
        let mut line = Self { degree: 1, ..Self::default() };
        line.storage[0] = start;
        line.storage[1] = end;
        line
    }

    #[inline]
    pub fn terms(&self) -> &[T] {
        &self.storage[..=self.degree]
    }

    #[inline]
    fn termwise(&self, other: &Self, combine: impl Fn(&T, &T) -> T) -> Self {
        debug_assert_eq!(self.degree, other.degree);
        let mut result = Self { degree: self.degree, ..Self::default() };
        for i in 0..self.degree + 1 {
            result.storage[i] = combine(&self.storage[i], &other.storage[i]);
        }
        result
    }
}

impl<T: Number> Number for Polynomial<T> {
    fn plus(&self, other: &Self) -> Self {
        self.termwise(other, T::plus)
    }

    fn minus(&self, other: &Self) -> Self {
        self.termwise(other, T::minus)
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self { degree: self.degree + other.degree, ..Self::default() };
        for i in 0..self.degree + 1 {
            for j in 0..other.degree + 1 {
                let term = self.storage[i].times(&other.storage[j]);
                product.storage[i + j] =
                    if i == 0 || j == other.degree { term } else { product.storage[i + j].plus(&term) };
            }
        }
        product
    }
}

pub fn sign_changes(terms: &[BigInt]) -> usize {
    let signs = || terms.iter().map(BigInt::sign).filter(|&sign| sign != Sign::NoSign);
    signs().zip(signs().skip(1)).filter(|(a, b)| a != b).count()
}

/// A positive multiple of the polynomial, over the first half of its window.
pub fn first_half(terms: &[BigInt]) -> Vec<BigInt> {
    let mut half = terms.to_vec();
    let degree = half.len() - 1;
    for pass in 0..degree {
        for i in 1..=degree - pass {
            let (before, rest) = half.split_at_mut(i);
            rest[0] += &before[i - 1];
        }
    }
    for (i, term) in half.iter_mut().enumerate() {
        *term <<= degree - i;
    }
    half
}

/// A positive multiple of the polynomial, over the second half of its window.
pub fn second_half(terms: &[BigInt]) -> Vec<BigInt> {
    let mut half = first_half(&terms.iter().rev().cloned().collect::<Vec<_>>());
    half.reverse();
    half
}

/// The sign at `t = elapsed / (elapsed + remaining)`.
pub fn sign_at(terms: &[BigInt], elapsed: &BigInt, remaining: &BigInt) -> Sign {
    let (mut sum, mut power) = (terms[0].clone(), BigInt::from(1));
    for term in &terms[1..] {
        power *= elapsed;
        sum = sum * remaining + term * &power;
    }
    sum.sign()
}

/// A polynomial with a simple root wherever, inside the window, `terms` is zero and none of `others` is.
///
/// The terms are read as an ordinary polynomial in `t / (1 − t)`. None of the polynomials may be zero.
pub fn unshared_simple_roots(terms: &[BigInt], others: &[Vec<BigInt>]) -> Vec<BigInt> {
    let mut result = trimmed(terms.to_vec());
    let derivative: Vec<BigInt> = result.iter().enumerate().skip(1).map(|(i, term)| term * i).collect();
    for other in std::iter::once(&derivative).chain(others) {
        let common = common_factor(result.clone(), trimmed(other.clone()));
        if common.len() > 1 {
            result = pseudo_divide(&result, &common).0;
        }
    }
    result
}

fn trimmed(mut terms: Vec<BigInt>) -> Vec<BigInt> {
    while terms.last().is_some_and(Zero::is_zero) {
        terms.pop();
    }
    terms
}

/// Quotient and remainder, after multiplying by the divisor's leading term once per term of the quotient.
fn pseudo_divide(dividend: &[BigInt], divisor: &[BigInt]) -> (Vec<BigInt>, Vec<BigInt>) {
    let (leading, lower) = divisor.split_last().expect("the divisor is not zero");
    let mut remainder = dividend.to_vec();
    let mut quotient = vec![BigInt::ZERO; dividend.len() - lower.len()];
    for place in (0..quotient.len()).rev() {
        let top = remainder.pop().expect("one term per place");
        remainder.iter_mut().chain(&mut quotient).for_each(|term| *term *= leading);
        for (term, factor) in remainder[place..].iter_mut().zip(lower) {
            *term -= factor * &top;
        }
        quotient[place] = top;
    }
    (quotient, trimmed(remainder))
}

/// A multiple of the greatest common divisor, by Collins' reduced remainder sequence.
fn common_factor(a: Vec<BigInt>, b: Vec<BigInt>) -> Vec<BigInt> {
    let (mut a, mut b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let mut surplus = BigInt::from(1);
    while let Some(leading) = b.last() {
        let remainder = pseudo_divide(&a, &b).1.into_iter().map(|term| term / &surplus).collect();
        surplus = leading.pow((a.len() - b.len() + 1) as u32);
        (a, b) = (b, remainder);
    }
    a
}
