//! The elementary test on arcs, in f64: conservative advancement along an axis that may turn with either body.
//! Steps are proposed without care, and then certified. docs/internals/error-bounds.md derives the bounds.

use glam::DVec3;

use super::drift::Drift;
use super::offset::{Offset, cross_bound};
use super::turning::{ARC_ERROR, Turning, U};
use crate::query::precise::{
    Corners, Nearest, each, largest, least, nearest, operands, time_to_root, weights,
};
use crate::turn::Spin;
use crate::{Impact, PairKind, Plane, Status};

const MAX_ITERATIONS: u32 = 1 << 14;
const SEPARATION_ERROR: f64 = 16.0 * U;
/// A plane's unit normal is rounded too, so a height above it has this many errors.
const PLANE_ERRORS: f64 = 1.5;
/// A pair that stops is in contact if it is within this many of its largest error.
const TOLERANCE: f64 = 8.0;

/// A pair on its way: one feature less the other, which is a moving triangle or parallelogram.
#[derive(Clone, Copy)]
pub struct Arcs<'a> {
    pub kind: PairKind,
    pub turnings: [&'a Turning; 2],
    pub offsets: [Offset; 4],
    /// If the second feature is a plane, its normal. That is then the only axis.
    pub normal: Option<DVec3>,
    pub separation: f64,
    /// What a safe step keeps between the features besides.
    pub drift: Drift,
}

/// The pair at one time.
pub struct Moment {
    time: f64,
    pub corners: Corners,
    pub velocities: Corners,
    pub errors: Corners,
}

