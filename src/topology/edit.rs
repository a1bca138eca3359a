//! Batches of changes to a scene, applied whole or not at all.

use std::collections::BTreeSet;

use super::mesh::{Body, Mesh, Slot, VACANT, Vertex};
use crate::error::{check_distance, check_limit};
use crate::layout::NONE;
use crate::{BodyId, BodyOptions, Element, ElementId, Error, MAX_ELEMENTS, MAX_VERTICES, Position, Result};

/// The most rings that [`BodyOptions::skip_rings`] takes.
const MAX_RINGS: usize = 16;

/// What was there before one change.
enum Undo {
    Slot(u32, Slot),
    Options(u32, Option<BodyOptions>),
    Vertex(u32, Vertex),
    VertexCount(usize),
    /// Two vertices, and whether they were ignored lips.
    Lips(u32, u32, bool),
}

/// Changes to a scene, made inside [`Scene::edit`](crate::Scene::edit). A call that fails changes
/// nothing. Vertex numbers are the caller's own: any that no element names can be used again.
pub struct Edit<'a> {
    mesh: &'a mut Mesh,
    journal: Vec<Undo>,
    /// Slots that were empty at some point in the batch. None is reused until it ends.
    emptied_slots: Vec<u32>,
    emptied_bodies: Vec<u32>,
}

