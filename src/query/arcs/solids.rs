//! The solids of a turning body that go flat. The turn itself changes no volume, so the bound on how sharply
//! one can change goes by the body's deformation alone.

use super::offset::Offset;
use super::paths::Paths;
use super::turning::Turning;
use crate::mesh::Mesh;
use crate::query::inversions::corner::{Edges, is_flat, paths_of_corners, volume};
use crate::query::inversions::{earliest, flatness};
use crate::{Inversion, Status};

const MAX_STEPS: u32 = 1 << 16;

pub fn inversions(paths: &Paths, mesh: &Mesh) -> Vec<Inversion> {
    let step = &paths.step;
    let of_element = |slot: u32, turning: &Turning| {
        crate::interrupt::carry_on()?;
        let solid = Some(&mesh.slots[slot as usize].shape).filter(|shape| mesh.is_solid(shape))?;
        let stops = paths_of_corners(solid, step).filter_map(|[start, end]| {
            let edges =
                [1, 2, 3].map(|k| Offset::new([[start[k], end[k]], [start[0], end[0]]], [turning; 2], true));
            open_until(edges, turning, flatness(step))
        });
        earliest(stops).map(|(time, status)| Inversion { element: mesh.element_id(slot), time, status })
    };
    let elements = paths.rotors.iter().flat_map(|rotor| {
        mesh.bodies[rotor.body.index as usize].elements.iter().map(|&slot| (slot, paths.of(rotor.body)))
    });
    elements.filter_map(|(slot, turning)| of_element(slot, turning)).collect()
}

/// The time up to which a corner is proved open, or `None` for the whole step.
fn open_until(edges: [Offset; 3], turning: &Turning, flatness: f64) -> Option<(f64, Status)> {
    let at = |time: f64| {
        let [swing, _] = turning.detour(time);
        Edges { at: edges.map(|edge| edge.at(time, [swing; 2])), error: edges.map(|edge| edge.error(time)) }
    };
    let (first, error) = volume([&at(0.0); 3]);
    let room = |time: f64| {
        let (volume, error) = volume([&at(time); 3]);
        first.signum() * volume - error
    };
    let bend = bend(&edges, turning.spin.angle);
    let (mut time, mut before, mut step) = (0.0, first.abs() - error, 1.0f64);
    for _ in 0..if before > 0.0 { MAX_STEPS } else { 0 } {
        let until = (time + step).min(1.0);
        let after = room(until);
        if until == time {
            break;
        } else if after <= 0.0 || before + after <= 0.5 * bend * (until - time).powi(2) {
            step *= 0.25;
        } else if until == 1.0 {
            return None;
        } else {
            (time, before, step) = (until, after, 1.5 * step);
        }
    }
    let height = |edge: &Offset| {
        flatness * edge.start.length().max(edge.end.length()) + 16.0 * edge.error(time).length()
    };
    let is_flat = is_flat(&at(time), edges.iter().map(height).fold(0.0, f64::max));
    Some((time, if is_flat { Status::Contact } else { Status::Unresolved }))
}

/// Bounds the volume's second derivative, from the edges as the body sees them.
fn bend(edges: &[Offset; 3], angle: f64) -> f64 {
    let lengths = edges.map(|edge| edge.start.length() + edge.rest_speed);
    let speeds = edges.map(|edge| edge.rest_speed * (1.0 + angle));
    let term = |i: usize| {
        let (j, k) = ((i + 1) % 3, (i + 2) % 3);
        edges[i].rest_speed * angle * (2.0 + angle) * lengths[j] * lengths[k]
            + 2.0 * lengths[i] * speeds[j] * speeds[k]
    };
    1.01 * (term(0) + term(1) + term(2))
}
