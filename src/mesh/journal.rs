//! The few primitive changes that every edit is made of, each recorded so that it can be undone.

use super::model::{Body, Mesh, Slot, VACANT, Vertex};
use crate::layout::NONE;
use crate::{BodyOptions, Plane};

/// What was there before one change.
enum Undo {
    Slot(u32, Slot),
    Options(u32, Option<BodyOptions>),
    Vertex(u32, Vertex),
    NewVertex,
    /// Two vertices, and whether they were ignored lips.
    Lips(u32, u32, bool),
}

/// What a batch has done so far.
#[derive(Default)]
pub struct Log {
    undos: Vec<Undo>,
    /// Slots that were empty at some point in the batch. None is reused until it ends.
    emptied_slots: Vec<u32>,
    emptied_bodies: Vec<u32>,
}

impl Log {
    pub fn commit(self, mesh: &mut Mesh) {
        Journal::new(mesh, self).commit();
    }

    pub fn roll_back(self, mesh: &mut Mesh) {
        drop(Journal::new(mesh, self));
    }
}

/// Undoes, when it is dropped, whatever has not been committed or suspended.
pub struct Journal<'a> {
    mesh: &'a mut Mesh,
    log: Log,
}

impl std::ops::Deref for Journal<'_> {
    type Target = Mesh;

    fn deref(&self) -> &Mesh {
        self.mesh
    }
}

impl<'a> Journal<'a> {
    pub fn new(mesh: &'a mut Mesh, log: Log) -> Self {
        Self { mesh, log }
    }

    /// Leaves the batch open, for another journal to go on with.
    pub fn suspend(mut self) -> Log {
        std::mem::take(&mut self.log)
    }

    pub fn changes(&self) -> usize {
        self.log.undos.len()
    }

    pub fn commit(&mut self) {
        self.log.undos.clear();
    }

    pub fn vacant_slot(&mut self) -> u32 {
        self.mesh.vacant_slot()
    }

    /// A place for a plane, or for a body of elements. It is vacant until it has options.
    pub fn vacant_body(&mut self, plane: Option<Plane>) -> u32 {
        let index = self.mesh.free_bodies.pop().unwrap_or_else(|| {
            self.mesh.bodies.push(Body::default());
            self.mesh.bodies.len() as u32 - 1
        });
        self.mesh.bodies[index as usize].plane = plane;
        self.mesh.may_need_exemptions |= plane.is_some();
        index
    }

    /// Too high a count is never wrong, so it is not undone.
    pub fn count_departure(&mut self) {
        self.mesh.departures += 1;
    }

    /// Asks for a new place in the tree for the elements at a vertex. That is never wrong, so it is not undone.
    pub fn displace(&mut self, vertex: u32) {
        self.mesh.displaced.extend(self.mesh.stars.get(vertex).iter().copied());
    }

    pub fn undo_to(&mut self, mark: usize) {
        for undo in self.log.undos.split_off(mark).into_iter().rev() {
            match undo {
                Undo::Slot(index, slot) => self.put_slot(index, slot),
                Undo::Options(index, options) => self.put_options(index, options),
                Undo::Vertex(index, vertex) => self.set_vertex(index, vertex),
                Undo::NewVertex => self.pop_vertex(),
                Undo::Lips(a, b, ignored) => self.put_lips(a, b, ignored),
            }
        }
        self.log.undos.truncate(mark);
    }

    pub fn set_vertex(&mut self, index: u32, vertex: Vertex) {
        self.mesh.changed_vertices.mark(index);
        let old = self.mesh.vertices.get(index as usize).copied();
        match old {
            Some(_) => self.mesh.vertices[index as usize] = vertex,
            None => self.mesh.vertices.push(vertex),
        }
        self.change_parent(index, old.map_or(NONE, |old| old.parent), vertex.parent);
        self.log.undos.push(old.map_or(Undo::NewVertex, |old| Undo::Vertex(index, old)));
    }

    fn pop_vertex(&mut self) {
        if let Some(last) = self.mesh.vertices.pop() {
            self.change_parent(self.mesh.vertices.len() as u32, last.parent, NONE);
        }
    }

    fn change_parent(&mut self, vertex: u32, old: u32, new: u32) {
        for (parent, is_copy) in [(old, false), (new, true)] {
            if parent != NONE && old != new {
                self.mesh.copies.set_member(parent, vertex, is_copy);
            }
        }
    }

    pub fn put_slot(&mut self, index: u32, slot: Slot) {
        if slot == VACANT {
            self.log.emptied_slots.push(index);
        }
        self.log.undos.push(Undo::Slot(index, self.mesh.set_slot(index, slot)));
    }

    pub fn put_options(&mut self, index: u32, options: Option<BodyOptions>) {
        if options.is_none() {
            self.log.emptied_bodies.push(index);
        }
        self.mesh.changed_bodies.mark(index);
        self.mesh.may_skip_rings |= options.is_some_and(|options| options.skip_rings > 0);
        self.mesh.may_need_exemptions |= options.is_some_and(|options| options.skip_within.is_some());
        let old = std::mem::replace(&mut self.mesh.bodies[index as usize].options, options);
        self.log.undos.push(Undo::Options(index, old));
    }

    pub fn put_lips(&mut self, a: u32, b: u32, ignored: bool) {
        if self.mesh.lips.set_member(a, b, ignored) {
            self.mesh.lips.set_member(b, a, ignored);
            self.mesh.changed_vertices.extend([a, b]);
            self.log.undos.push(Undo::Lips(a, b, !ignored));
        }
    }
}

impl Drop for Journal<'_> {
    fn drop(&mut self) {
        self.undo_to(0);
        // Freed from the highest down, so that they are reused in ascending order.
        for list in [&mut self.log.emptied_slots, &mut self.log.emptied_bodies] {
            list.sort_unstable();
            list.dedup();
        }
        for &index in self.log.emptied_slots.iter().rev() {
            if self.mesh.slots[index as usize] == VACANT {
                self.mesh.retire_slot(index);
            }
        }
        for &index in self.log.emptied_bodies.iter().rev() {
            let body = &mut self.mesh.bodies[index as usize];
            if body.options.is_none() {
                body.generation = body.generation.wrapping_add(1);
                self.mesh.free_bodies.push(index);
            }
        }
    }
}
