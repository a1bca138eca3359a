//! For each vertex, the vertices whose features it ignores: those within its body's rings, and
//! the other lips of a tear.

use std::borrow::Cow;

use super::model::Mesh;
use crate::Result;
use crate::arrays::Lists;
use crate::arrays::{Marks, Mirror};
use crate::error::check_limit;
use crate::layout::{EXCLUSION_HEAD, NONE};

/// A vertex at the hub of a large fan has all the others within two rings, and so does each of them.
const MAX_EXCLUSIONS: usize = 1 << 27;

const HEAD: usize = EXCLUSION_HEAD as usize;

#[derive(Default)]
pub struct Exclusions {
    /// Each list ascends.
    pub lists: Lists<u32>,
    /// The head of each list, then `NONE`. For the lips of a tear that is usually all of it.
    pub heads: Mirror<[u32; HEAD]>,
    /// How many lists are longer.
    pub long_lists: usize,
    stale: Marks,
    reached: Marks,
}

impl Exclusions {
    /// Returns the vertices whose lists may have changed.
    pub fn refresh(&mut self, mesh: &Mesh, changed: &[u32]) -> Result<Vec<u32>> {
        // A path that an edit made or broke passes through a changed vertex, so whoever is affected
        // is in that vertex's list, before or after.
        for &vertex in changed {
            let (old, new) = (self.lists.get(vertex), excluded(mesh, vertex, &mut self.reached));
            if !(old.is_empty() && new.is_empty()) {
                self.stale.extend(old.iter().chain(&*new).copied().chain([vertex]));
            }
        }
        for place in 0..self.stale.marked().len() {
            let vertex = self.stale.marked()[place];
            let list = excluded(mesh, vertex, &mut self.reached);
            let total = self.lists.total() - self.lists.get(vertex).len() + list.len();
            check_limit("skipped neighbours", total, MAX_EXCLUSIONS)?;
            self.long_lists += usize::from(list.len() > HEAD);
            self.long_lists -= usize::from(self.lists.get(vertex).len() > HEAD);
            self.lists.set(vertex, &list);
            self.heads.grow_to(vertex as usize + 1, [NONE; HEAD]);
            *self.heads.get_mut(vertex as usize) = std::array::from_fn(|i| *list.get(i).unwrap_or(&NONE));
        }
        self.lists.compact();
        if self.lists.total() > 0 {
            self.lists.spans.grow_to(mesh.vertices.len(), [0; 2]);
            self.heads.grow_to(mesh.vertices.len(), [NONE; HEAD]);
        }
        Ok(self.stale.take())
    }

    pub fn heap_bytes(&self) -> usize {
        self.lists.heap_bytes()
            + self.heads.heap_bytes()
            + self.stale.heap_bytes()
            + self.reached.heap_bytes()
    }
}

/// `reached` is scratch space.
fn excluded<'a>(mesh: &'a Mesh, vertex: u32, reached: &mut Marks) -> Cow<'a, [u32]> {
    let body = mesh.may_skip_rings.then(|| mesh.body_at(vertex)).flatten();
    let rings = body.map_or(0, |body| mesh.options_of(body).skip_rings);
    let lips = mesh.lips.get(vertex);
    if rings == 0 {
        return lips.into();
    }
    reached.mark(vertex);
    mesh.spread(reached, rings);
    reached.extend(lips.iter().copied());
    reached.take().into()
}
