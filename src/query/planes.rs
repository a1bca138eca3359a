//! Settles the hits of a vertex and a plane, in f64. The vertex's height is linear in time.

use glam::DVec3;

use super::contacts::Contact;
use super::near::NearPair;
use super::precise::drift;
use crate::layout::{CUSHION_OF_POSITION, CUSHION_OF_SIZE, LEAST_CUSHION_DIVISOR, STOPPING_CUSHIONS};
use crate::pipeline::move_of;
use crate::topology::Topology;
use crate::{Plane, Status, Step};

const U: f64 = f64::EPSILON;

/// A vertex's way above a plane. Each two numbers are for the start and the end of the step.
pub struct Flight {
    rough: Contact,
    plane: Plane,
    plane_move: f64,
    path: [DVec3; 2],
    /// In parts whose exact sum counts.
    separation: [f64; 3],
    heights: [f64; 2],
    errors: [f64; 2],
    /// How much lower rounding can leave the result of a safe step.
    drifts: [f64; 2],
    cushions: [f64; 2],
}

impl Flight {
    /// `None` unless the hit is with a plane.
    pub fn of(rough: Contact, step: &Step, topology: &Topology) -> Option<Self> {
        let body = rough.bodies[1];
        let plane = topology.mesh.bodies[body.index as usize].plane?;
        let path = [step.start, step.end].map(|pose| pose.at(rough.vertices[0]));
        let (plane_move, origin) = (move_of(body, step.plane_moves), DVec3::from(plane.origin()));
        let [(start, start_error), (end, end_error)] = path.map(|at| plane.height_at(at - origin));
        let heights = [start, end - plane_move];
        let errors = [start_error, end_error + U * (end.abs() + plane_move.abs())];

        let (unit, weights) = (step.end.unit(), plane.unit_normal().abs());
        let placing = if plane_move == 0.0 { 0.0 } else { plane.placing_error(unit) };
        let (own, of_move) = (drift(path[0], path[1]), drift(DVec3::ZERO, plane_move * DVec3::X));
        let drifts = [0, 1].map(|end| 1.01 * unit * (weights.dot(own[end]) + of_move[end].x) + placing);
        let floor = unit * heights[0].abs().max(heights[1].abs()) / f64::from(LEAST_CUSHION_DIVISOR);
        let cushions = path.map(|at| {
            f64::from(CUSHION_OF_POSITION) * unit * weights.dot(at.abs())
                + f64::from(CUSHION_OF_SIZE) * U * weights.dot((at - origin).abs())
                + 2.0 * placing
                + floor
        });

        let mut separation = rough.separation(step, topology);
        let [first, last] = [0, 1].map(|end| errors[end] + drifts[end] + cushions[end]);
        if step.no_closer
            && step.is_precise()
            && (start - first) * (1.0 - 32.0 * U) <= separation.iter().sum()
        {
            separation = [((start - 2.0 * first.max(last)) * (1.0 - 32.0 * U)).max(0.0), 0.0, 0.0];
        }
        Some(Self { rough, plane, plane_move, path, separation, heights, errors, drifts, cushions })
    }

    /// How far the vertex surely is beyond its separation.
    fn rooms(&self) -> [f64; 2] {
        let separation = self.separation.iter().sum::<f64>() * (1.0 + 4.0 * U);
        [0, 1].map(|end| self.heights[end] - self.errors[end] - separation)
    }

    /// The contact when these rooms run out, or when f32 proved that they had not.
    fn ending(&self, [first, last]: [f64; 2]) -> Contact {
        let share = if first > 0.0 { first / (first - last.min(0.0)) * (1.0 - 4.0 * U) } else { 0.0 };
        let time = share.max(self.rough.time);
        let distance = (self.heights[0] * (1.0 - time) + self.heights[1] * time) as f32;
        Contact { time, distance, status: Status::Contact, ..self.rough }
    }

    pub fn contact(&self, step: &Step) -> Option<Contact> {
        let rooms = self.rooms();
        let touches = |end: usize| rooms[end] <= 0.0 && (!step.exact || self.reaches(end) == Some(true));
        (touches(0) || touches(1)).then(|| self.ending(rooms))
    }

    /// Where a precise safe step stops it. A vertex that ends with a cushion may go, so it can slide.
    pub fn stop(&self) -> Option<Contact> {
        let rooms = self.rooms();
        let with =
            |cushions: f64| [0, 1].map(|end| rooms[end] - self.drifts[end] - cushions * self.cushions[end]);
        (with(0.0)[0] <= 0.0 || with(1.0)[1] <= 0.0).then(|| self.ending(with(STOPPING_CUSHIONS.into())))
    }

    /// The pair in the start pose, unless it is beyond its separation.
    pub fn measure(&self) -> Option<NearPair> {
        let (Contact { kind, vertices, bodies, .. }, [room, _]) = (self.rough, self.rooms());
        let doubt = 2.0 * self.errors[0] + 8.0 * U * self.heights[0].abs();
        let is_within = if room > 0.0 || room < -doubt { Some(room < 0.0) } else { self.reaches(0) };
        let status = if is_within.is_some() { Status::Contact } else { Status::Unresolved };
        let (weights, normal) = ([1.0, 1.0, 0.0, 0.0], self.plane.unit_normal().into());
        let distance = self.heights[0];
        #[cfg(feature = "exact")]
        let distance = match self.errors[0] < 1e-8 * distance.abs() {
            true => distance,
            false => crate::exact::height(self.plane.origin(), self.plane.normal(), self.path[0].into()),
        };
        (is_within != Some(false)).then_some(NearPair {
            kind,
            vertices,
            bodies,
            status,
            distance,
            weights,
            normal,
        })
    }

    /// Whether the vertex is within its separation at this end of the step, if that can be told exactly.
    fn reaches(&self, end: usize) -> Option<bool> {
        let [a, b, c] = self.separation;
        let given = (self.plane.origin(), self.plane.normal(), self.path[end].to_array());
        let reach = [a, b, c, self.plane_move * end as f64];
        #[cfg(feature = "exact")]
        return Some(crate::exact::is_no_higher(given.0, given.1, given.2, reach));
        #[cfg(not(feature = "exact"))]
        (reach == [0.0; 4]).then(|| super::intersections::is_behind(given.0, given.1, given.2))
    }
}
