//! The oracle's two kinds of number: exact integers, and floats that know when their sign is certain.

use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive};

/// A ring whose default value is zero.
pub trait Number: Clone + Default {
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
}

impl Number for BigInt {
    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

pub fn difference<T: Number>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    [a[0].minus(&b[0]), a[1].minus(&b[1]), a[2].minus(&b[2])]
}

pub fn dot<T: Number>(a: &[T; 3], b: &[T; 3]) -> T {
    a[0].times(&b[0]).plus(&a[1].times(&b[1])).plus(&a[2].times(&b[2]))
}

pub fn cross<T: Number>(a: &[T; 3], b: &[T; 3]) -> [T; 3] {
    let minor = |i: usize, j: usize| a[i].times(&b[j]).minus(&a[j].times(&b[i]));
    [minor(1, 2), minor(2, 0), minor(0, 1)]
}

pub fn determinant<T: Number>(a: &[T; 3], b: &[T; 3], c: &[T; 3]) -> T {
    dot(a, &cross(b, c))
}

/// A float, with the value that its expression would have if no term cancelled another.
#[derive(Clone, Copy, Default)]
pub struct Rough {
    value: f64,
    size: f64,
}

impl Rough {
    /// No term of ours is rounded 512 times, each time by at most 2⁻⁵³ of it.
    const RELATIVE_ERROR: f64 = 1.0 / (1u64 << 44) as f64;
    /// Covers a product that underflows and is then multiplied by four more inputs.
    const ABSOLUTE_ERROR: f64 = 1e-200;
    const LARGEST_INPUT: f64 = 1e20;

    /// An input that was rounded at most once. One too large for the bounds makes every sign uncertain.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self { value, size: if value.abs() <= Self::LARGEST_INPUT { value.abs() } else { f64::NAN } }
    }

    /// 1 or -1 if the exact value surely has that sign, and otherwise 0.
    #[inline]
    pub fn sure_sign(&self) -> i8 {
        let error = self.size * Self::RELATIVE_ERROR + Self::ABSOLUTE_ERROR;
        i8::from(self.value > error) - i8::from(self.value < -error)
    }
}

impl Number for Rough {
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        Self { value: self.value + other.value, size: self.size + other.size }
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        Self { value: self.value - other.value, size: self.size + other.size }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        Self { value: self.value * other.value, size: self.size * other.size }
    }
}

/// Whether there is a sign that all the values surely have.
#[inline]
pub fn surely_alike(values: &[Rough]) -> bool {
    let sign = values[0].sure_sign();
    sign != 0 && values[1..].iter().all(|value| value.sure_sign() == sign)
}

/// A power of two, in units of which some floats are all integers.
#[derive(Clone, Copy)]
pub struct Unit {
    pub exponent: i64,
}

impl Unit {
    /// The largest such unit that is at most 1.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Self {
        Self { exponent: values.into_iter().map(|value| odd_times_power(value).1).fold(0, i64::min) }
    }

    pub fn count(self, value: f64) -> BigInt {
        let (odd, exponent) = odd_times_power(value);
        BigInt::from(odd) << (exponent - self.exponent)
    }
}

fn odd_times_power(value: f64) -> (i64, i64) {
    assert!(value.is_finite(), "the oracle needs finite numbers");
    if value == 0.0 {
        return (0, 0);
    }
    let (mantissa, exponent, sign) = value.integer_decode();
    let zeros = mantissa.trailing_zeros();
    (i64::from(sign) * (mantissa >> zeros) as i64, i64::from(exponent) + i64::from(zeros))
}

/// Roughly `value × 2^exponent`, even where a factor is out of the range of floats.
pub fn scaled_to_float(value: &BigInt, exponent: i64) -> f64 {
    let dropped = value.bits().saturating_sub(64);
    let exponent = (exponent + dropped as i64).clamp(-2000, 2000) as i32;
    let leading = (value >> dropped).to_f64().expect("64 bits fit in a float");
    leading * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2)
}
