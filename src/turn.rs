//! A body's turn during a step, and the arithmetic of rotation.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::{BodyId, MAX_COORDINATE, Position};

/// Each revolution takes a dozen searches or more. [`Turn::fault`] has this number in words.
const MOST_REVOLUTIONS: f64 = 256.0;

/// A body that turns at a steady rate during a [step](crate::Step::turns), so that its vertices move on arcs.
///
/// Let `R(t)` be the rotation by `t × rotation` about `centre`. At time `t` a vertex of the body is at
///
/// ```text
/// R(t) start + t (end − R(1) start)
/// ```
///
/// So the step's end positions are where the body really ends, with its turn made. Whatever the turn does not
/// explain, such as a shift or a deformation, happens on straight lines.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Turn {
    /// The body that turns.
    pub body: BodyId,
    /// A point on its axis at time 0. If the body also shifts, this point moves on a straight line.
    pub centre: [f64; 3],
    /// The axis times the angle in radians, by the right-hand rule. It may be up to 256 revolutions.
    /// In two dimensions it is `[0, 0, angle]`.
    pub rotation: [f64; 3],
}

impl Turn {
    /// The turn of this body about this centre, by this rotation vector.
    pub fn new(body: BodyId, centre: [f64; 3], rotation: [f64; 3]) -> Self {
        Self { body, centre, rotation }
    }

    /// Where the whole turn takes a point. For a rigid body, this plus its shift is the end position.
    pub fn apply<P: Position>(&self, point: P) -> P {
        let (spin, point) = (Spin::new(self.rotation.into()), P::pose(&[point]).at(0));
        P::nearest_to((point + spin.circle(point - DVec3::from(self.centre)).at(spin.swing(1.0))).into())
    }

    /// What is wrong with its numbers.
    pub(crate) fn fault(&self) -> Option<&'static str> {
        let rotation = DVec3::from(self.rotation);
        if !self.centre.iter().all(|coordinate| coordinate.abs() <= MAX_COORDINATE) {
            Some("has a centre that is NaN, infinite or beyond 1e15")
        } else if !rotation.is_finite() {
            Some("has a rotation that is NaN or infinite")
        } else if rotation.length() > 1.000001 * MOST_REVOLUTIONS * TAU {
            Some("is more than 256 revolutions; its rotation is in radians for the whole step")
        } else {
            None
        }
    }
}

/// A steady rotation about the origin.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spin {
    pub rotation: DVec3,
    pub angle: f64,
    axis: DVec3,
}

/// The way that a spin takes a point.
#[derive(Clone, Copy, Default)]
pub(crate) struct Circle {
    /// Both are as long as the radius.
    pub ahead: DVec3,
    pub inward: DVec3,
    /// What the rounding of those two scales with, in each coordinate.
    pub terms: DVec3,
}

impl Spin {
    pub fn new(rotation: DVec3) -> Self {
        // Below this the length underflows, and the turn is far within every margin's floor.
        const LEAST: f64 = 1e-140;
        let angle = rotation.length();
        if angle < LEAST { Self::default() } else { Self { rotation, angle, axis: rotation / angle } }
    }

    /// The sine and one less the cosine. From the half angle, both keep their digits in a small turn.
    pub fn swing(&self, time: f64) -> DVec2 {
        let (sine, cosine) = (0.5 * self.angle * time).sin_cos();
        2.0 * sine * DVec2::new(cosine, sine)
    }

    pub fn circle(&self, arm: DVec3) -> Circle {
        let (ahead, terms) = (self.axis.cross(arm), cross_terms(self.axis, arm));
        Circle { ahead, inward: self.axis.cross(ahead), terms: terms + cross_terms(self.axis, terms) }
    }
}

impl Circle {
    /// How far the point has moved, after this swing.
    pub fn at(&self, swing: DVec2) -> DVec3 {
        swing.x * self.ahead + swing.y * self.inward
    }
}

/// The cross product with every term added.
pub(crate) fn cross_terms(a: DVec3, b: DVec3) -> DVec3 {
    (a.yzx() * b.zxy()).abs() + (a.zxy() * b.yzx()).abs()
}
