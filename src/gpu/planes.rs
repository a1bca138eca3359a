//! A scene's planes.

use super::scene::Scene;
use crate::{BodyId, BodyOptions, Plane, Result};

impl Scene {
    /// Adds an endless floor or wall, as [`Edit::add_plane`](crate::Edit::add_plane) does.
    pub fn add_plane(&mut self, plane: Plane, options: BodyOptions) -> Result<BodyId> {
        self.edit(|edit| edit.add_plane(plane, options))
    }

    /// Puts a plane elsewhere for the queries to come. It is no edit, and costs nothing.
    pub fn set_plane(&mut self, body: BodyId, plane: Plane) -> Result<()> {
        let mesh = &mut self.topology.mesh;
        mesh.plane(body).and(plane.check(mesh.dimensions()))?;
        mesh.bodies[body.index as usize].plane = Some(plane);
        Ok(())
    }

    /// Where a body is, if it is a plane.
    pub fn plane(&self, body: BodyId) -> Option<Plane> {
        self.topology.mesh.plane(body).ok()
    }
}
