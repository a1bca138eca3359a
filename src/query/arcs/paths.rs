//! Where each vertex is during a step with turns: on its straight line, plus a detour that is 0 at both ends.

use glam::DVec3;

use super::turning::{Turning, U};
use crate::mesh::Mesh;
use crate::narrowing::starts_far;
use crate::pose::Pose;
use crate::{BodyId, Error, MAX_COORDINATE, Result, Step, Turn};

/// A body that turns, measured.
pub struct Rotor {
    pub body: BodyId,
    /// How far its vertices are from the axis, and how far their computed places can be off.
    pub radius: f64,
    pub error: f64,
    /// No vertex strays further than this from where the turn and the shift of the first would take it.
    pub deformation: f64,
}

pub struct Paths<'a> {
    /// With no turns of its own.
    pub step: Step<'a>,
    pub rotors: Vec<Rotor>,
    /// The unit of rounding that a safe step allows for.
    pub unit: f64,
    /// By the body's index.
    turnings: Vec<Turning>,
    /// Each vertex that turns, with its body's index.
    turned: Vec<(u32, u32)>,
}

impl<'a> Paths<'a> {
    /// Checks the turns of a step that is otherwise checked. `None` if nothing turns.
    pub fn new(step: &Step<'a>, mesh: &Mesh) -> Result<Option<Self>> {
        if step.turns.is_empty() {
            return Ok(None);
        }
        let (mut turnings, mut places) =
            (vec![Turning::default(); mesh.bodies.len()], vec![None; mesh.bodies.len()]);
        for (place, turn) in step.turns.iter().enumerate() {
            let refuse = |reason| Err(Error::BadTurn { turn: place, reason });
            if step.exact {
                return refuse("cannot be followed in exact arithmetic; ask for a precise step");
            } else if mesh.body(turn.body).is_err() {
                return refuse("is for a body that has been removed or merged");
            } else if mesh.plane(turn.body).is_ok() {
                return refuse("is for a plane, which cannot turn during a step");
            } else if let Some(reason) = turn.fault() {
                return refuse(reason);
            } else if mesh.is_flat && turn.rotation[..2] != [0.0; 2] {
                return refuse("leaves the plane; in two dimensions a rotation is about z");
            } else if places[turn.body.index as usize].replace(place).is_some() {
                return refuse("is for a body that an earlier turn already has");
            }
            turnings[turn.body.index as usize] = Turning::new(turn.centre.into(), turn.rotation.into());
        }
        let with_body = |vertex| Some((vertex, mesh.body_at(vertex)?));
        let mut turned: Vec<_> = (0..step.end.len() as u32).filter_map(with_body).collect();
        turned.retain(|&(_, body)| turnings[body as usize].turns());
        turned.sort_by_key(|&(_, body)| body);
        let mut rotors = Vec::new();
        for vertices in turned.chunk_by(|a, b| a.1 == b.1) {
            let body = vertices[0].1 as usize;
            let Some(place) = places[body] else { continue };
            let rotor = measure(step, &step.turns[place], &turnings[body], vertices);
            rotors.push(rotor.map_err(|reason| Error::BadTurn { turn: place, reason })?);
        }
        // The next step must see the gap that this one leaves, also if it is a straight one in f32.
        let is_fine = step.is_precise() || starts_far(step, |vertex| mesh.is_named(vertex));
        let unit = if is_fine { step.end.unit() } else { f32::EPSILON.into() };
        Ok((!rotors.is_empty()).then(|| Self { step: step.turns(&[]), rotors, unit, turnings, turned }))
    }

    pub fn of(&self, body: BodyId) -> &Turning {
        &self.turnings[body.index as usize]
    }

    pub fn ends(&self, vertex: u32) -> [DVec3; 2] {
        [self.step.start.at(vertex), self.step.end.at(vertex)]
    }

    /// The end pose, but with what turns left at its start.
    pub fn end_of_the_straight(&self) -> Vec<[f64; 3]> {
        let mut pose = straight_pose(&self.step, 1.0);
        self.turned.iter().for_each(|&(vertex, _)| pose[vertex as usize] = self.step.start.at(vertex).into());
        pose
    }

    pub fn pose(&self, time: f64) -> Vec<[f64; 3]> {
        let mut pose = straight_pose(&self.step, time);
        for vertices in self.turned.chunk_by(|a, b| a.1 == b.1) {
            let turning = &self.turnings[vertices[0].1 as usize];
            let [swing, _] = turning.detour(time);
            for &(vertex, _) in vertices {
                let detour = turning.spin.circle(turning.arm(self.step.start.at(vertex))).at(swing);
                pose[vertex as usize] = (DVec3::from(pose[vertex as usize]) + detour).into();
            }
        }
        pose
    }
}

/// Positions that were made here, with as many coordinates as the scene's.
pub enum MadePose {
    Flat(Vec<[f64; 2]>),
    Spatial(Vec<[f64; 3]>),
}

impl MadePose {
    pub fn new(points: Vec<[f64; 3]>, mesh: &Mesh) -> Self {
        if mesh.is_flat {
            Self::Flat(points.iter().map(|&[x, y, _]| [x, y]).collect())
        } else {
            Self::Spatial(points)
        }
    }

    pub fn to<'a>(&'a self, end: &'a Self) -> Step<'a> {
        let [start, end] = [self, end].map(|pose| match pose {
            Self::Flat(points) => Pose::FlatDouble(points),
            Self::Spatial(points) => Pose::Double(points),
        });
        Step::between(start, end)
    }
}

/// In the form that a safe step allows for, and exact at both ends.
pub fn straight_pose(step: &Step, time: f64) -> Vec<[f64; 3]> {
    let place = |vertex| {
        let (start, end) = (step.start.at(vertex), step.end.at(vertex));
        if time == 1.0 { end } else { start + time * (end - start) }.into()
    };
    (0..step.end.len() as u32).map(place).collect()
}

fn measure(
    step: &Step,
    turn: &Turn,
    turning: &Turning,
    vertices: &[(u32, u32)],
) -> std::result::Result<Rotor, &'static str> {
    let [first_start, first_end] = [step.start, step.end].map(|pose| pose.at(vertices[0].0));
    let [mut radius, mut error, mut deformation, mut size, mut change, mut farthest, mut largest] = [0f64; 7];
    for &(vertex, _) in vertices {
        let [start, end] = [step.start, step.end].map(|pose| pose.at(vertex));
        let (before, after) = (start - first_start, end - first_end);
        let (about_centre, about_first) =
            (turning.spin.circle(turning.arm(start)), turning.spin.circle(before));
        let rounding = turning.error(&about_first).length() + 4.0 * U * (before.length() + after.length());
        let own_radius = about_centre.ahead.length();
        radius = radius.max(own_radius);
        error = error.max(turning.error(&about_centre).length());
        deformation = deformation.max((after - before - turning.chord(&about_first)).length() + rounding);
        (size, change) = (size.max(before.length()), change.max(before.distance(after)));
        largest = largest.max(start.abs().max(end.abs()).max_element());
        farthest = farthest.max(largest + own_radius * (turning.spin.angle.powi(2) / 8.0).min(4.0));
    }
    if farthest > 0.999 * MAX_COORDINATE {
        return Err("may take its body beyond 1e15");
    }
    // Such a body would be pulled back as it turns, which nobody means.
    if deformation > 0.01 * size + 16.0 * step.end.unit() * largest && change < 0.001 * deformation {
        return Err("is not in its body's end positions, which must be where the turn takes it");
    }
    Ok(Rotor { body: turn.body, radius, error, deformation })
}
