//! Batches of changes to a scene, applied whole or not at all.

use std::collections::BTreeSet;

use super::journal::{Journal, Log};
use super::model::{Excuse, Mesh, Slot, VACANT, Vertex};
use crate::error::{check_distance, check_limit};
use crate::layout::{INDEX_MASK, NONE};
use crate::limits::{MAX_ELEMENTS, MAX_PLANES, MAX_VERTICES};
use crate::pose::Pose;
use crate::{BodyId, BodyOptions, Element, ElementId, Error, Plane, Position, Result};

/// The most rings that [`BodyOptions::skip_rings`] takes.
const MAX_RINGS: usize = 16;

/// Changes to a scene, made inside [`Scene::edit`](crate::Scene::edit). A call that fails changes
/// nothing. Vertex numbers are the caller's own: any that no element names can be used again.
/// The same calls give the same answers however they are cut into batches.
pub struct Edit<'a> {
    mesh: Journal<'a>,
}

impl Edit<'_> {
    /// Says where the vertices from `first` on are, adding those that are past the last. The positions
    /// guide the tree's shape. A vertex that no element names starts a new life, which rests there, with
    /// no parent, no copies and no ignored lips.
    pub fn place_vertices<P: Position>(&mut self, first: u32, positions: &[P]) -> Result<()> {
        let pose = P::pose(positions);
        self.check_new_vertex(first)?;
        check_limit("vertices", first as usize + pose.len(), MAX_VERTICES)?;
        self.check_positions(first, pose)?;
        for offset in 0..pose.len() as u32 {
            let (vertex, new) = (first + offset, Vertex::at(pose.at(offset)));
            match self.mesh.body_at(vertex) {
                Some(_) => self
                    .mesh
                    .set_vertex(vertex, Vertex { hint: new.hint, ..self.mesh.vertices[vertex as usize] }),
                None => self.mesh.begin_life(vertex, new),
            }
        }
        Ok(())
    }

    /// Says where the vertices from `first` on are at rest, for [`BodyOptions::skip_within`].
    pub fn place_at_rest<P: Position>(&mut self, first: u32, positions: &[P]) -> Result<()> {
        let pose = P::pose(positions);
        let end = (first as usize).saturating_add(pose.len());
        if end > self.mesh.vertices.len() {
            self.check_vertex(0, first.max(self.mesh.vertices.len() as u32))?;
        }
        self.check_positions(first, pose)?;
        for offset in 0..pose.len() as u32 {
            let (vertex, rest) = (first + offset, pose.at(offset).into());
            self.mesh.set_vertex(vertex, Vertex { rest, ..self.mesh.vertices[vertex as usize] });
        }
        Ok(())
    }

    /// Adds a body with no elements.
    pub fn add_body(&mut self, options: BodyOptions) -> Result<BodyId> {
        self.add(None, options)
    }

    /// Adds a body that is a plane. Its thickness, groups, environment and whether it is fixed count as
    /// any body's do, and it is removed as one.
    pub fn add_plane(&mut self, plane: Plane, options: BodyOptions) -> Result<BodyId> {
        plane.check(self.mesh.dimensions())?;
        let planes = self.mesh.bodies.iter().filter(|body| body.options.is_some() && body.plane.is_some());
        check_limit("planes", planes.count() + 1, MAX_PLANES)?;
        check_limit("bodies in a scene with planes", self.mesh.bodies.len(), INDEX_MASK as usize)?;
        self.add(Some(plane), options)
    }

    /// Removes a body and its elements. Their vertices lose their lips.
    pub fn remove_body(&mut self, body: BodyId) -> Result<()> {
        for index in self.mesh.body(body)?.elements.clone() {
            let shape = self.mesh.slots[index as usize].shape;
            self.mesh.put_slot(index, VACANT);
            shape.vertices().iter().for_each(|&vertex| self.mesh.end_life(vertex));
        }
        self.mesh.put_options(body.index, None);
        Ok(())
    }

    /// Replaces a body's options.
    pub fn set_options(&mut self, body: BodyId, options: BodyOptions) -> Result<()> {
        self.mesh.body(body)?;
        check_options(options)?;
        let old = self.mesh.options_of(body.index);
        self.mesh.put_options(body.index, Some(options));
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
                self.mesh.displace(vertex);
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
            edit.mesh.meshed_body(body)?;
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
        self.mesh.meshed_body(body)?;
        self.relabel(self.mesh.meshed_body(other)?.elements.clone(), body.index);
        if body == other { Ok(()) } else { self.remove_body(other) }
    }

    /// Adds elements to a body. None may name a vertex of another body.
    pub fn add_elements(
        &mut self,
        body: BodyId,
        elements: impl IntoIterator<Item = Element>,
    ) -> Result<Vec<ElementId>> {
        self.mesh.meshed_body(body)?;
        self.atomically(|edit| {
            let add = |(place, shape): (usize, Element)| {
                if edit.mesh.is_flat && shape.is_solid() {
                    return Err(Error::Dimensions { what: "solid elements", expected: 2, found: 3 });
                }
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
                edit.mesh.put_element(index, Slot { shape, body: body.index });
                Ok(edit.mesh.element_id(index))
            };
            elements.into_iter().enumerate().map(add).collect()
        })
    }

    /// Removes elements. Their vertices keep their numbers. One that is left with no element loses
    /// its lips, so to remesh around a tear add the new elements first.
    pub fn remove_elements(&mut self, elements: &[ElementId]) -> Result<()> {
        self.atomically(|edit| {
            elements
                .iter()
                .try_for_each(|&id| edit.mesh.slot(id).map(|_| edit.mesh.put_element(id.index, VACANT)))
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
        let parent = self.mesh.vertices[vertex as usize];
        // A copy with no elements could join any body.
        let excuse = if elements.is_empty() { Excuse::NONE } else { parent.excuse };
        self.mesh.begin_life(copy, Vertex { parent: vertex, excuse, ..parent });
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
        self.rename(star, other, vertex);
        if other == vertex {
            self.mesh.forget_lips(other)
        } else {
            self.mesh.end_life(other)
        }
        Ok(())
    }

    /// Treats two vertices as the lips of a fresh tear: pairs with one on each side are left out,
    /// as if they were still one vertex, until they are released. Each also ignores the other's lips.
    pub fn ignore_lips(&mut self, vertex: u32, other: u32) -> Result<()> {
        self.check_vertex(0, vertex)?;
        self.check_vertex(0, other)?;
        self.mesh.join_lips(vertex, other);
        Ok(())
    }

    /// Lets the pairs between two lips count again.
    pub fn release_lips(&mut self, vertex: u32, other: u32) -> Result<()> {
        self.check_vertex(0, vertex)?;
        self.check_vertex(0, other)?;
        self.mesh.put_lips(vertex, other, false);
        Ok(())
    }
}

impl std::fmt::Debug for Edit<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Edit").field("changes", &self.mesh.changes()).finish_non_exhaustive()
    }
}

