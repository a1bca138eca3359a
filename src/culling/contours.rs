//! The contour of each subtree: the directed edges that its triangles' windings do not cancel.

use crate::Element;
use crate::arrays::Lists;
use crate::arrays::Marks;
use crate::bvh::Tree;
use crate::mesh::Mesh;

/// Smaller patches have too few inner pairs to repay their contours.
const SMALLEST_PATCH: u32 = 100;

#[derive(Default)]
pub struct Contours {
    /// For each node, its edges as (from, to, one more than the node if it is worth testing, 0).
    pub lists: Lists<[u32; 4]>,
    /// Nodes whose contours were too long to keep. Nothing above them has one either.
    ragged: Vec<bool>,
    pub stale: Marks,
}

impl Contours {
    pub fn refresh(&mut self, mesh: &Mesh, tree: &Tree) {
        let mut stale = self.stale.take();
        stale.sort_by_key(|&node| std::cmp::Reverse(tree.nodes.get(node as usize).map(|node| node.depth)));
        self.ragged.resize(self.ragged.len().max(tree.nodes.len()), false);
        let (mut edges, mut elements) = (Vec::new(), Vec::new());
        for node in stale {
            let count = tree.nodes.get(node as usize).map_or(0, |node| node.count);
            if count < SMALLEST_PATCH {
                self.lists.set(node, &[]);
                continue;
            }
            let mut ragged = false;
            for child in tree.children(node) {
                if tree.nodes[child as usize].count < SMALLEST_PATCH {
                    tree.collect_elements(child, &mut elements);
                } else {
                    ragged |= self.ragged[child as usize];
                    edges.extend(self.lists.get(child).iter().map(|&[from, to, ..]| key(from, to)));
                }
            }
            for element in elements.drain(..) {
                // Any other element opens the cone wide, so its contour does not matter.
                if let Element::Triangle([a, b, c]) = mesh.slots[element as usize].shape {
                    edges.extend([key(a, b), key(b, c), key(c, a)]);
                }
            }
            let mut contour = cancel(&mut edges);
            // A compact patch has about three times the root of its size.
            let perimeter = contour.len() as f32 / (count as f32).sqrt();
            self.ragged[node as usize] = ragged || perimeter > 64.0;
            if self.ragged[node as usize] {
                contour.clear();
            } else if perimeter <= 16.0 {
                contour.iter_mut().for_each(|edge| edge[2] = node + 1);
            }
            self.lists.set(node, &contour);
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.lists.heap_bytes() + self.ragged.capacity() + self.stale.heap_bytes()
    }
}

/// Sorts an edge next to its reverse.
fn key(from: u32, to: u32) -> u64 {
    u64::from(from.min(to)) << 32 | u64::from(from.max(to)) << 1 | u64::from(from > to)
}

fn cancel(edges: &mut Vec<u64>) -> Vec<[u32; 4]> {
    edges.sort_unstable();
    let mut left = Vec::new();
    for copies in edges.chunk_by(|a, b| a >> 1 == b >> 1) {
        let (low, high) = ((copies[0] >> 32) as u32, copies[0] as u32 >> 1);
        let net: i64 = copies.iter().map(|edge| if edge & 1 == 0 { 1 } else { -1 }).sum();
        let edge = if net > 0 { [low, high, 0, 0] } else { [high, low, 0, 0] };
        left.extend(std::iter::repeat_n(edge, net.unsigned_abs() as usize));
    }
    edges.clear();
    left
}