impl Edit<'_> {
    /// Says where the vertices from `first` on are, adding those that are past the last. The
    /// positions only guide the tree's shape. A vertex that no element names starts a new life,
    /// with no parent and no ignored lips.
    pub fn place_vertices<P: Position>(&mut self, first: u32, positions: &[P]) -> Result<()> {
        let pose = P::pose(positions);
        self.check_new_vertex(first)?;
        check_limit("vertices", first as usize + pose.len(), MAX_VERTICES)?;
        pose.check("positions", pose.len()).map_err(|error| match error {
            Error::BadCoordinate { vertex } => Error::BadCoordinate { vertex: first + vertex },
            other => other,
        })?;
        for offset in 0..pose.len() as u32 {
            let (vertex, mut parent) = (first + offset, NONE);
            match self.mesh.body_at(vertex) {
                Some(_) => parent = self.mesh.vertices[vertex as usize].parent,
                None => self.forget_lips(vertex),
            }
            self.set_vertex(vertex, Vertex { hint: pose.at(offset).as_vec3().into(), parent });
        }
        Ok(())
    }

    /// Adds a body with no elements.
    pub fn add_body(&mut self, options: BodyOptions) -> Result<BodyId> {
        check_options(options)?;
        let index = self.mesh.free_bodies.pop().unwrap_or_else(|| {
            self.mesh.bodies.push(Body::default());
            self.mesh.bodies.len() as u32 - 1
        });
        self.emptied_bodies.push(index);
        self.put_options(index, Some(options));
        Ok(self.mesh.body_id(index))
    }

    /// Removes a body and its elements.
    pub fn remove_body(&mut self, body: BodyId) -> Result<()> {
        for index in self.mesh.body(body)?.elements.clone() {
            // The same batch may give these vertex numbers to something else.
            { self.mesh.slots[index as usize].shape }.vertices().iter().for_each(|&v| self.forget_lips(v));
            self.put_slot(index, VACANT);
        }
        self.emptied_bodies.push(body.index);
        self.put_options(body.index, None);
        Ok(())
    }

    /// Replaces a body's options.
    pub fn set_options(&mut self, body: BodyId, options: BodyOptions) -> Result<()> {
        self.mesh.body(body)?;
        check_options(options)?;
        let old = self.mesh.options_of(body.index);
        self.put_options(body.index, Some(options));
        if (old.boundary_only, old.skip_rings) != (options.boundary_only, options.skip_rings) {
            self.relabel(self.mesh.body(body)?.elements.clone(), body.index);
        }
        Ok(())
    }

    /// Says that a body has jumped elsewhere, so that it gets a new place in the tree. Ordinary
    /// motion needs no edit.
    pub fn move_body(&mut self, body: BodyId) -> Result<()> {
        for index in self.mesh.body(body)?.elements.clone() {
            for &vertex in { self.mesh.slots[index as usize].shape }.vertices() {
                for &element in self.mesh.stars.get(vertex) {
                    self.mesh.displaced.mark(element);
                }
            }
        }
        Ok(())
    }

    /// Moves elements of one body into a new body with the same options. Each vertex that they
    /// share with the rest is split: `new_vertex` is given its number and returns the copy's.
    pub fn split_body(
        &mut self,
        body: BodyId,
        elements: &[ElementId],
        mut new_vertex: impl FnMut(u32) -> u32,
    ) -> Result<BodyId> {
        self.atomically(|edit| {
            edit.mesh.body(body)?;
            let mut vertices = BTreeSet::new();
            for &id in elements {
                let slot = edit.mesh.slot(id)?;
                if slot.body != body.index {
                    let vertex = slot.shape.vertices()[0];
                    return Err(Error::BadEdit { vertex, reason: "is of an element of another body" });
                }
                vertices.extend(slot.shape.vertices());
            }
            let piece = edit.add_body(edit.mesh.options_of(body.index))?;
            edit.relabel(elements.iter().map(|id| id.index), piece.index);
            for vertex in vertices {
                let leaving = edit.mesh.star(vertex).filter(|(_, slot)| slot.body == piece.index);
                let leaving: Vec<_> = leaving.map(|(index, _)| edit.mesh.element_id(index)).collect();
                if leaving.len() < edit.mesh.star(vertex).count() {
                    edit.split_vertex(vertex, new_vertex(vertex), &leaving)?;
                }
            }
            Ok(piece)
        })
    }

    /// Moves every element of `other` into `body`, and removes `other`.
    pub fn merge_bodies(&mut self, body: BodyId, other: BodyId) -> Result<()> {
        self.mesh.body(body)?;
        self.relabel(self.mesh.body(other)?.elements.clone(), body.index);
        if body == other { Ok(()) } else { self.remove_body(other) }
    }

    /// Adds elements to a body. None may name a vertex of another body.
    pub fn add_elements(
        &mut self,
        body: BodyId,
        elements: impl IntoIterator<Item = Element>,
    ) -> Result<Vec<ElementId>> {
        self.mesh.body(body)?;
        self.atomically(|edit| {
            let add = |(place, shape): (usize, Element)| {
                for &vertex in shape.vertices() {
                    edit.check_vertex(place, vertex)?;
                    if edit.mesh.body_at(vertex).is_some_and(|owner| owner != body.index) {
                        return Err(Error::SharedVertex { vertex });
                    }
                }
                check_limit(
                    "elements",
                    edit.mesh.slots.len() - edit.mesh.free_slots.len() + 1,
                    MAX_ELEMENTS,
                )?;
                let index = edit.mesh.vacant_slot();
                edit.put_slot(index, Slot { shape, body: body.index });
                Ok(edit.mesh.element_id(index))
            };
            elements.into_iter().enumerate().map(add).collect()
        })
    }

    /// Removes elements. Their vertices keep their numbers.
    pub fn remove_elements(&mut self, elements: &[ElementId]) -> Result<()> {
        self.atomically(|edit| {
            elements.iter().try_for_each(|&id| edit.mesh.slot(id).map(|_| edit.put_slot(id.index, VACANT)))
        })
    }

    /// Tears the mesh at a vertex: `elements` name `copy` in its place. `copy` is a vertex that no
    /// element names, or the first past the last. The two start out touching; see
    /// [`ignore_lips`](Self::ignore_lips).
    pub fn split_vertex(&mut self, vertex: u32, copy: u32, elements: &[ElementId]) -> Result<()> {
        self.check_vertex(0, vertex)?;
        self.check_new_vertex(copy)?;
        check_limit("vertices", copy as usize + 1, MAX_VERTICES)?;
        if copy == vertex || self.mesh.body_at(copy).is_some() {
            return Err(Error::BadEdit { vertex: copy, reason: "is in use, so it cannot become a copy" });
        }
        for &id in elements {
            if !self.mesh.slot(id)?.shape.vertices().contains(&vertex) {
                return Err(Error::BadEdit { vertex, reason: "is not a corner of every element given" });
            }
        }
        self.forget_lips(copy);
        self.set_vertex(copy, Vertex { parent: vertex, ..self.mesh.vertices[vertex as usize] });
        self.rename(elements.iter().map(|id| id.index), vertex, copy);
        Ok(())
    }

    /// Makes every element that names `other` name `vertex`. They must be of one body.
    pub fn weld_vertices(&mut self, vertex: u32, other: u32) -> Result<()> {
        self.check_vertex(0, vertex)?;
        self.check_vertex(0, other)?;
        if self.mesh.body_at(vertex).zip(self.mesh.body_at(other)).is_some_and(|(a, b)| a != b) {
            return Err(Error::SharedVertex { vertex });
        }
        let star: Vec<u32> = self.mesh.star(other).map(|(index, _)| index).collect();
        self.forget_lips(other);
        self.rename(star, other, vertex);
        Ok(())
    }

    /// Treats two vertices as the lips of a fresh tear: pairs with one on each side are left out,
    /// as if they were still one vertex, until they are released. Each also ignores the other's lips.
    pub fn ignore_lips(&mut self, vertex: u32, other: u32) -> Result<()> {
        self.check_vertex(0, vertex)?;
        self.check_vertex(0, other)?;
        let [near, far] = [vertex, other].map(|lip| self.mesh.lips.get(lip).to_vec());
        for &a in near.iter().chain([&vertex]) {
            far.iter().chain([&other]).filter(|&&b| b != a).for_each(|&b| self.put_lips(a, b, true));
        }
        Ok(())
    }

    /// Lets the pairs between two lips count again.
    pub fn release_lips(&mut self, vertex: u32, other: u32) -> Result<()> {
        self.check_vertex(0, vertex)?;
        self.check_vertex(0, other)?;
        self.put_lips(vertex, other, false);
        Ok(())
    }
}

impl std::fmt::Debug for Edit<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Edit").field("changes", &self.journal.len()).finish_non_exhaustive()
    }
}

