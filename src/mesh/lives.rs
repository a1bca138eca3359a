//! When a vertex number stands for the same vertex as before, and when for a new one.
//!
//! Lips, excuses and parents belong to one life of a number. Every change here follows from a single call,
//! so that it cannot matter where a batch ends.

use super::journal::Journal;
use super::model::{Excuse, Life, Slot, VACANT, Vertex};
use crate::Element;
use crate::layout::NONE;

impl Journal<'_> {
    /// Adds, removes or changes an element, with what that means for its vertices.
    pub fn put_element(&mut self, index: u32, slot: Slot) {
        let old = self.slots[index as usize];
        if slot != VACANT {
            slot.shape.vertices().iter().for_each(|&vertex| self.take_up(vertex, slot.body));
        }
        self.put_slot(index, slot);
        for &vertex in old.shape.vertices().iter().filter(|_| old != VACANT) {
            match old.shape {
                _ if self.body_at(vertex).is_some() => {}
                // A particle has no mesh that could be joined up again.
                Element::Point(_) => self.end_life(vertex),
                _ => self.depart(vertex, Life::Resting(self.body_id(old.body))),
            }
        }
    }

    /// For a vertex that no element names. Its parent and its copies stay until the number is used
    /// again, since the step in which it goes may need them for a start.
    pub fn end_life(&mut self, vertex: u32) {
        self.depart(vertex, Life::Over);
    }

    /// Gives a number that no element names, or the first past the last, to a new vertex.
    pub fn begin_life(&mut self, vertex: u32, new: Vertex) {
        self.forget_lips(vertex);
        self.renew(vertex, new);
    }

    /// Lips and excuses hide contacts, so they go at once. The parent may be needed if the body is only remeshed.
    fn depart(&mut self, vertex: u32, life: Life) {
        self.forget_lips(vertex);
        self.set_vertex(vertex, Vertex { life, excuse: Excuse::NONE, ..self.vertices[vertex as usize] });
        self.count_departure();
    }

    /// Lips given since it fell out of use are kept: they are for this use.
    fn take_up(&mut self, vertex: u32, body: u32) {
        match self.vertices[vertex as usize] {
            Vertex { life: Life::Current, .. } => {}
            old if old.life == Life::Resting(self.body_id(body)) => {
                self.set_vertex(vertex, Vertex { life: Life::Current, ..old })
            }
            old => self.renew(vertex, Vertex { parent: NONE, ..old }),
        }
    }

    fn renew(&mut self, vertex: u32, new: Vertex) {
        while let Some(&copy) = self.copies.get(vertex).last() {
            self.set_vertex(copy, Vertex { parent: NONE, ..self.vertices[copy as usize] });
        }
        self.set_vertex(vertex, Vertex { life: Life::Current, ..new });
    }

    /// Makes each vertex, and each of its lips, a lip of the other and of the other's lips.
    pub fn join_lips(&mut self, vertex: u32, other: u32) {
        let [near, far] = [vertex, other].map(|lip| self.lips.get(lip).to_vec());
        for &a in near.iter().chain([&vertex]) {
            far.iter().chain([&other]).filter(|&&b| b != a).for_each(|&b| self.put_lips(a, b, true));
        }
    }

    pub fn forget_lips(&mut self, vertex: u32) {
        while let Some(&other) = self.lips.get(vertex).last() {
            self.put_lips(vertex, other, false);
        }
    }
}
