//! Works out the patches around tangles, which may pass through each other.

use super::model::{Excuse, Mesh};
use crate::BodyId;
use crate::arrays::Marks;
use crate::layout::NONE;

/// A part that a tangle cuts off is taken to be on the wrong side if the largest has this many times its vertices.
const OUTNUMBERED: usize = 3;

/// What is to be excused.
#[derive(Default)]
pub struct Tangles {
    vertices: Marks,
    /// A vertex of each side of each intersection.
    joins: Vec<[u32; 2]>,
    pub planes: Vec<BodyId>,
    /// A vertex, and the place in `planes` of one that it is behind.
    behind: Vec<(u32, usize)>,
}

impl Tangles {
    pub fn join(&mut self, one: &[u32], other: &[u32]) {
        self.vertices.extend(one.iter().chain(other).copied());
        self.joins.push([one[0], other[0]]);
    }

    pub fn put_behind(&mut self, vertex: u32, plane: BodyId) {
        let place = self.planes.iter().position(|&known| known == plane).unwrap_or(self.planes.len());
        self.planes.extend((place == self.planes.len()).then_some(plane));
        self.behind.push((vertex, place));
    }

    /// Replaces the mesh's excuses, and says whether that changed any.
    pub fn excuse(mut self, mesh: &mut Mesh, rings: u32) -> bool {
        if !mesh.may_need_exemptions && self.joins.is_empty() {
            return false;
        }
        let cut_off = cut_off(mesh, &self.vertices);
        mesh.spread(&mut self.vertices, rings);
        self.vertices.extend(cut_off);

        let mut excuses = vec![Excuse::NONE; mesh.vertices.len()];
        let patches = parts(mesh, self.vertices.marked(), |vertex| self.vertices.contains(vertex));
        for (patch, vertices) in (0..).zip(patches) {
            vertices.into_iter().for_each(|vertex| excuses[vertex as usize].patch = patch);
        }
        for &(vertex, place) in &self.behind {
            excuses[vertex as usize].planes |= 1 << place;
        }
        let joined = |&[a, b]: &[u32; 2]| {
            let [a, b] = [a, b].map(|vertex| excuses[vertex as usize].patch);
            [a.min(b), a.max(b)]
        };
        let mut pairs: Vec<_> = self.joins.iter().map(joined).collect();
        pairs.sort_unstable();
        pairs.dedup();

        let has_other_pairs = pairs != mesh.excused_patches;
        let mut is_changed = has_other_pairs || self.planes != mesh.excused_planes;
        for ((vertex, record), excuse) in (0..).zip(&mut mesh.vertices).zip(excuses) {
            // The front looks again for the pairs of a changed vertex.
            if record.excuse != excuse || (has_other_pairs && excuse.patch != NONE) {
                record.excuse = excuse;
                mesh.changed_vertices.mark(vertex);
                is_changed = true;
            }
        }
        (mesh.excused_patches, mesh.excused_planes, mesh.may_need_exemptions) = (pairs, self.planes, true);
        is_changed
    }
}

/// The vertices of the small parts that the tangled ones cut off.
fn cut_off(mesh: &Mesh, tangled: &Marks) -> Vec<u32> {
    let mut pieces = parts(mesh, tangled.marked(), |_| true);
    pieces.iter_mut().for_each(|piece| piece.retain(|&vertex| !tangled.contains(vertex)));
    let (mut small, mut seen) = (Vec::new(), Marks::default());
    for piece in pieces {
        let parts: Vec<_> = piece
            .iter()
            .map(|&seed| flood(mesh, seed, &mut seen, |vertex| !tangled.contains(vertex)))
            .collect();
        let largest = parts.iter().map(Vec::len).max().unwrap_or(0);
        small.extend(parts.into_iter().filter(|part| OUTNUMBERED * part.len() <= largest).flatten());
    }
    small
}

/// The connected sets of members that the seeds are in.
fn parts(mesh: &Mesh, seeds: &[u32], is_member: impl Fn(u32) -> bool) -> Vec<Vec<u32>> {
    let mut seen = Marks::default();
    seeds
        .iter()
        .map(|&seed| flood(mesh, seed, &mut seen, &is_member))
        .filter(|part| !part.is_empty())
        .collect()
}

/// The members that elements connect with the seed, unless it has been seen.
fn flood(mesh: &Mesh, seed: u32, seen: &mut Marks, is_member: impl Fn(u32) -> bool) -> Vec<u32> {
    let first = seen.marked().len();
    seen.mark(seed);
    let mut next = first;
    while let Some(&vertex) = seen.marked().get(next) {
        for (_, slot) in mesh.star(vertex) {
            seen.extend(slot.shape.vertices().iter().copied().filter(|&other| is_member(other)));
        }
        next += 1;
    }
    seen.marked()[first..].to_vec()
}
