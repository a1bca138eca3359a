//! The shape of the bounding-volume tree: four children to a node, four elements to a leaf.
//! The volumes themselves exist only on the GPU.

use crate::arrays::Lists;
use crate::arrays::{Marks, Mirror};
use crate::layout::{INDEX_MASK, LEAF, MAX_DEPTH, NONE};

pub const ROOT: u32 = 0;
/// The list of all leaves in `levels`. The lists below it hold the inner nodes at each depth.
pub const LEAVES: u32 = MAX_DEPTH;

#[derive(Clone, Copy, Default)]
pub struct Node {
    pub parent: u32,
    /// The root is at depth 0, and is never a leaf.
    pub depth: u32,
    pub is_leaf: bool,
    /// The elements below it.
    pub count: u32,
    pub place_in_level: u32,
    /// Its traversal cost for each element when it was built, or 0 until that is known.
    pub fresh_cost: f32,
}

#[derive(Default)]
pub struct Tree {
    /// Each node's children, from the first slot: elements, or nodes with `LEAF` set on leaves.
    pub links: Mirror<[u32; 4]>,
    pub nodes: Vec<Node>,
    pub levels: Lists<u32>,
    /// Nodes that were made, freed, or had elements change below them.
    pub changed: Marks,
    free: Vec<u32>,
    leaf_of: Vec<u32>,
}

impl Tree {
    pub fn len(&self) -> usize {
        self.nodes.first().map_or(0, |root| root.count as usize)
    }

    /// The number of levels of inner nodes.
    pub fn depth(&self) -> u32 {
        (0..MAX_DEPTH).take_while(|&depth| !self.levels.get(depth).is_empty()).count() as u32
    }

    pub fn leaf_of(&self, element: u32) -> Option<u32> {
        self.leaf_of.get(element as usize).copied().filter(|&leaf| leaf != NONE)
    }

    pub fn children(&self, node: u32) -> impl Iterator<Item = u32> + use<> {
        self.links[node as usize].into_iter().take_while(|&link| link != NONE).map(|link| link & INDEX_MASK)
    }

