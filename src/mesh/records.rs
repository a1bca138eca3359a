//! What kernels look up about each vertex and each body.

use super::model::Mesh;
use crate::arrays::Mirror;
use crate::layout::{BodyRecord, NONE, TAG_MOVES, TAG_SELF_COLLIDES};
use crate::rounding::round_up;

#[derive(Default)]
pub struct Records {
    /// Each vertex's body and parent.
    pub vertices: Mirror<[u32; 2]>,
    pub bodies: Mirror<BodyRecord>,
    /// How many bodies leave out some pair.
    filtering_bodies: usize,
}

impl Records {
    pub fn has_filters(&self) -> bool {
        self.filtering_bodies > 0
    }

    /// Returns whether the filters may now let other pairs through.
    pub fn refresh_bodies(&mut self, mesh: &mut Mesh) -> bool {
        const OPEN: [u32; 4] = [u32::MAX, u32::MAX, NONE, TAG_SELF_COLLIDES | TAG_MOVES];
        let filters = |[groups, mask, environment, flags]: [u32; 4]| {
            usize::from([groups, mask, environment, flags & OPEN[3]] != OPEN)
        };
        self.bodies.grow_to(mesh.bodies.len(), BodyRecord { tag: OPEN, ..BodyRecord::default() });
        let mut refiltered = false;
        for index in mesh.changed_bodies.take() {
            let options = mesh.options_of(index);
            let flags =
                u32::from(options.self_collision) * TAG_SELF_COLLIDES + u32::from(!options.fixed) * TAG_MOVES;
            let tag = [options.groups, options.mask, options.environment.unwrap_or(NONE), flags | index];
            let record = self.bodies.get_mut(index as usize);
            self.filtering_bodies = self.filtering_bodies + filters(tag) - filters(record.tag);
            refiltered |= filters(tag) + filters(record.tag) > 0;
            *record = BodyRecord { tag, thickness: round_up(options.thickness), ..*record };
        }
        refiltered
    }

    /// Likewise.
    pub fn refresh_vertices(&mut self, mesh: &Mesh, changed: &[u32]) -> bool {
        self.vertices.grow_to(mesh.vertices.len(), [NONE; 2]);
        let mut changed_body = false;
        for &vertex in changed {
            let body = mesh.body_at(vertex).unwrap_or(NONE);
            let record = [body, mesh.vertices[vertex as usize].parent];
            let [old_body, _] = std::mem::replace(self.vertices.get_mut(vertex as usize), record);
            // Stand-ins go with their vertices to another body, whose filters may differ, unchanged.
            changed_body |= body != old_body && body.max(old_body) != NONE;
        }
        changed_body && self.has_filters()
    }

    pub fn heap_bytes(&self) -> usize {
        self.vertices.heap_bytes() + self.bodies.heap_bytes()
    }
}
