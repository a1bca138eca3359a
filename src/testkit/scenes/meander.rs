//! The curve along which a sheet buckles without stretching.

use glam::Vec2;

/// The plane curve whose heading, after an arc length `s`, is `bend × sin s`.
pub struct Meander {
    bend: f32,
    /// Bessel functions of `bend`, which are the coefficients of the curve's Fourier series.
    bessel: [f32; 5],
}

impl Meander {
    /// The bend at which neighbouring folds have just passed into each other.
    pub const CLOSED: f32 = 2.13;

    pub fn new(bend: f32) -> Self {
        let (half, mut leading) = (bend / 2.0, 1.0);
        let bessel = std::array::from_fn(|order| {
            let sum = (1..6).rev().fold(1.0, |sum, k| 1.0 - sum * half * half / (k * (k + order)) as f32);
            let value = leading * sum;
            leading *= half / (order + 1) as f32;
            value
        });
        Self { bend, bessel }
    }

    /// How far the curve advances for each unit of its length.
    pub fn pitch(&self) -> f32 {
        self.bessel[0]
    }

    /// How far it swings to either side.
    pub fn amplitude(&self) -> f32 {
        2.0 * self.bessel[1] + self.bessel[3] * 2.0 / 3.0
    }

    /// About half the gap between neighbouring folds, where they are closest.
    pub fn clearance(&self) -> f32 {
        self.point(2.2, 0.0).x
    }

    /// The point at arc length `s`, moved `offset` along the normal.
    pub fn point(&self, s: f32, offset: f32) -> Vec2 {
        let [j0, j1, j2, j3, j4] = self.bessel;
        let along = j0 * s + j2 * (2.0 * s).sin() + j4 * (4.0 * s).sin() / 2.0;
        let across = -2.0 * j1 * s.cos() - j3 * (3.0 * s).cos() * 2.0 / 3.0;
        Vec2::new(along, across) + offset * Vec2::from_angle(self.bend * s.sin()).perp()
    }
}
