//! From a pair of a scene to what the test on arcs needs to know of it.

use glam::DVec3;

use super::advance::Arcs;
use super::drift::Drift;
use super::paths::Paths;
use super::stopping::separation_kept;
use super::turning::{Turning, U};
use crate::mesh::Mesh;
use crate::pipeline::move_of;
use crate::{BodyId, Contact};

/// A plane that moves is placed anew. As a vertex's drift, this unit covers that rounding.
const PLACING: f64 = 6.0 * U;

pub fn arcs<'a>(pair: &Contact, paths: &'a Paths, mesh: &Mesh) -> Arcs<'a> {
    let (step, [first, second]) = (&paths.step, pair.bodies);
    let thickness = |body: BodyId| mesh.options_of(body.index).thickness;
    let separation = step.separation + thickness(first) + thickness(second);
    let (vertices, turnings) =
        (pair.vertices.map(|vertex| paths.ends(vertex)), [paths.of(first), paths.of(second)]);
    let mut arcs = match mesh.bodies[second.index as usize].plane {
        Some(plane) => {
            Arcs::over(plane, move_of(second, step.plane_moves), vertices[0], turnings, separation)
        }
        None => Arcs::new(pair.kind, vertices, turnings, first == second, separation),
    };
    if step.no_closer {
        arcs.separation = separation_kept(&arcs, drift(pair, paths, mesh));
    }
    arcs
}

/// Of its two features together.
pub fn drift(pair: &Contact, paths: &Paths, mesh: &Mesh) -> Drift {
    let [first, second] = [0, 1].map(|side| {
        let (feature, body) = (pair.features()[side], pair.bodies[side]);
        let of_vertex = |&vertex: &u32| Drift::of_vertex(paths.ends(vertex), paths.of(body), paths.unit);
        drift_of_plane(body, paths, mesh)
            .unwrap_or_else(|| feature.vertices().iter().map(of_vertex).fold(Drift::default(), Drift::or))
    });
    first.and(second)
}

/// Covers every feature and plane of the scene.
pub fn largest_drift(paths: &Paths, mesh: &Mesh) -> Drift {
    let of_vertex = |vertex: u32| {
        Some(Drift::of_vertex(paths.ends(vertex), paths.of(mesh.body_id(mesh.body_at(vertex)?)), paths.unit))
    };
    let planes = paths.step.plane_moves.iter().filter_map(|&(body, _)| drift_of_plane(body, paths, mesh));
    (0..mesh.vertices.len() as u32).filter_map(of_vertex).chain(planes).fold(Drift::default(), Drift::or)
}

fn drift_of_plane(body: BodyId, paths: &Paths, mesh: &Mesh) -> Option<Drift> {
    let plane = mesh.bodies[body.index as usize].plane?;
    let (origin, way) =
        (DVec3::from(plane.origin()), move_of(body, paths.step.plane_moves) * plane.unit_normal());
    Some(Drift::of_vertex([origin, origin + way], &Turning::default(), PLACING))
}
