//! When a vertex number stands for the same vertex as before, and when for a new one.
//!
//! Lips and parents belong to one life of a number. Every change here follows from a single call,
//! so that it cannot matter where a batch ends.

use super::journal::Journal;
use super::model::{Life, Slot, VACANT, Vertex};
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
                _ => self.rest(vertex, old.body),
            }
        }
    }

    /// For a vertex that no element names. Its parent and its copies stay until the number is used
    /// again, since the step in which it goes may need them for a start.
    pub fn end_life(&mut self, vertex: u32) {
        self.forget_lips(vertex);
        self.set_life(vertex, Life::Over);
    }

    /// Gives a number that no element names, or the first past the last, to a new vertex.
    pub fn begin_life(&mut self, vertex: u32, hint: [f32; 3], parent: u32) {
        self.forget_lips(vertex);
        self.renew(vertex, hint, parent);
    }

    fn rest(&mut self, vertex: u32, body: u32) {
        for lip in self.lips.get(vertex).to_vec() {
            self.put_former_lip(vertex, lip, true);
        }
        self.set_life(vertex, Life::Resting(self.body_id(body)));
    }

    fn take_up(&mut self, vertex: u32, body: u32) {
        let Vertex { hint, life, .. } = self.vertices[vertex as usize];
        if life == Life::Current {
            return;
        }
        let former = self.former_lips.get(vertex).to_vec();
        if life == Life::Resting(self.body_id(body)) {
            former.into_iter().for_each(|lip| self.put_former_lip(vertex, lip, false));
            return self.set_life(vertex, Life::Current);
        }
        // Lips given since it fell out of use are for the new vertex. They must lose what
        // `ignore_lips` passed on to them from the old one.
        former.iter().for_each(|&lip| self.put_lips(vertex, lip, false));
        for given in self.lips.get(vertex).to_vec() {
            former.iter().for_each(|&lip| self.put_lips(given, lip, false));
        }
        self.renew(vertex, hint, NONE);
    }

    fn renew(&mut self, vertex: u32, hint: [f32; 3], parent: u32) {
        while let Some(&copy) = self.copies.get(vertex).last() {
            self.set_vertex(copy, Vertex { parent: NONE, ..self.vertices[copy as usize] });
        }
        self.set_vertex(vertex, Vertex { hint, parent, life: Life::Current });
    }

    fn set_life(&mut self, vertex: u32, life: Life) {
        self.set_vertex(vertex, Vertex { life, ..self.vertices[vertex as usize] });
    }

    /// Makes each vertex, and each of its lips, a lip of the other and of the other's lips.
    pub fn join_lips(&mut self, vertex: u32, other: u32) {
        // What a resting vertex gets through a former lip is as old as that lip.
        let [near, far] = [vertex, other].map(|lip| {
            let side = self.lips.get(lip).iter().map(|&a| (a, self.former_lips.get(a).contains(&lip)));
            side.chain([(lip, false)]).collect::<Vec<_>>()
        });
        for &(a, a_is_old) in &near {
            for &(b, b_is_old) in &far {
                if a != b && !self.lips.get(a).contains(&b) {
                    self.link_lips(a, b, true);
                    self.put_former_lip(a, b, a_is_old);
                    self.put_former_lip(b, a, b_is_old);
                }
            }
        }
        if vertex != other {
            self.put_lips(vertex, other, true);
        }
    }

    pub fn forget_lips(&mut self, vertex: u32) {
        while let Some(&other) = self.lips.get(vertex).last() {
            self.put_lips(vertex, other, false);
        }
    }
}