    /// The node and then each node above it.
    pub fn lineage(&self, node: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(node), |&node| (node != ROOT).then(|| self.nodes[node as usize].parent))
    }

    pub fn collect_elements(&self, node: u32, elements: &mut Vec<u32>) {
        if self.nodes[node as usize].is_leaf {
            elements.extend(self.children(node));
        } else {
            self.children(node).for_each(|child| self.collect_elements(child, elements));
        }
    }

    /// Empties the tree, keeping its memory.
    pub fn clear(&mut self) {
        for node in 0..self.nodes.len() as u32 {
            self.changed.mark(node);
        }
        self.links.clear();
        self.nodes.clear();
        self.levels.clear();
        self.free.clear();
        self.leaf_of.fill(NONE);
    }

    /// Numbers the nodes of a new tree level by level, so that a refit runs through memory in order.
    pub fn number_by_level(&mut self) {
        let order: Vec<u32> = (0..=LEAVES).flat_map(|level| self.levels.get(level)).copied().collect();
        let mut numbers = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&old, new)| numbers[old as usize] = new);
        let renumbered = |link: u32| match link {
            NONE => NONE,
            _ => link & !INDEX_MASK | numbers[(link & INDEX_MASK) as usize],
        };
        let (nodes, links) = (self.nodes.clone(), self.links.to_vec());
        for (new, old) in order.into_iter().map(|old| old as usize).enumerate() {
            let node = nodes[old];
            self.nodes[new] = Node { parent: renumbered(node.parent), ..node };
            *self.links.get_mut(new) = if node.is_leaf { links[old] } else { links[old].map(renumbered) };
            let level = if node.is_leaf { LEAVES } else { node.depth };
            *self.levels.get_mut(level, node.place_in_level as usize) = new as u32;
        }
        self.leaf_of.iter_mut().for_each(|leaf| *leaf = renumbered(*leaf));
    }

    /// Makes a node with no children, which its parent does not yet link to.
    pub fn make_node(&mut self, parent: u32, is_leaf: bool, count: usize) -> u32 {
        let depth = if parent == NONE { 0 } else { self.nodes[parent as usize].depth + 1 };
        let node = self.free.pop().unwrap_or_else(|| {
            self.nodes.push(Node::default());
            self.links.grow_to(self.nodes.len(), [NONE; 4]);
            self.nodes.len() as u32 - 1
        });
        let level = if is_leaf { LEAVES } else { depth };
        let place = self.levels.get(level).len();
        self.levels.insert(level, place, node);
        self.nodes[node as usize] = Node {
            parent,
            depth,
            is_leaf,
            count: count as u32,
            place_in_level: place as u32,
            fresh_cost: 0.0,
        };
        self.changed.mark(node);
        node
    }

    pub fn set_children(&mut self, node: u32, children: impl IntoIterator<Item = u32>) {
        let mut links = [NONE; 4];
        for (link, child) in links.iter_mut().zip(children) {
            *link = child;
            if self.nodes[node as usize].is_leaf {
                self.leaf_of.resize(self.leaf_of.len().max(child as usize + 1), NONE);
                self.leaf_of[child as usize] = node;
            } else {
                *link |= LEAF * u32::from(self.nodes[child as usize].is_leaf);
            }
        }
        *self.links.get_mut(node as usize) = links;
    }

    /// Puts what `make` returns in the place of a subtree other than the whole tree.
    pub fn replace(&mut self, node: u32, make: impl FnOnce(&mut Self, u32) -> u32) {
        let Node { parent, count, .. } = self.nodes[node as usize];
        self.free_subtree(node);
        let siblings: Vec<u32> = self.children(parent).filter(|&child| child != node).collect();
        let new = make(self, parent);
        self.set_children(parent, siblings.into_iter().chain([new]));
        self.add_to_counts(parent, self.nodes[new as usize].count as i32 - count as i32);
    }

    pub fn remove(&mut self, element: u32) {
        let Some(mut node) = self.leaf_of(element) else { return };
        self.leaf_of[element as usize] = NONE;
        self.add_to_counts(node, -1);
        if self.len() == 0 {
            return self.clear();
        }
        let mut gone = element;
        while self.nodes[node as usize].count == 0 {
            (gone, node) = (node, self.nodes[node as usize].parent);
            self.free_node(gone);
        }
        self.set_children(node, self.children(node).filter(|&child| child != gone));
    }

    /// Notes that an element below this node has changed.
    pub fn touch(&mut self, node: u32) {
        self.add_to_counts(node, 0);
    }

    pub fn add_to_counts(&mut self, mut node: u32, change: i32) {
        while node != NONE {
            self.changed.mark(node);
            let record = &mut self.nodes[node as usize];
            record.count = record.count.wrapping_add_signed(change);
            node = record.parent;
        }
    }

    fn free_subtree(&mut self, node: u32) {
        if !self.nodes[node as usize].is_leaf {
            self.children(node).for_each(|child| self.free_subtree(child));
        }
        self.free_node(node);
    }

    fn free_node(&mut self, node: u32) {
        let Node { depth, is_leaf, place_in_level, .. } = self.nodes[node as usize];
        let level = if is_leaf { LEAVES } else { depth };
        let last_place = self.levels.get(level).len() - 1;
        let last = self.levels.get(level)[last_place];
        *self.levels.get_mut(level, place_in_level as usize) = last;
        self.nodes[last as usize].place_in_level = place_in_level;
        self.levels.remove(level, last_place);
        self.nodes[node as usize].count = 0;
        self.changed.mark(node);
        self.free.push(node);
    }

    pub fn heap_bytes(&self) -> usize {
        self.links.heap_bytes()
            + self.levels.heap_bytes()
            + self.changed.heap_bytes()
            + self.nodes.capacity() * size_of::<Node>()
            + 4 * (self.free.capacity() + self.leaf_of.capacity())
    }
}