impl<'a> Arcs<'a> {
    /// `vertices` has the start and end of each of the pair's.
    pub fn new(
        kind: PairKind,
        vertices: [[DVec3; 2]; 4],
        turnings: [&'a Turning; 2],
        of_one_body: bool,
        separation: f64,
    ) -> Self {
        let offsets =
            operands(kind).map(|(a, b)| Offset::new([vertices[a], vertices[b]], turnings, of_one_body));
        Self { kind, turnings, offsets, normal: None, separation, drift: Drift::default() }
    }

    /// A vertex over a plane that rises by so much.
    pub fn over(
        plane: Plane,
        rise: f64,
        vertex: [DVec3; 2],
        turnings: [&'a Turning; 2],
        separation: f64,
    ) -> Self {
        let (origin, normal) = ([plane.origin().into(); 2], plane.unit_normal());
        let offsets = [Offset::new([vertex, origin], turnings, false).less(rise * normal); 4];
        Self {
            kind: PairKind::VertexPlane,
            turnings,
            offsets,
            normal: Some(normal),
            separation,
            drift: Drift::default(),
        }
    }

    pub fn at(&self, time: f64) -> Moment {
        let [[first, first_rate], [second, second_rate]] = self.turnings.map(|turning| turning.detour(time));
        Moment {
            time,
            corners: each(|k| self.offsets[k].at(time, [first, second])),
            velocities: each(|k| self.offsets[k].velocity([first_rate, second_rate])),
            errors: each(|k| {
                self.offsets[k].error(time) * if self.normal.is_some() { PLANE_ERRORS } else { 1.0 }
            }),
        }
    }

    /// The nearest point, with a coordinate axis if that has far more room than its own.
    pub fn nearest(&self, now: &Moment) -> Nearest {
        if let Some(axis) = self.normal {
            return Nearest {
                place: [0.0; 2],
                distance: now.corners[0].dot(axis),
                axis,
                turn: DVec3::ZERO,
                side: 0,
            };
        }
        let size = largest(&now.corners).max(1e-100);
        let [corners, velocities] = [now.corners, now.velocities].map(|all| all.map(|vector| vector / size));
        let mut best = nearest(&corners, &velocities, self.kind == PairKind::EdgeEdge);
        best.distance *= size;
        let room = |axis: DVec3| least(self.free_room(now, axis, 1.0));
        let mut most = 2.0 * room(best.axis).max(0.0);
        if most < best.distance - self.separation {
            for axis in DVec3::AXES.map(|axis| axis * now.corners[0].dot(axis).signum()) {
                if room(axis) > most {
                    (most, best.axis, best.turn) = (room(axis), axis, DVec3::ZERO);
                }
            }
        }
        best
    }

    /// Follows the pair from a time before which it is apart. `None` if it stays apart until `to`.
    pub fn advance(&self, [from, to]: [f64; 2]) -> Option<Impact> {
        let mut now = self.at(from);
        for iteration in 1.. {
            let best = self.nearest(&now);
            match self.stride(&now, &best, to).filter(|_| iteration < MAX_ITERATIONS) {
                Some(then) if then.time == to => return None,
                Some(then) => now = then,
                None => return Some(self.impact(&now, &best)),
            }
        }
        unreachable!("the last iteration returns")
    }

    /// A later moment until which the pair is proved apart, unless it has no room left.
    fn stride(&self, now: &Moment, best: &Nearest, to: f64) -> Option<Moment> {
        let axis = best.axis;
        let drift = self.drift.along(axis, now.time, now.time);
        if least(self.free_room(now, axis, 1.0)) <= 0.0 {
            return None;
        }
        let room = self.free_room(now, axis, 0.5);
        let growth = self.drift.along(axis, now.time + 1.0, now.time) - drift;
        let proposal = |frame: DVec3| {
            let (turn, growth) = (frame.cross(axis), growth + self.drift.turning_cost(frame, axis));
            let length = |k: usize| {
                let rate = now.velocities[k].dot(axis) + now.corners[k].dot(turn) - growth;
                time_to_root(room[k], rate.min(0.5 * rate), -0.5 * self.offsets[k].bend(axis, frame))
            };
            (frame, least(each(length)))
        };
        // The axis may stand still, turn with either body, or follow the nearest features.
        let frames = [self.turnings[0].spin.rotation, self.turnings[1].spin.rotation, axis.cross(best.turn)];
        let (mut frame, mut length) = proposal(DVec3::ZERO);
        for other in frames {
            if other != DVec3::ZERO && self.normal.is_none() && now.time + length < to {
                (frame, length) =
                    Some(proposal(other)).filter(|other| other.1 > length).unwrap_or((frame, length));
            }
        }
        length = length.min(2.0 * (to - now.time));
        loop {
            let until = (now.time + length).min(to);
            if until <= now.time {
                return None;
            }
            let then = self.at(until);
            if self.certifies(now, &then, axis, frame) {
                return Some(then);
            }
            length *= 0.5;
        }
    }

    /// How far each corner surely is beyond the separation and this much more, along an axis.
    pub fn room(&self, at: &Moment, axis: DVec3, more: f64) -> [f64; 4] {
        let required = (self.separation + more) * (1.0 + SEPARATION_ERROR);
        each(|k| at.corners[k].dot(axis) - at.errors[k].dot(axis.abs()) - required)
    }

    /// The room beyond the drift and so many more errors. Proposals leave half of one, so that they pass.
    fn free_room(&self, at: &Moment, axis: DVec3, errors: f64) -> [f64; 4] {
        let drift = self.drift.along(axis, at.time, at.time);
        let (room, of_separation) =
            (self.room(at, axis, drift), SEPARATION_ERROR * (self.separation + drift));
        each(|k| room[k] - errors * (at.errors[k].dot(axis.abs()) + of_separation))
    }

    /// Whether the axis, turning by `frame` from now on, keeps the pair apart until then. Only this can lose a contact.
    fn certifies(&self, now: &Moment, then: &Moment, axis: DVec3, frame: DVec3) -> bool {
        let (spin, length) = (Spin::new(frame), then.time - now.time);
        let turned = axis + spin.circle(axis).at(spin.swing(length));
        let axis_error =
            if cross_bound(frame, axis) > 0.0 { 4.0 * (ARC_ERROR * spin.angle * length + U) } else { 0.0 };
        let drift =
            self.drift.along(axis, then.time, now.time) + length * self.drift.turning_cost(frame, axis);
        let before = self.room(now, axis, self.drift.along(axis, now.time, now.time));
        let after = self.room(then, turned, drift);
        // A height is above a parabola, and these are its three Bernstein coefficients.
        (0..4).all(|k| {
            let after = after[k] - axis_error * (then.corners[k].length() + then.errors[k].length());
            let sag = 0.5 * self.offsets[k].bend(axis, frame) * length * length;
            before[k] > 0.0 && after > 0.0 && before[k] + after > sag
        })
    }

    fn impact(&self, now: &Moment, best: &Nearest) -> Impact {
        let size = self
            .offsets
            .iter()
            .map(|offset| offset.start.length().max(offset.end.length()))
            .fold(0.0, f64::max);
        let error = now.errors.iter().map(|error| error.length()).fold(0.0, f64::max);
        let reach = self.separation + self.drift.along(DVec3::ONE, now.time, now.time);
        let is_near = best.distance <= reach + TOLERANCE * (error + SEPARATION_ERROR * (reach + size));
        // Features that coincide have no axis; then oppose their motion, or failing that point up.
        let normal = best.axis.try_normalize().or((-now.velocities[0]).try_normalize()).unwrap_or(DVec3::Z);
        Impact {
            time: now.time,
            status: if is_near { Status::Contact } else { Status::Unresolved },
            weights: weights(self.kind, best.place).map(|weight| weight as f32),
            normal: normal.as_vec3().into(),
            distance: best.distance as f32,
        }
    }
}