fn check_options(options: BodyOptions) -> Result<()> {
    check_distance("thickness", options.thickness)?;
    check_distance("distance to skip within", options.skip_within.unwrap_or(0.0))?;
    check_limit("as an environment's number", options.environment.unwrap_or(0) as usize, NONE as usize - 1)?;
    check_limit("rings", options.skip_rings as usize, MAX_RINGS)
}

impl<'a> Edit<'a> {
    pub(crate) fn apply<T>(mesh: &'a mut Mesh, changes: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut edit = Self { mesh: Journal::new(mesh, Log::default()) };
        let value = changes(&mut edit)?;
        edit.mesh.commit();
        Ok(value)
    }

    /// Adds to the batch of `log`, and leaves it open.
    pub(crate) fn resume<T>(
        mesh: &'a mut Mesh,
        log: &mut Log,
        changes: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let mut edit = Self { mesh: Journal::new(mesh, std::mem::take(log)) };
        let result = edit.atomically(changes);
        *log = edit.mesh.suspend();
        result
    }

    fn add(&mut self, plane: Option<Plane>, options: BodyOptions) -> Result<BodyId> {
        check_options(options)?;
        let index = self.mesh.vacant_body(plane);
        self.mesh.put_options(index, Some(options));
        Ok(self.mesh.body_id(index))
    }

    fn check_positions(&self, first: u32, pose: Pose) -> Result<()> {
        pose.check_dimensions("positions", self.mesh.dimensions())?;
        pose.check("positions", pose.len()).map_err(|error| match error {
            Error::BadCoordinate { vertex } => Error::BadCoordinate { vertex: first + vertex },
            other => other,
        })
    }

    fn atomically<T>(&mut self, changes: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.mesh.changes();
        changes(self).inspect_err(|_| self.mesh.undo_to(mark))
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

    fn relabel(&mut self, elements: impl IntoIterator<Item = u32>, body: u32) {
        for index in elements {
            self.mesh.put_slot(index, Slot { body, ..self.mesh.slots[index as usize] });
        }
    }

    fn rename(&mut self, elements: impl IntoIterator<Item = u32>, from: u32, to: u32) {
        for index in elements {
            let slot = self.mesh.slots[index as usize];
            self.mesh.put_element(
                index,
                Slot { shape: slot.shape.map(|v| if v == from { to } else { v }), ..slot },
            );
        }
    }
}
