//! What kernels look up about each vertex and each body.

use std::collections::BTreeSet;

use super::model::Mesh;
use crate::BodyOptions;
use crate::arrays::Mirror;
use crate::layout::{BodyRecord, NONE, TAG_HIGH_WORLD, TAG_MOVES, TAG_SELF_COLLIDES, VertexRecord};
use crate::rounding::round_up;

/// The environment of a body that is in none, as `shaders/bvh/filters.wgsl` spells it.
const ANY_WORLD: u32 = 1 << 31;

#[derive(Default)]
pub struct Records {
    pub vertices: Mirror<VertexRecord>,
    pub bodies: Mirror<BodyRecord>,
    /// How many bodies leave out some pair.
    filtering_bodies: usize,
    /// How many leave out what is near at rest.
    pub skipping_bodies: usize,
    /// The bodies that are planes.
    pub planes: BTreeSet<u32>,
}

impl Records {
    pub fn has_filters(&self) -> bool {
        self.filtering_bodies > 0
    }

    pub fn refresh_bodies(&mut self, mesh: &mut Mesh, revision: u32) {
        const OPEN: [u32; 4] = [u32::MAX, u32::MAX, ANY_WORLD, TAG_SELF_COLLIDES | TAG_MOVES];
        const NO_SKIP: f32 = -1.0;
        let filters = |[groups, mask, environment, flags]: [u32; 4]| {
            usize::from([groups, mask, environment, flags & OPEN[3]] != OPEN)
        };
        self.bodies.grow_to(
            mesh.bodies.len(),
            BodyRecord { tag: OPEN, skip_within: NO_SKIP, ..BodyRecord::default() },
        );
        for index in mesh.changed_bodies.take() {
            let options = mesh.options_of(index);
            let tag = tag_of(options, index);
            let record = self.bodies.get_mut(index as usize);
            self.filtering_bodies = self.filtering_bodies + filters(tag) - filters(record.tag);
            let skip_within = options.skip_within.map_or(NO_SKIP, round_up);
            self.skipping_bodies += usize::from(skip_within != NO_SKIP);
            self.skipping_bodies -= usize::from(record.skip_within != NO_SKIP);
            let is_same = (tag, skip_within) == (record.tag, record.skip_within);
            let revision = if is_same { record.revision } else { revision };
            *record =
                BodyRecord { tag, thickness: round_up(options.thickness), revision, skip_within, ..*record };
            let body = &mesh.bodies[index as usize];
            if body.options.and(body.plane).is_some() {
                self.planes.insert(index);
            } else {
                self.planes.remove(&index);
            }
        }
    }

    /// The bodies' records as they would be with the thickness and filters of these options.
    pub fn recast(&self, bodies: &[BodyOptions]) -> Vec<BodyRecord> {
        let record = |((&options, &own), index): ((&BodyOptions, &BodyRecord), u32)| BodyRecord {
            tag: tag_of(options, index),
            thickness: round_up(options.thickness),
            ..own
        };
        // An edit that was undone can leave vacant bodies with no record.
        bodies.iter().zip(self.bodies.iter()).zip(0..).map(record).collect()
    }

    /// For the vertices whose pairs may have changed in this revision.
    pub fn refresh_vertices(&mut self, mesh: &Mesh, changed: &[u32], revision: u32) {
        self.vertices
            .grow_to(mesh.vertices.len(), VertexRecord { body: NONE, parent: NONE, neighbour: 0, revision });
        for &vertex in changed {
            let first = mesh.star(vertex).next().map(|(_, slot)| slot);
            let other = first.and_then(|slot| slot.shape.vertices().iter().find(|&&other| other != vertex));
            *self.vertices.get_mut(vertex as usize) = VertexRecord {
                body: first.map_or(NONE, |slot| slot.body),
                parent: mesh.vertices[vertex as usize].parent,
                neighbour: *other.unwrap_or(&vertex),
                revision,
            };
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.vertices.heap_bytes() + self.bodies.heap_bytes()
    }
}

fn tag_of(options: BodyOptions, index: u32) -> [u32; 4] {
    let flags = u32::from(options.self_collision) * TAG_SELF_COLLIDES + u32::from(!options.fixed) * TAG_MOVES;
    let (world, high_bit) =
        options.environment.map_or((ANY_WORLD, 0), |number| (number << 1 | 1, number >> 31));
    [options.groups, options.mask, world, flags | (high_bit * TAG_HIGH_WORLD) | index]
}
