//! Vectors over any kind of number, so that each formula is written once.

use std::array::from_fn;

use num_bigint::BigInt;

/// Integers, polynomials in time, or intervals.
pub trait Ring: Clone {
    fn whole(value: u8) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;

    fn square(&self) -> Self {
        self.mul(self)
    }
}

impl Ring for BigInt {
    fn whole(value: u8) -> Self {
        value.into()
    }

    fn add(&self, other: &Self) -> Self {
        self + other
    }

    fn sub(&self, other: &Self) -> Self {
        self - other
    }

    fn mul(&self, other: &Self) -> Self {
        self * other
    }
}

pub type Vector<T> = [T; 3];

pub fn between<T: Ring>(from: &Vector<T>, to: &Vector<T>) -> Vector<T> {
    from_fn(|i| to[i].sub(&from[i]))
}

pub fn dot<T: Ring>(a: &Vector<T>, b: &Vector<T>) -> T {
    a[0].mul(&b[0]).add(&a[1].mul(&b[1])).add(&a[2].mul(&b[2]))
}

pub fn cross<T: Ring>(a: &Vector<T>, b: &Vector<T>) -> Vector<T> {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i].mul(&b[j]).sub(&a[j].mul(&b[i])))
}

pub fn length_squared<T: Ring>(vector: &Vector<T>) -> T {
    dot(vector, vector)
}
