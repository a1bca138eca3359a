//! The ring of each vertex: its neighbours in order, where its triangles close around it.

use crate::arrays::{Marks, Mirror};
use crate::layout::{RING_SIZE, TRIANGLE};
use crate::mesh::{Cells, Mesh};

/// A shorter ring is filled up with its first vertex.
type Ring = [u32; RING_SIZE as usize];

#[derive(Default)]
pub struct Rings {
    /// A vertex with no ring has itself throughout, which `test_rings` never passes.
    pub table: Mirror<Ring>,
    pub stale: Marks,
}

impl Rings {
    pub fn refresh(&mut self, mesh: &Mesh, cells: &Cells) {
        self.table.grow_to(mesh.vertices.len(), Ring::default());
        for vertex in self.stale.take().into_iter().filter(|&vertex| (vertex as usize) < mesh.vertices.len())
        {
            *self.table.get_mut(vertex as usize) = ring_of(mesh, cells, vertex).unwrap_or([vertex; _]);
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.table.heap_bytes() + self.stale.heap_bytes()
    }
}

/// There is one if the far edges of all the vertex's elements make one loop, of three or more. Their
/// winding does not matter.
fn ring_of(mesh: &Mesh, cells: &Cells, vertex: u32) -> Option<Ring> {
    let (mut edges, mut count) = ([[0; 2]; RING_SIZE as usize], 0);
    for &cell in mesh.stars.get(vertex).iter().filter(|&&cell| cells.face_count(cell) > 0) {
        let ([a, b, c], _) = cells.face(cell, 0);
        let is_triangle = cells.kind(cell) == TRIANGLE && a != b && b != c && c != a;
        *edges.get_mut(count).filter(|_| is_triangle)? = match vertex {
            _ if vertex == a => [b, c],
            _ if vertex == b => [c, a],
            _ => [a, b],
        };
        count += 1;
    }
    let [first, mut last] = edges[0];
    let mut ring = [first; _];
    for place in 1..count {
        if ring[..place].contains(&last) {
            return None;
        }
        ring[place] = last;
        let next = (place..count).find(|&later| edges[later].contains(&last))?;
        edges.swap(place, next);
        last ^= edges[place][0] ^ edges[place][1];
    }
    (count >= 3 && last == first).then_some(ring)
}