fn check_options(options: BodyOptions) -> Result<()> {
    check_distance("thickness", options.thickness)?;
    check_limit("as an environment's number", options.environment.unwrap_or(0) as usize, NONE as usize - 1)?;
    check_limit("rings", options.skip_rings as usize, MAX_RINGS)
}

impl<'a> Edit<'a> {
    pub(crate) fn apply<T>(mesh: &'a mut Mesh, changes: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut edit =
            Self { mesh, journal: Vec::new(), emptied_slots: Vec::new(), emptied_bodies: Vec::new() };
        let value = changes(&mut edit)?;
        // A vertex that has fallen out of use must not pass its lips on to its next use.
        for undo in std::mem::take(&mut edit.journal) {
            if let Undo::Slot(_, old) = undo
                && old != VACANT
            {
                for &vertex in old.shape.vertices() {
                    if !edit.mesh.lips.get(vertex).is_empty() && edit.mesh.body_at(vertex).is_none() {
                        edit.forget_lips(vertex);
                    }
                }
            }
        }
        edit.journal.clear();
        Ok(value)
    }

    fn atomically<T>(&mut self, changes: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.journal.len();
        changes(self).inspect_err(|_| self.undo_to(mark))
    }

    fn undo_to(&mut self, mark: usize) {
        for undo in self.journal.split_off(mark).into_iter().rev() {
            match undo {
                Undo::Slot(index, slot) => self.put_slot(index, slot),
                Undo::Options(index, options) => self.put_options(index, options),
                Undo::Vertex(index, vertex) => self.set_vertex(index, vertex),
                Undo::VertexCount(count) => self.mesh.vertices.truncate(count),
                Undo::Lips(a, b, ignored) => self.put_lips(a, b, ignored),
            }
        }
        self.journal.truncate(mark);
    }

    fn check_vertex(&self, element: usize, vertex: u32) -> Result<()> {
        let count = self.mesh.vertices.len();
        if (vertex as usize) < count {
            Ok(())
        } else {
            Err(Error::VertexOutOfRange { element, vertex, count })
        }
    }

    fn check_new_vertex(&self, vertex: u32) -> Result<()> {
        if vertex as usize > self.mesh.vertices.len() {
            return Err(Error::BadEdit { vertex, reason: "would leave a gap in the vertex numbers" });
        }
        Ok(())
    }

    fn set_vertex(&mut self, index: u32, vertex: Vertex) {
        self.mesh.changed_vertices.mark(index);
        if let Some(old) = self.mesh.vertices.get_mut(index as usize) {
            self.journal.push(Undo::Vertex(index, std::mem::replace(old, vertex)));
        } else {
            self.journal.push(Undo::VertexCount(index as usize));
            self.mesh.vertices.push(vertex);
        }
    }

    fn put_slot(&mut self, index: u32, slot: Slot) {
        if slot == VACANT {
            self.emptied_slots.push(index);
        }
        self.journal.push(Undo::Slot(index, self.mesh.set_slot(index, slot)));
    }

    fn put_options(&mut self, index: u32, options: Option<BodyOptions>) {
        self.mesh.changed_bodies.mark(index);
        self.mesh.may_skip_rings |= options.is_some_and(|options| options.skip_rings > 0);
        let old = std::mem::replace(&mut self.mesh.bodies[index as usize].options, options);
        self.journal.push(Undo::Options(index, old));
    }

    fn put_lips(&mut self, a: u32, b: u32, ignored: bool) {
        if self.mesh.lips.set_member(a, b, ignored) {
            self.mesh.lips.set_member(b, a, ignored);
            self.mesh.changed_vertices.extend([a, b]);
            self.journal.push(Undo::Lips(a, b, !ignored));
        }
    }

    fn forget_lips(&mut self, vertex: u32) {
        while let Some(&other) = self.mesh.lips.get(vertex).last() {
            self.put_lips(vertex, other, false);
        }
    }

    fn relabel(&mut self, elements: impl IntoIterator<Item = u32>, body: u32) {
        for index in elements {
            self.put_slot(index, Slot { body, ..self.mesh.slots[index as usize] });
        }
    }

    fn rename(&mut self, elements: impl IntoIterator<Item = u32>, from: u32, to: u32) {
        for index in elements {
            let slot = self.mesh.slots[index as usize];
            self.put_slot(index, Slot { shape: slot.shape.map(|v| if v == from { to } else { v }), ..slot });
        }
    }
}

impl Drop for Edit<'_> {
    fn drop(&mut self) {
        self.undo_to(0);
        // Freed from the highest down, so that they are reused in ascending order.
        for list in [&mut self.emptied_slots, &mut self.emptied_bodies] {
            list.sort_unstable();
            list.dedup();
        }
        for &index in self.emptied_slots.iter().rev() {
            if self.mesh.slots[index as usize] == VACANT {
                self.mesh.retire_slot(index);
            }
        }
        for &index in self.emptied_bodies.iter().rev() {
            let body = &mut self.mesh.bodies[index as usize];
            if body.options.is_none() {
                body.generation = body.generation.wrapping_add(1);
                self.mesh.free_bodies.push(index);
            }
        }
    }
}
