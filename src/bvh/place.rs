//! Finds new elements a place in the tree, rebuilding only the subtrees that take them in.

use super::build::{Item, Locate, build, depth_limit, least_height, snug_height};
use super::tree::{ROOT, Tree};
use crate::arrays::Marks;
use crate::layout::NONE;
use crate::mesh::Mesh;

/// Builds a subtree again from its own elements and `added`.
pub fn rebuild(tree: &mut Tree, mesh: &Mesh, node: u32, added: &[u32], locate: Locate) {
    let limit = depth_limit(tree.len() + added.len());
    let fits = |&node: &u32| {
        let record = tree.nodes[node as usize];
        record.depth + least_height(record.count as usize + added.len()) - 1 <= limit
    };
    let mut elements = added.to_vec();
    let mut top = ROOT;
    if tree.len() > 0 {
        top = tree.lineage(node).find(fits).unwrap_or(ROOT);
        tree.collect_elements(top, &mut elements);
    }
    let mut items: Vec<Item> = elements.into_iter().map(|element| Item::new(mesh, element, locate)).collect();
    let depth = if top == ROOT { 0 } else { tree.nodes[top as usize].depth };
    let limit = limit.min((depth + snug_height(items.len())).max(snug_height(tree.len() + added.len())));
    if top != ROOT {
        tree.replace(top, |tree, parent| build(tree, parent, &mut items, limit));
    } else if !items.is_empty() {
        tree.clear();
        build(tree, NONE, &mut items, limit);
        tree.number_by_level();
    }
}

/// Takes out the elements that have gone or been displaced, and returns those that need a place.
pub fn sort_out(tree: &mut Tree, mesh: &Mesh, displaced: &[u32], changed: &[u32]) -> Vec<u32> {
    displaced.iter().for_each(|&element| tree.remove(element));
    let mut changed = [changed, displaced].concat();
    changed.sort();
    changed.dedup();
    changed.retain(|&element| {
        let is_cell = mesh.is_cell(&mesh.slots[element as usize]);
        match tree.leaf_of(element) {
            Some(leaf) if is_cell => tree.touch(leaf),
            Some(_) => tree.remove(element),
            None => return is_cell,
        }
        false
    });
    changed
}

pub fn place(tree: &mut Tree, mesh: &Mesh, elements: &[u32], locate: Locate) {
    if elements.len() > tree.len() {
        return rebuild(tree, mesh, ROOT, elements, locate);
    }
    // An element joins a neighbour that has a place already; those with none stay together.
    let mut barren = Marks::default();
    let mut placed_at = |&vertex: &u32| {
        if barren.contains(vertex) {
            return None;
        }
        let placed = mesh.stars.get(vertex).iter().copied().find(|&other| tree.leaf_of(other).is_some());
        barren.extend(placed.is_none().then_some(vertex));
        placed
    };
    let mut neighbour = |element: u32| {
        mesh.slots[element as usize].shape.vertices().iter().find_map(&mut placed_at).unwrap_or(NONE)
    };
    let mut anchored: Vec<(u32, u32)> =
        elements.iter().map(|&element| (neighbour(element), element)).collect();
    anchored.sort_unstable();
    for group in anchored.chunk_by(|a, b| a.0 == b.0) {
        let added: Vec<u32> = group.iter().map(|&(_, element)| element).collect();
        let leaf = tree.leaf_of(group[0].0).unwrap_or_else(|| nearest_leaf(tree, mesh, added[0], locate));
        let small = |&node: &u32| {
            tree.nodes[node as usize].count as usize <= added.len().max(4 * added.len().min(64))
        };
        let node = tree.lineage(leaf).take_while(small).last().unwrap_or(leaf);
        rebuild(tree, mesh, node, &added, locate);
    }
}

/// A leaf near the element, judging each subtree by one element below each of its children.
fn nearest_leaf(tree: &Tree, mesh: &Mesh, element: u32, locate: Locate) -> u32 {
    let target = Item::new(mesh, element, locate).centre;
    let sample = |mut node: u32| loop {
        let child = tree.children(node).next().unwrap_or(0);
        if tree.nodes[node as usize].is_leaf {
            let centre = Item::new(mesh, child, locate).centre;
            return (0..6).map(|axis| (centre[axis] - target[axis]).abs()).sum::<f32>().to_bits();
        }
        node = child;
    };
    let distance = |&node: &u32| match tree.nodes[node as usize].is_leaf {
        true => Some(sample(node)),
        false => tree.children(node).map(sample).min(),
    };
    let mut node = ROOT;
    while !tree.nodes[node as usize].is_leaf {
        node = tree.children(node).min_by_key(distance).unwrap_or(node);
    }
    node
}
