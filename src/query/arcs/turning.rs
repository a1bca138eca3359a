//! The detour that a body's turn adds to a straight line, and the rounding of it.

use glam::{DVec2, DVec3};

use crate::turn::{Circle, Spin};

pub const U: f64 = f64::EPSILON;
/// Of a detour, relative to the angle so far times its circle's terms. It covers the angle's own rounding,
/// and a sine and cosine that are up to four units in the last place off.
pub const ARC_ERROR: f64 = 256.0 * U;

/// How one body moves.
#[derive(Clone, Copy, Default)]
pub struct Turning {
    pub spin: Spin,
    centre: DVec3,
    whole: DVec2,
}

impl Turning {
    pub fn new(centre: DVec3, rotation: DVec3) -> Self {
        let spin = Spin::new(rotation);
        Self { spin, centre, whole: spin.swing(1.0) }
    }

    pub fn turns(&self) -> bool {
        self.spin.angle > 0.0
    }

    /// From the centre to a point, or nothing if the body does not turn.
    pub fn arm(&self, point: DVec3) -> DVec3 {
        if self.turns() { point - self.centre } else { DVec3::ZERO }
    }

    /// The swing that gives the detour at this time, and how fast it changes.
    pub fn detour(&self, time: f64) -> [DVec2; 2] {
        let swing = self.spin.swing(time);
        [swing - time * self.whole, self.spin.angle * DVec2::new(1.0 - swing.y, swing.x) - self.whole]
    }

    /// How far the whole turn takes a point.
    pub fn chord(&self, circle: &Circle) -> DVec3 {
        circle.at(self.whole)
    }

    /// The most that a detour is off at time 1. Before that it is off by that share of this.
    pub fn error(&self, circle: &Circle) -> DVec3 {
        ARC_ERROR * self.spin.angle * circle.terms
    }
}
