//! The planes of a plan, as its kernels see them.

use glam::DVec3;

use super::plan::Plan;
use super::traits::Motion;
use crate::BodyId;
use crate::layout::EVERY_PLANE;
use crate::mesh::Mesh;
use crate::plane::HEIGHT_ERROR;
use crate::rounding::round_up;

impl Plan {
    /// Fills in the passes over planes. Until then every vertex touches them.
    pub fn place_planes(&mut self, mesh: &Mesh, moves: &[(BodyId, f64)]) {
        let Self { job, passes, .. } = self;
        for own in passes.iter_mut().filter(|pass| pass.config.plane).map(|pass| &mut pass.own) {
            let body = mesh.body_id(own.plane_body);
            let Ok(plane) = mesh.plane(body) else { continue };
            let distance = if job.traits.motion == Motion::Still { 0.0 } else { move_of(body, moves) };
            let (normal, origin) = (plane.unit_normal(), DVec3::from(plane.origin()));
            let offset = origin - job.origin;
            // The plane's own origin may be far away, and this point is as near as the scene's allows.
            let point = (normal * normal.dot(offset)).as_vec3();
            let (height, error) = plane.height_at(point.as_dvec3() - offset);
            let placing = if distance == 0.0 { 0.0 } else { plane.placing_error(job.drift_unit.into()) };
            own.plane_error =
                round_up(height.abs() + error + HEIGHT_ERROR * normal.abs().dot(offset.abs()) + placing);
            (own.plane_normal, own.plane_point) = (normal.as_vec3().into(), point.into());
            own.plane_move = distance as f32;
            // Intersections are what the next excuses are made from.
            let excused =
                mesh.excused_planes.iter().position(|&other| other == body && !job.traits.crossings);
            own.plane_bits = EVERY_PLANE | excused.map_or(0, |place| 1 << place);
        }
    }
}

pub fn move_of(plane: BodyId, moves: &[(BodyId, f64)]) -> f64 {
    moves.iter().find(|&&(body, _)| body == plane).map_or(0.0, |&(_, distance)| distance)
}
