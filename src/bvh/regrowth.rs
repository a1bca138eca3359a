//! A new tree, built beside the one in use, a slice in each query.

use std::ops::Range;

use super::build::{Item, Locate, branch, build, depth_limit, snug_height};
use super::tree::{ROOT, Tree};
use crate::arrays::Marks;
use crate::layout::NONE;
use crate::mesh::Mesh;

/// Splitting a node takes about this part of the time of building all that is below it.
const SPLIT_PART: usize = 8;

pub struct Regrowth {
    tree: Tree,
    /// The elements as they were when it began.
    items: Vec<Item>,
    /// The subtrees that are still to be built, each after its parent. The next is last.
    pending: Vec<(u32, Range<usize>)>,
    /// The elements that edits have changed since. They have to be placed again.
    pub outdated: Marks,
}

impl Regrowth {
    /// The `old` tree must not be empty.
    pub fn begin(old: &Tree, mesh: &Mesh, locate: Locate) -> Self {
        let mut elements = Vec::with_capacity(old.len());
        old.collect_elements(ROOT, &mut elements);
        let items: Vec<Item> = elements.into_iter().map(|element| Item::new(mesh, element, locate)).collect();
        Self {
            tree: Tree::default(),
            pending: vec![(NONE, 0..items.len())],
            items,
            outdated: Marks::default(),
        }
    }

    /// Does about the work of building for `slice` elements. Returns how many it has placed.
    pub fn advance(&mut self, slice: usize) -> usize {
        let Self { tree, items, pending, .. } = self;
        let limit = depth_limit(items.len()).min(snug_height(items.len()));
        let (mut placed, mut split) = (0, 0);
        while placed + split / SPLIT_PART < slice
            && let Some((parent, range)) = pending.pop()
        {
            let (first, own) = (range.start, &mut items[range]);
            let node = if own.len() <= (slice / 4).max(4) {
                placed += own.len();
                build(tree, parent, own, limit)
            } else {
                split += own.len();
                let (node, parts) = branch(tree, parent, own, limit);
                let parts = parts.into_iter().rev().filter(|part| !part.is_empty());
                pending.extend(parts.map(|part| (node, first + part.start..first + part.end)));
                node
            };
            if parent != NONE {
                tree.set_children(parent, tree.children(parent).chain([node]));
            }
        }
        placed
    }

    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    /// Puts the new tree in the place of the old, and returns the outdated elements.
    pub fn replace(mut self, old: &mut Tree) -> Vec<u32> {
        self.tree.number_by_level();
        old.clear();
        self.tree.changed.extend(old.changed.take());
        *old = self.tree;
        self.outdated.take()
    }

    pub fn heap_bytes(&self) -> usize {
        self.tree.heap_bytes() + size_of_val(&*self.items) + self.outdated.heap_bytes()
    }
}
