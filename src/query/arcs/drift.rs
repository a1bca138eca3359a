//! How far the positions that a caller makes from a safe fraction can round away from their paths.

use glam::DVec3;

use super::offset::cross_bound;
use super::turning::Turning;
use crate::query::precise::{DRIFT_OF_RESULT, drift};

/// No detour is longer than this many radii.
const LONGEST_DETOUR: f64 = 4.0;

/// A bound for each coordinate: a blend of `ends`, and `sway` for each radius that a detour can be long by then.
#[derive(Clone, Copy, Default)]
pub struct Drift {
    ends: [DVec3; 2],
    sway: DVec3,
    /// A detour grows no faster than this, in radii.
    rate: f64,
}

impl Drift {
    pub fn of_vertex([start, end]: [DVec3; 2], turning: &Turning, unit: f64) -> Self {
        let (circle, angle) = (turning.spin.circle(turning.arm(start)), turning.spin.angle);
        // A coordinate may leave its place and come back.
        let swings = circle.terms.cmpgt(DVec3::ZERO);
        let in_place = DVec3::select(swings, DRIFT_OF_RESULT * start.abs(), DVec3::ZERO);
        let [first, last] =
            drift(start, end).map(|drift| unit * DVec3::select(start.cmpeq(end), in_place, drift));
        Self {
            ends: [first, last + turning.error(&circle)],
            sway: unit * DRIFT_OF_RESULT * (circle.ahead.powf(2.0) + circle.inward.powf(2.0)).map(f64::sqrt),
            rate: (2.0 * angle).min(0.5 * angle * angle),
        }
    }

    /// Covers either.
    pub fn or(self, other: Self) -> Self {
        self.combined(other, DVec3::max)
    }

    /// Covers both together.
    pub fn and(self, other: Self) -> Self {
        self.combined(other, |a, b| a + b)
    }

    fn combined(self, other: Self, by: impl Fn(DVec3, DVec3) -> DVec3) -> Self {
        let ends = [0, 1].map(|end| by(self.ends[end], other.ends[end]));
        Self { ends, sway: by(self.sway, other.sway), rate: self.rate.max(other.rate) }
    }

    /// So many times as much, at the start and at the end.
    pub fn times(self, [first, last]: [f64; 2]) -> Self {
        Self { ends: [first * self.ends[0], last * self.ends[1]], sway: last * self.sway, ..self }
    }

    /// Its height along an axis, as a bound that is linear in time from `since` on.
    pub fn along(&self, axis: DVec3, time: f64, since: f64) -> f64 {
        let radii = if self.rate * since < LONGEST_DETOUR { self.rate * time } else { LONGEST_DETOUR };
        (self.ends[0] * (1.0 - time) + self.ends[1] * time + radii * self.sway).dot(axis.abs())
    }

    /// Its length at any time.
    pub fn most(&self) -> f64 {
        (self.ends[0].max(self.ends[1]) + self.rate.min(LONGEST_DETOUR) * self.sway).length()
    }

    /// How fast its height can grow because the axis turns by `frame`.
    pub fn turning_cost(&self, frame: DVec3, axis: DVec3) -> f64 {
        1.01 * cross_bound(frame, axis) * self.most()
    }
}
