//! O-Sets (Tang, Manocha, Yoon, Du, Heo and Tong): the pairs of features for which every element
//! with the one is adjacent to every element with the other. Pairs within one element are among them.

use std::collections::BTreeSet;

use crate::arrays::Lists;
use crate::arrays::Marks;
use crate::layout::{EDGE_EDGE, KIND_SHIFT, OWNS_FACE, TRIANGLE};
use crate::mesh::Cells;
use crate::mesh::Mesh;

/// Bounds the loops of `shaders/narrow/assign_features.wgsl`, and lets a star be one word of bits here.
const LARGEST_STAR: usize = 64;
/// As many as fit in a binding of the default size. The lists' spare room counts.
const MOST_ENTRIES: usize = 1 << 23;
/// Rather more entries than each kind of element usually brings.
const ENTRIES_FOR_EACH: [usize; 7] = [0, 0, 16, 64, 80, 112, 200];

pub fn may_fit(cells: &Cells) -> bool {
    cells.census.iter().zip(ENTRIES_FOR_EACH).map(|(count, each)| count * each).sum::<usize>() <= MOST_ENTRIES
}

#[derive(Default)]
pub struct Orphans {
    /// Each pair is listed at its vertex, or at the lowest vertex of its two edges.
    pub lists: Lists<[u32; 4]>,
    pub stale: Marks,
    /// Those that may have become awkward, or stopped being so.
    unchecked: Marks,
    /// Vertices with too many elements, or with a rod, a particle or a collapsed element.
    awkward: BTreeSet<u32>,
    too_many: bool,
    /// Set by an edit to the elements of a scene that has some, and cleared by `Scene::rebuild`.
    pub is_mending: bool,
    /// For each vertex and each element, the members of the current star that it touches.
    vertex_touches: Vec<u64>,
    cell_touches: Vec<u64>,
}

impl Orphans {
    /// If not, features are assigned once and for all, and adjacent elements are tested.
    pub fn usable(&self) -> bool {
        self.awkward.is_empty() && !self.too_many
    }

    pub fn outdate(&mut self, vertices: &[u32]) {
        self.stale.extend(vertices.iter().copied());
        self.unchecked.extend(vertices.iter().copied());
    }

    pub fn refresh(&mut self, mesh: &Mesh, cells: &Cells) {
        for vertex in self.unchecked.take() {
            let is_awkward = |&cell: &u32| {
                let corners = mesh.slots[cell as usize].shape.vertices();
                cells.kind(cell) < TRIANGLE || corners.iter().filter(|&&corner| corner == vertex).count() > 1
            };
            let star = mesh.stars.get(vertex);
            if star.len() > LARGEST_STAR || star.iter().any(is_awkward) {
                self.awkward.insert(vertex);
            } else {
                self.awkward.remove(&vertex);
            }
        }
        if !self.usable() {
            return;
        }
        // A pair's features are at most two rings apart.
        mesh.spread(&mut self.stale, 2);
        self.vertex_touches.resize(mesh.vertices.len(), 0);
        self.cell_touches.resize(mesh.slots.len(), 0);
        for vertex in self.stale.take() {
            let pairs = self.pairs_at(mesh, cells, vertex);
            self.lists.set(vertex, &pairs);
            if self.lists.items.len() > MOST_ENTRIES {
                (self.too_many, self.lists) = (true, Lists::default());
                return;
            }
        }
    }

    fn pairs_at(&mut self, mesh: &Mesh, cells: &Cells, vertex: u32) -> Vec<[u32; 4]> {
        let in_tree =
            |vertex: u32| mesh.stars.get(vertex).iter().copied().filter(|&cell| cells.face_count(cell) > 0);
        let faces_of = |cell: u32| (0..cells.face_count(cell)).map(move |face| cells.face(cell, face));
        let (mut ring, mut around, mut whole_star) = (Vec::new(), Vec::new(), 0);
        // The edges from this vertex to higher ones, each with the members of the star that have it.
        let mut edges: Vec<(u32, u64)> = Vec::new();
        for (cell, bit) in in_tree(vertex).zip((0..).map(|place| 1 << place)) {
            whole_star |= bit;
            for &corner in mesh.slots[cell as usize].shape.vertices() {
                ring.extend((self.vertex_touches[corner as usize] == 0).then_some(corner));
                self.vertex_touches[corner as usize] |= bit;
            }
            let ends = faces_of(cell).filter(|(face, _)| face.contains(&vertex)).flat_map(|(face, _)| face);
            for end in ends.filter(|&end| end > vertex) {
                match edges.iter_mut().find(|edge| edge.0 == end) {
                    Some(edge) => edge.1 |= bit,
                    None => edges.push((end, bit)),
                }
            }
        }
        for corner in ring {
            let touches = std::mem::take(&mut self.vertex_touches[corner as usize]);
            for cell in in_tree(corner) {
                around.extend((self.cell_touches[cell as usize] == 0).then_some(cell));
                self.cell_touches[cell as usize] |= touches;
            }
        }

        // Whether every element with the feature touches all of `members`.
        let always_touches = |feature: &[u32], members: u64| {
            let has = |corners: &[u32]| feature.iter().all(|vertex| corners.contains(vertex));
            !mesh.stars.get(feature[0]).iter().any(|&cell| {
                members & !self.cell_touches[cell as usize] != 0
                    && has(mesh.slots[cell as usize].shape.vertices())
                    && faces_of(cell).any(|(face, _)| has(&face))
            })
        };
        let mut pairs = Vec::new();
        for &cell in &around {
            let touches = self.cell_touches[cell as usize];
            if touches != whole_star && edges.iter().all(|edge| edge.1 & !touches != 0) {
                continue;
            }
            for (face @ [a, b, c], owns) in faces_of(cell) {
                if owns & OWNS_FACE != 0
                    && touches == whole_star
                    && !face.contains(&vertex)
                    && always_touches(&face, whole_star)
                {
                    pairs.push([vertex, a, b, c]);
                }
                let owned =
                    [[a, b], [b, c], [c, a]].into_iter().zip([8, 16, 32]).filter(|(_, bit)| owns & bit != 0);
                for (other @ [c, d], _) in owned.filter(|([c, d], _)| *c.min(d) > vertex) {
                    for &(end, members) in &edges {
                        if members & !touches == 0 && !other.contains(&end) && always_touches(&other, members)
                        {
                            pairs.push([vertex | EDGE_EDGE << KIND_SHIFT, end, c, d]);
                        }
                    }
                }
            }
        }
        around.into_iter().for_each(|cell| self.cell_touches[cell as usize] = 0);
        pairs
    }

    pub fn heap_bytes(&self) -> usize {
        let scratch = self.vertex_touches.capacity() + self.cell_touches.capacity() + self.awkward.len();
        self.lists.heap_bytes() + self.stale.heap_bytes() + self.unchecked.heap_bytes() + 8 * scratch
    }
}
