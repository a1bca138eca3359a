//! The vector from one vertex to another as both move, and how sharply its height along an axis can bend.

use glam::{DVec2, DVec3};

use super::turning::{Turning, U};
use crate::turn::{Circle, cross_terms};

/// Of a height, relative to the terms of the straight part.
const HEIGHT_ERROR: f64 = 10.0 * U;
/// Outweighs all that underflows.
const TINY: f64 = 1e-100;

/// One vertex less another: a straight line, plus the first one's detour, less the second one's.
#[derive(Clone, Copy)]
pub struct Offset {
    pub start: DVec3,
    pub end: DVec3,
    circles: [Circle; 2],
    arc_error: DVec3,
    /// For each side: its rotation, and bounds on its arm's length and speed.
    arms: [(DVec3, f64, f64); 2],
    /// It is also its two turned arms and a straight rest. These bound the rest's length and speed.
    rest: f64,
    pub rest_speed: f64,
}

impl Offset {
    /// Each vertex is given by its start and end. If they are `of_one_body`, its centre drops out.
    pub fn new(vertices: [[DVec3; 2]; 2], turnings: [&Turning; 2], of_one_body: bool) -> Self {
        let [start, end] = [0, 1].map(|time| vertices[0][time] - vertices[1][time]);
        let arms = if of_one_body {
            [start, DVec3::ZERO]
        } else {
            [0, 1].map(|side| turnings[side].arm(vertices[side][0]))
        };
        let circles = [0, 1].map(|side| turnings[side].spin.circle(arms[side]));
        let arc_error = turnings[0].error(&circles[0]) + turnings[1].error(&circles[1]);
        let way = end - start - turnings[0].chord(&circles[0]) + turnings[1].chord(&circles[1]);
        let rest_speed = way.length() + 4.0 * U * (start.length() + end.length()) + arc_error.length();
        let rounding = 4.0 * U * (start.length() + arms[0].length() + arms[1].length());
        let rest = (start - arms[0] + arms[1]).length() + rounding + rest_speed;
        let arms = [0, 1].map(|side| {
            let rotation = turnings[side].spin.rotation;
            (rotation, arms[side].length(), cross_bound(rotation, arms[side]))
        });
        Self { start, end, circles, arc_error, arms, rest, rest_speed }
    }

    /// If the second vertex also moves by this much, which has been rounded. Its `bend` then holds only for an axis at rest.
    pub fn less(self, way: DVec3) -> Self {
        Self { end: self.end - way, arc_error: self.arc_error + HEIGHT_ERROR * way.abs(), ..self }
    }

    /// `swings` has each side's detour at this time.
    pub fn at(&self, time: f64, swings: [DVec2; 2]) -> DVec3 {
        self.start * (1.0 - time) + self.end * time + self.detour(swings)
    }

    pub fn velocity(&self, rates: [DVec2; 2]) -> DVec3 {
        self.end - self.start + self.detour(rates)
    }

    fn detour(&self, swings: [DVec2; 2]) -> DVec3 {
        self.circles[0].at(swings[0]) - self.circles[1].at(swings[1])
    }

    /// What each coordinate can add to the error of a height at this time.
    pub fn error(&self, time: f64) -> DVec3 {
        HEIGHT_ERROR * (self.start.abs() * (1.0 - time) + self.end.abs() * time)
            + time * self.arc_error
            + TINY
    }

    /// Bounds the second derivative of its height along a unit axis that itself turns by `frame`.
    /// An arm that turns with the axis adds nothing, and nor does one that turns about it.
    pub fn bend(&self, axis: DVec3, frame: DVec3) -> f64 {
        let axis_speed = cross_bound(frame, axis);
        let of_arm = |(rotation, length, speed): (DVec3, f64, f64)| {
            let (lag, most) = (frame - rotation, frame.distance(rotation));
            axis_speed * most * length + speed * most.min(cross_bound(lag, axis) + most * axis_speed)
        };
        let of_rest = axis_speed * (frame.length() * self.rest + 2.0 * self.rest_speed);
        1.01 * (of_arm(self.arms[0]) + of_arm(self.arms[1]) + of_rest)
    }

    #[cfg(test)]
    pub fn without_arc_error(self) -> Self {
        Self { arc_error: DVec3::ZERO, ..self }
    }

    #[cfg(test)]
    pub fn without_bend(self) -> Self {
        Self { arms: Default::default(), rest: 0.0, rest_speed: 0.0, ..self }
    }
}

/// No less than the length of the cross product, also if an operand has been rounded.
pub fn cross_bound(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length() + 8.0 * U * cross_terms(a, b).length()
}
