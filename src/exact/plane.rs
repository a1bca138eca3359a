//! The height of a point above the plane through `origin` with this `normal`, which need not be unit.

use glam::DVec3;
use num_traits::Signed;

use super::integers::{Grid, ratio};
use super::ring::{Ring, between, dot, length_squared};

/// Whether it is at most the exact sum of `reach`.
pub fn is_no_higher(origin: [f64; 3], normal: [f64; 3], point: [f64; 3], reach: [f64; 4]) -> bool {
    let grid = Grid::holding([origin, normal, point].as_flattened().iter().chain(&reach));
    let [origin, normal, point] = grid.points([origin, normal, point]);
    let height = dot(&normal, &between(&origin, &point));
    let reach = grid.sum(reach);
    // Squaring keeps the order if it keeps the signs.
    height.mul(&height.abs()) <= reach.mul(&reach.abs()).mul(&length_squared(&normal))
}

/// To within a few units of its last place.
pub fn height(origin: [f64; 3], normal: [f64; 3], point: [f64; 3]) -> f64 {
    let grid = Grid::holding([origin, normal, point].as_flattened());
    let largest = DVec3::from(normal).abs().max_element();
    let length = (DVec3::from(normal) / largest).length();
    let [origin, normal, point] = grid.points([origin, normal, point]);
    ratio(&dot(&normal, &between(&origin, &point)), &(grid.numerator(largest) * grid.denominator())) / length
}
