//! The contour of each subtree: one loop around its triangles.

use super::outline::{self, Edge, Loop};
use super::stretches::{self, Stretches};
use crate::arrays::{Lists, Marks};
use crate::bvh::Tree;
use crate::mesh::Mesh;

/// Smaller patches have too few inner pairs to repay their contours.
pub const SMALLEST_PATCH: u32 = 32;
/// Below this size they leave too many pairs along the cut between them and the rest of their surface.
const SMALLEST_CUT: u32 = 100;

#[derive(Default)]
pub struct Contours {
    /// Of the nodes that are worth testing.
    pub lists: Stretches,
    /// For each node, the edges that its own triangles leave.
    outlines: Lists<Edge>,
    /// Nodes whose outlines were too long to keep. Nothing above them has one either.
    ragged: Vec<bool>,
    pub stale: Marks,
}

impl Contours {
    pub fn refresh(&mut self, mesh: &Mesh, tree: &Tree) {
        let mut stale = self.stale.take();
        stale.sort_by_key(|&node| std::cmp::Reverse(tree.nodes.get(node as usize).map(|node| node.depth)));
        self.ragged.resize(self.ragged.len().max(tree.nodes.len()), false);
        let mut changed = Vec::new();
        for node in stale {
            let count = tree.nodes.get(node as usize).map_or(0, |node| node.count);
            let outline = if count < SMALLEST_PATCH { Vec::new() } else { self.outline(mesh, tree, node) };
            if outline != self.outlines.get(node) {
                self.outlines.set(node, &outline);
                self.lists.remove(node);
                changed.push((node, count));
            }
        }
        // The largest first, in case there is no room for all.
        for (node, count) in changed.into_iter().rev() {
            if self.lists.has_room()
                && is_worth_testing(mesh, self.outlines.get(node), count)
                && let Some(contour) = contour(mesh, self.outlines.get(node), count)
            {
                self.lists.add(node, &contour);
            }
        }
    }

    /// Joins the outlines of a node's children.
    fn outline(&mut self, mesh: &Mesh, tree: &Tree, node: u32) -> Vec<Edge> {
        let (mut edges, mut elements, mut ragged) = (Vec::new(), Vec::new(), false);
        for child in tree.children(node) {
            if tree.nodes[child as usize].count < SMALLEST_PATCH {
                tree.collect_elements(child, &mut elements);
            } else {
                ragged |= self.ragged[child as usize];
                edges.extend_from_slice(self.outlines.get(child));
            }
        }
        let triangles = elements.into_iter().filter_map(|element| outline::triangle(mesh, element));
        triangles.for_each(|corners| edges.extend(outline::edges_of(corners)));
        let outline = outline::cancel(edges);
        ragged |= perimeter(&outline, tree.nodes[node as usize].count) > 64.0;
        self.ragged[node as usize] = ragged;
        if ragged { Vec::new() } else { outline }
    }

    /// The first node whose outline is not the fresh one's, or whose stretches do not go around it and
    /// their fillers. Fillers may be older than their triangles, so they need not be the fresh ones.
    #[cfg(feature = "testkit")]
    pub fn first_fault(&self, fresh: &Self) -> Option<u32> {
        (0..self.outlines.spans.len().max(fresh.outlines.spans.len()) as u32).find(|&node| {
            let outline = self.outlines.get(node);
            outline != fresh.outlines.get(node) || !self.lists.go_around(node, outline)
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.lists.heap_bytes()
            + self.outlines.heap_bytes()
            + self.ragged.capacity()
            + self.stale.heap_bytes()
    }
}

/// That of a compact patch is about 3.
fn perimeter(outline: &[Edge], triangles: u32) -> f32 {
    outline.len() as f32 / (triangles as f32).sqrt()
}

pub fn is_worth_testing(mesh: &Mesh, outline: &[Edge], triangles: u32) -> bool {
    triangles >= SMALLEST_CUT || outline.iter().all(|&edge| outline::across(mesh, edge).is_none())
}

/// The loop to test for a patch, if it has a compact one.
pub fn contour(mesh: &Mesh, outline: &[Edge], triangles: u32) -> Option<Loop> {
    let is_compact = !outline.is_empty() && perimeter(outline, triangles) <= 16.0;
    let found = is_compact.then(|| outline::mend(mesh, outline, stretches::EDGES))??;
    (found.vertices.len() >= stretches::FEWEST_EDGES).then_some(found)
}
