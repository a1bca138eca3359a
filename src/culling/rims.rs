//! What dual cones need to know: the mesh's own rim, and which subtrees are in one piece.

use crate::Element;
use crate::arrays::Mirror;
use crate::bvh::{LEAVES, Tree};
use crate::layout::{INDEX_BITS, INDEX_MASK, NONE};
use crate::mesh::Mesh;

#[derive(Default)]
pub struct Rims {
    /// The inner nodes whose elements are in one piece.
    pub connected: Mirror<u32>,
    pub is_current: bool,
}

impl Rims {
    pub fn refresh(&mut self, mesh: &Mesh, tree: &mut Tree) {
        if !std::mem::replace(&mut self.is_current, true) {
            mark_rims(mesh, tree);
            list_connected(mesh, tree, &mut self.connected);
        }
    }
}

/// Puts a bit for each rim edge above the links to triangles.
fn mark_rims(mesh: &Mesh, tree: &mut Tree) {
    for leaf in tree.levels.get(LEAVES).to_vec() {
        for link in tree.links.get_mut(leaf as usize).iter_mut().filter(|link| **link != NONE) {
            *link = *link & INDEX_MASK | rim_of(mesh, *link & INDEX_MASK) << INDEX_BITS;
        }
    }
}

fn list_connected(mesh: &Mesh, tree: &Tree, connected: &mut Mirror<u32>) {
    connected.clear();
    let mut pieces: Vec<u32> = (0..mesh.vertices.len() as u32).collect();
    for &node in (0..tree.depth()).flat_map(|depth| tree.levels.get(depth)) {
        let mut elements = Vec::new();
        tree.collect_elements(node, &mut elements);
        let corners = || elements.iter().map(|&element| mesh.slots[element as usize].shape.vertices());
        for vertices in corners() {
            for &vertex in vertices {
                let (a, b) = (piece_of(&mut pieces, vertices[0]), piece_of(&mut pieces, vertex));
                pieces[a.max(b) as usize] = a.min(b);
            }
        }
        let mut found = corners().map(|vertices| piece_of(&mut pieces, vertices[0]));
        let first = found.next();
        if found.all(|piece| Some(piece) == first) {
            connected.grow_to(connected.len() + 1, node);
        }
        corners().flatten().for_each(|&vertex| pieces[vertex as usize] = vertex);
    }
}

fn piece_of(pieces: &mut [u32], mut vertex: u32) -> u32 {
    while pieces[vertex as usize] != vertex {
        pieces[vertex as usize] = pieces[pieces[vertex as usize] as usize];
        vertex = pieces[vertex as usize];
    }
    vertex
}

fn rim_of(mesh: &Mesh, element: u32) -> u32 {
    let Element::Triangle(corners) = mesh.slots[element as usize].shape else { return 0 };
    let is_shared = |edge: usize| {
        mesh.stars.get(corners[edge]).iter().any(|&other| {
            let shape = mesh.slots[other as usize].shape;
            other != element && matches!(shape, Element::Triangle(v) if v.contains(&corners[(edge + 1) % 3]))
        })
    };
    (0..3).filter(|&edge| !is_shared(edge)).map(|edge| 1 << edge).sum()
}
