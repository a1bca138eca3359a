//! The bodies and elements as the caller made them. Everything else is derived from this.

use super::faces::{faces, sorted};
use crate::arrays::Lists;
use crate::arrays::Marks;
use crate::layout::NONE;
use crate::{BodyId, BodyOptions, Element, ElementId, Error, Feature, Plane, Result};

/// In place of a body: a triangle that stands in for half a quad or for a boundary face, or in two
/// dimensions a segment for a boundary edge.
pub const STAND_IN: u32 = NONE - 1;

#[derive(Clone, Copy, PartialEq)]
pub struct Slot {
    pub shape: Element,
    /// A body's index, `STAND_IN`, or `NONE` for a free slot.
    pub body: u32,
}

pub const VACANT: Slot = Slot { shape: Element::Point(0), body: NONE };

#[derive(Default)]
pub struct Body {
    /// `None` for a free slot.
    pub options: Option<BodyOptions>,
    pub generation: u32,
    /// In no order.
    pub elements: Vec<u32>,
    /// A body that is a plane has no elements.
    pub plane: Option<Plane>,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    /// Where the caller last said it was. Only the tree's shape depends on this.
    pub hint: [f32; 3],
    pub rest: [f64; 3],
    pub parent: u32,
    pub life: Life,
    pub excuse: Excuse,
}

impl Vertex {
    pub fn at(position: glam::DVec3) -> Self {
        let (hint, rest) = (position.as_vec3().into(), position.into());
        Self { hint, rest, parent: NONE, life: Life::Current, excuse: Excuse::NONE }
    }
}

/// What a vertex in or near a tangle may pass through.
#[derive(Clone, Copy, PartialEq)]
pub struct Excuse {
    /// Its patch in [`Mesh::excused_patches`], or `NONE`.
    pub patch: u32,
    /// A bit for each of [`Mesh::excused_planes`] that it is behind.
    pub planes: u32,
}

impl Excuse {
    pub const NONE: Self = Self { patch: NONE, planes: 0 };
}

/// What becomes of a vertex when an element names it.
#[derive(Clone, Copy, PartialEq)]
pub enum Life {
    /// It is in use, or waits for its first element.
    Current,
    /// It has lost its elements. It goes on if this body takes it back, and is new in any other.
    Resting(BodyId),
    /// The number will stand for a new vertex.
    Over,
}

#[derive(Default)]
pub struct Mesh {
    /// Whether it is in two dimensions.
    pub is_flat: bool,
    pub vertices: Vec<Vertex>,
    pub slots: Vec<Slot>,
    pub generations: Vec<u32>,
    /// Where each element is in its body's list.
    places: Vec<u32>,
    pub free_slots: Vec<u32>,
    pub bodies: Vec<Body>,
    pub free_bodies: Vec<u32>,
    /// The elements at each vertex, ascending.
    pub stars: Lists<u32>,
    /// For each vertex on a fresh tear, the others on the same spot, ascending.
    pub lips: Lists<u32>,
    /// For each vertex, those whose parent it is.
    pub copies: Lists<u32>,
    /// The patches that may pass through each other, ascending and each with the lower first.
    pub excused_patches: Vec<[u32; 2]>,
    pub excused_planes: Vec<BodyId>,
    /// How often a vertex has lost its elements, after which its number may mean another.
    pub departures: u64,
    /// Whether it has ever had a plane, an excuse or a body that skips what is near at rest.
    pub may_need_exemptions: bool,
    /// Whether it has ever had a quad or a solid, and a body that skips rings.
    pub may_need_stand_ins: bool,
    pub may_skip_rings: bool,
    pub changed_vertices: Marks,
    pub changed_slots: Marks,
    pub changed_bodies: Marks,
    /// Elements that are to find a new place in the tree.
    pub displaced: Marks,
}

impl Mesh {
    pub fn dimensions(&self) -> usize {
        if self.is_flat { 2 } else { 3 }
    }

    /// Whether the element has an inside.
    pub fn is_solid(&self, shape: &Element) -> bool {
        shape.is_solid() || (self.is_flat && matches!(shape, Element::Triangle(_) | Element::Quad(_)))
    }

    /// Whether the scene is in two dimensions, and the element has fewer than three different vertices.
    pub fn is_collapsed_in_plane(&self, shape: &Element) -> bool {
        let corners = shape.vertices();
        self.is_flat && (0..corners.len()).filter(|&k| !corners[..k].contains(&corners[k])).count() < 3
    }

    /// Whether only its faces on the boundary take part.
    pub fn is_hollow(&self, slot: &Slot) -> bool {
        self.is_solid(&slot.shape) && self.options_of(slot.body).boundary_only
    }

    pub fn vacant_slot(&mut self) -> u32 {
        self.free_slots.pop().unwrap_or_else(|| {
            self.slots.push(VACANT);
            self.generations.push(0);
            self.places.push(0);
            self.slots.len() as u32 - 1
        })
    }

    /// Makes a vacated slot free for reuse, and its handles stale.
    pub fn retire_slot(&mut self, index: u32) {
        self.generations[index as usize] = self.generations[index as usize].wrapping_add(1);
        self.free_slots.push(index);
        self.displaced.mark(index);
    }

