//! Everything that the host knows about connectivity, kept up to date by local changes.

mod build;
mod cells;
mod edit;
mod exclusions;
mod faces;
mod lists;
mod mesh;
mod mirror;
mod place;
mod stand_ins;
mod tree;

pub use build::Locate;
pub use edit::Edit;
pub use mesh::Mesh;
pub use mirror::Mirror;
pub use tree::{LEAVES, ROOT};

use crate::error::check_limit;
use crate::layout::{BodyRecord, NONE, TAG_MOVES, TAG_SELF_COLLIDES};
use crate::step::round_up;
use crate::{MAX_ELEMENTS, Result};

#[derive(Default)]
pub struct Topology {
    pub mesh: Mesh,
    pub cells: cells::Cells,
    pub tree: tree::Tree,
    pub exclusions: exclusions::Exclusions,
    /// Each vertex's body and parent.
    pub vertices: Mirror<[u32; 2]>,
    pub bodies: Mirror<BodyRecord>,
    /// How many bodies leave out some pair.
    pub filtering_bodies: usize,
}

impl Topology {
    /// Derives whatever edits have outdated. New elements are placed by `locate`, or by the hints.
    pub fn refresh(&mut self, locate: Option<Locate>) -> Result<()> {
        self.refresh_bodies();
        let count = self.mesh.vertices.len() as u32;
        for vertex in self.mesh.changed_vertices.marked().to_vec() {
            stand_ins::refresh(&mut self.mesh, vertex);
        }
        check_limit("elements", self.mesh.slots.len(), MAX_ELEMENTS)?;

        let mut vertices = self.mesh.changed_vertices.take();
        vertices.retain(|&vertex| vertex < count);
        let slots = self.mesh.changed_slots.take();
        if self.cells.pack(&self.mesh, &slots) {
            vertices = (0..count).collect();
        }
        self.cells.assign(&self.mesh, &vertices);
        self.vertices.grow_to(count as usize, [NONE; 2]);
        for &vertex in &vertices {
            let body = self.mesh.body_at(vertex).unwrap_or(NONE);
            *self.vertices.get_mut(vertex as usize) = [body, self.mesh.vertices[vertex as usize].parent];
        }
        self.refresh_tree(slots, locate);
        self.exclusions.refresh(&self.mesh, &vertices)
    }

    fn refresh_bodies(&mut self) {
        const OPEN: [u32; 4] = [u32::MAX, u32::MAX, NONE, TAG_SELF_COLLIDES | TAG_MOVES];
        let filters = |[groups, mask, environment, flags]: [u32; 4]| {
            usize::from([groups, mask, environment, flags & OPEN[3]] != OPEN)
        };
        self.bodies.grow_to(self.mesh.bodies.len(), BodyRecord { tag: OPEN, ..BodyRecord::default() });
        for index in self.mesh.changed_bodies.take() {
            let options = self.mesh.options_of(index);
            let flags =
                u32::from(options.self_collision) * TAG_SELF_COLLIDES + u32::from(!options.fixed) * TAG_MOVES;
            let tag = [options.groups, options.mask, options.environment.unwrap_or(NONE), flags | index];
            let record = self.bodies.get_mut(index as usize);
            self.filtering_bodies = self.filtering_bodies + filters(tag) - filters(record.tag);
            *record = BodyRecord { tag, thickness: round_up(options.thickness), ..*record };
        }
    }

    fn refresh_tree(&mut self, mut changed: Vec<u32>, locate: Option<Locate>) {
        for element in self.mesh.displaced.take() {
            self.tree.remove(element);
            changed.push(element);
        }
        changed.sort_unstable();
        changed.dedup();
        changed.retain(|&element| {
            let is_cell = self.cells.face_count(element) > 0;
            match self.tree.leaf_of(element) {
                Some(leaf) if is_cell => self.tree.touch(leaf),
                Some(_) => self.tree.remove(element),
                None => return is_cell,
            }
            false
        });
        if !changed.is_empty() {
            let hint = |vertex: u32| {
                let [x, y, z] = self.mesh.vertices[vertex as usize].hint;
                [x, y, z, x, y, z]
            };
            place::place(&mut self.tree, &self.mesh, &changed, locate.unwrap_or(&hint));
        }
    }

    /// Builds a subtree again for where its elements are now.
    pub fn rebuild(&mut self, node: u32, locate: Locate) {
        place::rebuild(&mut self.tree, &self.mesh, node, &[], locate);
    }

    pub fn heap_bytes(&self) -> usize {
        self.mesh.heap_bytes()
            + self.cells.heap_bytes()
            + self.tree.heap_bytes()
            + self.exclusions.heap_bytes()
            + self.vertices.heap_bytes()
            + self.bodies.heap_bytes()
    }
}
