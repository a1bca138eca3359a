//! The contour of each subtree, laid out for `test_contours`.

use super::outline::{self, Edge, Loop};
use crate::arrays::{Lists, Marks};
use crate::bvh::Tree;
use crate::layout::CONTOUR_GROUP;
use crate::mesh::Mesh;

/// Smaller patches have too few inner pairs to repay their contours.
pub const SMALLEST_PATCH: u32 = 100;
/// The edges in a stretch.
const STRETCH: usize = CONTOUR_GROUP as usize;
/// How many stretches the kernel reads beyond its own.
const LOOKAHEAD: usize = 3;

/// The vertices at which its edges start, a filler or three zeros, and one more than its node.
type Stretch = [u32; 2 * STRETCH];

#[derive(Default)]
pub struct Contours {
    /// For each node that is worth testing, its stretches, and then the first few again with no node.
    pub lists: Lists<Stretch>,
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
        for node in stale {
            let count = tree.nodes.get(node as usize).map_or(0, |node| node.count);
            let outline = if count < SMALLEST_PATCH { Vec::new() } else { self.outline(mesh, tree, node) };
            let stretches = contour(mesh, &outline, count).map(|contour| stretches(&contour, node));
            self.lists.set(node, &stretches.unwrap_or_default());
            self.outlines.set(node, &outline);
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
    pub fn first_fault(&self, fresh: &Self) -> Option<u32> {
        let nodes = [self, fresh].map(|of| of.outlines.spans.len().max(of.lists.spans.len()) as u32);
        (0..nodes[0].max(nodes[1])).find(|&node| {
            let (outline, all) = (self.outlines.get(node), self.lists.get(node));
            let stretches = &all[..all.len().saturating_sub(LOOKAHEAD)];
            let vertices: Vec<u32> = stretches.iter().flat_map(|stretch| &stretch[..STRETCH]).copied().collect();
            let backwards = vertices.iter().cycle().skip(1).zip(&vertices).map(|(&to, &from)| [to, from]);
            let fillers = stretches.iter().flat_map(|&[.., a, b, c, _]| outline::edges_of([a, b, c]));
            let edges = backwards.chain(fillers).chain(outline.iter().copied()).filter(|[a, b]| a != b);
            outline != fresh.outlines.get(node) || !(all.is_empty() || outline::cancel(edges).is_empty())
        })
    }

    pub fn heap_bytes(&self) -> usize {
        self.lists.heap_bytes() + self.outlines.heap_bytes() + self.ragged.capacity() + self.stale.heap_bytes()
    }
}

/// That of a compact patch is about 3.
fn perimeter(outline: &[Edge], triangles: u32) -> f32 {
    outline.len() as f32 / (triangles as f32).sqrt()
}

/// The loop to test for a patch, if it has one that is worth testing.
pub fn contour(mesh: &Mesh, outline: &[Edge], triangles: u32) -> Option<Loop> {
    // With fewer edges, the stretches that one invocation reads would meet themselves.
    let fewest = STRETCH * (LOOKAHEAD + 1);
    let is_compact = outline.len() >= fewest && perimeter(outline, triangles) <= 16.0;
    is_compact.then(|| outline::mend(mesh, outline, STRETCH))?.filter(|found| found.vertices.len() >= fewest)
}

/// To make the count come out, the first few stretches each repeat their last vertex.
fn stretches(contour: &Loop, node: u32) -> Vec<Stretch> {
    let count = contour.vertices.len().div_ceil(STRETCH);
    let (short, full) = contour.vertices.split_at((STRETCH - 1) * (count * STRETCH - contour.vertices.len()));
    let starts = short.chunks(STRETCH - 1).chain(full.chunks(STRETCH));
    let stretch = |(place, starts): (usize, &[u32])| {
        let [a, b, c] = contour.fillers.get(place).copied().unwrap_or_default();
        [starts[0], starts[1], starts[2], starts[starts.len() - 1], a, b, c, node + 1]
    };
    let mut stretches: Vec<Stretch> = starts.enumerate().map(stretch).collect();
    stretches.extend_from_within(..LOOKAHEAD);
    stretches[count..].iter_mut().for_each(|again| again[STRETCH..].fill(0));
    stretches
}
