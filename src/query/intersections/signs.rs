//! The exact signs of areas and volumes, for any coordinates that a scene accepts.

use glam::DVec3;
use robust::{Coord, Coord3D, orient2d, orient3d};

/// A coordinate this large is a multiple of 2⁻²⁵², so no product of three differences, nor an error
/// bound on one, underflows in `robust`. Every f32 is, and `MAX_COORDINATE` rules out an overflow.
const LEAST_ORDINARY: f64 = 1e-60;

fn are_ordinary(coordinates: &[f64]) -> bool {
    coordinates.iter().fold(true, |all, &value| all & ((value.abs() >= LEAST_ORDINARY) | (value == 0.0)))
}

fn sign<T: PartialOrd + Default>(value: T) -> i8 {
    i8::from(value > T::default()) - i8::from(value < T::default())
}

/// 1 if the points turn anticlockwise as seen from far along `axis`, -1 if clockwise, and otherwise 0.
pub fn turn(points: [DVec3; 3], axis: usize) -> i8 {
    let rows = points.map(|point| [point[(axis + 1) % 3], point[(axis + 2) % 3], 1.0]);
    if !are_ordinary(rows.as_flattened()) {
        return sign_of_determinants(&[rows]);
    }
    let [a, b, c] = rows.map(|[x, y, _]| Coord { x, y });
    sign(orient2d(a, b, c))
}

/// 1 if the face turns clockwise as seen from the point, -1 if anticlockwise, and otherwise 0.
pub fn side([a, b, c]: [DVec3; 3], point: DVec3) -> i8 {
    let rows = [a, b, c, point].map(|point| point.to_array());
    if !are_ordinary(rows.as_flattened()) {
        let [a, b, c, d] = rows;
        return sign_of_determinants(&[[a, b, c], [b, d, c], [d, a, c], [b, a, d]]);
    }
    let [a, b, c, d] = rows.map(|[x, y, z]| Coord3D { x, y, z });
    sign(orient3d(a, b, c, d))
}

/// Whether the point is on the plane through `origin`, or on the side that `normal` points away from.
pub fn is_behind(origin: [f64; 3], normal: [f64; 3], point: [f64; 3]) -> bool {
    let product = |a: f64, b: f64| [[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, 1.0]];
    let terms = [0, 1, 2].map(|i| [product(normal[i], point[i]), product(-normal[i], origin[i])]);
    sign_of_determinants(terms.as_flattened()) <= 0
}

/// The sign of their sum, in fixed point. No scaling could fit 1 and 1e-300 into `robust` at once.
fn sign_of_determinants(matrices: &[[[f64; 3]; 3]]) -> i8 {
    // In base 2³², with room for the carries of all the terms.
    let mut sum = [0i128; 3 * (2048 / 32 + 3)];
    for &[a, b, c] in matrices {
        for (i, j, k) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
            for factors in [[a[i], b[j], c[k]], [-a[i], b[k], c[j]]] {
                let [x, y, z] = factors.map(digits);
                for ((p, x), (q, y), (r, z)) in (0..27).map(|n| (x[n % 3], y[n / 3 % 3], z[n / 9])) {
                    sum[p + q + r] += x * y * z;
                }
            }
        }
    }
    let (carry, has_rest) = sum.iter().fold((0, false), |(carry, has_rest), digit| {
        ((digit + carry) >> 32, has_rest || (digit + carry) as u32 != 0)
    });
    if carry == 0 { has_rest.into() } else { sign(carry) }
}

/// The three digits of `value × 2¹⁰⁷⁵` that can be other than 0, each after its place.
fn digits(value: f64) -> [(usize, i128); 3] {
    let (exponent, fraction) = ((value.to_bits() >> 52) as usize & 0x7ff, value.to_bits() & ((1 << 52) - 1));
    let shift = exponent.max(1);
    let whole = i128::from(fraction | u64::from(exponent > 0) << 52) << (shift % 32);
    [0, 1, 2].map(|k| (shift / 32 + k, i128::from(sign(value)) * (whole >> (32 * k) & 0xffff_ffff)))
}