    /// The one way to add, remove or change an element. Returns what was there.
    pub fn set_slot(&mut self, index: u32, slot: Slot) -> Slot {
        let old = std::mem::replace(&mut self.slots[index as usize], slot);
        self.changed_slots.mark(index);
        self.may_need_stand_ins |= slot.shape.vertices().len() > self.dimensions();
        for (slot, present) in [(old, false), (slot, true)] {
            if slot.body == NONE {
                continue;
            }
            if let Some(body) = self.bodies.get_mut(slot.body as usize) {
                if present {
                    self.places[index as usize] = body.elements.len() as u32;
                    body.elements.push(index);
                } else {
                    let place = self.places[index as usize];
                    self.places[body.elements[body.elements.len() - 1] as usize] = place;
                    body.elements.swap_remove(place as usize);
                }
            }
            for &vertex in slot.shape.vertices() {
                self.changed_vertices.mark(vertex);
                self.stars.set_member(vertex, index, present);
            }
        }
        old
    }

    /// The caller's elements at a vertex.
    pub fn star(&self, vertex: u32) -> impl Iterator<Item = (u32, &Slot)> {
        let all = self.stars.get(vertex).iter().map(|&index| (index, &self.slots[index as usize]));
        all.filter(|(_, slot)| slot.body != STAND_IN)
    }

    /// Adds the vertices within this many rings of those marked.
    pub fn spread(&self, vertices: &mut Marks, rings: u32) {
        let mut ring = 0..0;
        for _ in 0..rings {
            ring = ring.end..vertices.marked().len();
            for place in ring.clone() {
                for (_, slot) in self.star(vertices.marked()[place]) {
                    vertices.extend(slot.shape.vertices().iter().copied());
                }
            }
        }
    }

    /// Whether some element has this vertex.
    pub fn is_named(&self, vertex: u32) -> bool {
        self.stars.span(vertex)[1] > 0
    }

    pub fn body_at(&self, vertex: u32) -> Option<u32> {
        self.star(vertex).next().map(|(_, slot)| slot.body)
    }

    #[inline]
    pub fn options_of(&self, body: u32) -> BodyOptions {
        self.bodies.get(body as usize).and_then(|body| body.options).unwrap_or_default()
    }

    pub fn parent_of(&self, vertex: u32) -> Option<u32> {
        Some(self.vertices[vertex as usize].parent).filter(|&parent| parent != NONE)
    }

    /// Whether the element is in the tree itself, with no triangles standing in for it.
    pub fn is_cell(&self, slot: &Slot) -> bool {
        slot.body != NONE && !matches!(slot.shape, Element::Quad(_)) && !self.is_hollow(slot)
    }

    #[inline]
    pub fn body_id(&self, index: u32) -> BodyId {
        BodyId { index, generation: self.bodies.get(index as usize).map_or(0, |body| body.generation) }
    }

    pub fn element_id(&self, index: u32) -> ElementId {
        ElementId { index, generation: self.generations[index as usize] }
    }

    pub fn body(&self, id: BodyId) -> Result<&Body> {
        let body = self.bodies.get(id.index as usize);
        body.filter(|body| body.generation == id.generation && body.options.is_some()).ok_or(Error::StaleBody)
    }

    /// A body that can have elements.
    pub fn meshed_body(&self, id: BodyId) -> Result<&Body> {
        let body = self.body(id)?;
        body.plane.map_or(Ok(body), |_| Err(Error::BadPlane("the body is a plane, which has no elements")))
    }

    pub fn plane(&self, id: BodyId) -> Result<Plane> {
        self.body(id)?.plane.ok_or(Error::BadPlane("the body is not a plane"))
    }

    pub fn check_plane_moves(&self, moves: &[(BodyId, f64)]) -> Result<()> {
        for (place, &(body, distance)) in moves.iter().enumerate() {
            self.plane(body)?;
            if moves[..place].iter().any(|&(other, _)| other == body) {
                return Err(Error::BadPlane("a plane has two moves in one step"));
            } else if !(0.0..=crate::MAX_COORDINATE).contains(&distance.abs()) {
                return Err(Error::BadPlane("a plane's move is NaN, infinite or beyond 1e15"));
            }
        }
        Ok(())
    }

    pub fn slot(&self, id: ElementId) -> Result<Slot> {
        let current = self.generations.get(id.index as usize) == Some(&id.generation);
        let slot = self.slots.get(id.index as usize).filter(|slot| current && slot.body < STAND_IN);
        slot.copied().ok_or(Error::StaleElement)
    }

    /// Each two vertices that are ignored lips, the lower first.
    pub fn lip_pairs(&self) -> impl Iterator<Item = (u32, u32)> {
        let higher = |a: u32| self.lips.get(a).iter().filter(move |&&b| a < b).map(move |&b| (a, b));
        (0..if self.lips.total() > 0 { self.lips.spans.len() as u32 } else { 0 }).flat_map(higher)
    }

    pub fn elements_with(&self, feature: Feature) -> Vec<ElementId> {
        let has = |face: [u32; 3]| match feature {
            Feature::Face(wanted) => sorted(face) == sorted(wanted),
            _ => feature.vertices().iter().all(|vertex| face.contains(vertex)),
        };
        let holders = self.star(feature.vertices()[0]).filter(|(_, slot)| faces(&slot.shape).any(has));
        holders.map(|(index, _)| self.element_id(index)).collect()
    }

    pub fn heap_bytes(&self) -> usize {
        let members: usize = self.bodies.iter().map(|body| body.elements.capacity()).sum();
        let marks = [&self.changed_vertices, &self.changed_slots, &self.changed_bodies, &self.displaced];
        self.vertices.capacity() * size_of::<Vertex>()
            + self.slots.capacity() * size_of::<Slot>()
            + self.bodies.capacity() * size_of::<Body>()
            + 4 * (self.generations.capacity() + self.free_slots.capacity() + self.free_bodies.capacity())
            + 4 * (self.places.capacity() + members)
            + self.lips.heap_bytes()
            + self.copies.heap_bytes()
            + self.stars.heap_bytes()
            + marks.map(Marks::heap_bytes).iter().sum::<usize>()
    }
}
