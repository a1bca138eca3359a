//! Builds subtrees from the top down, splitting elements by where they start and where they end.

use std::ops::Range;

use super::tree::Tree;
use crate::layout::{MAX_DEPTH, NONE};
use crate::mesh::{Mesh, STAND_IN};

/// Subtrees up to this size are split by count, so that their nodes come out full.
const PACKED: usize = 256;

/// Up to this many items are sorted and not partitioned. A power of two.
const FEW: usize = 16;

/// Where each vertex starts and ends.
pub type Locate<'a> = &'a dyn Fn(u32) -> [f32; 6];

#[derive(Clone, Copy)]
pub struct Item {
    /// Of its box, so that elements with like boxes stay together.
    pub centre: [f32; 6],
    /// Elements of different environments never meet, however they overlap.
    environment: u32,
    element: u32,
}

impl Item {
    pub fn new(mesh: &Mesh, element: u32, locate: Locate) -> Self {
        let slot = &mesh.slots[element as usize];
        let vertices = slot.shape.vertices();
        let Extent { low, high } = Extent::of(vertices.iter().map(|&vertex| locate(vertex)));
        let body = if slot.body == STAND_IN { mesh.body_at(vertices[0]) } else { Some(slot.body) };
        let environment = body.and_then(|body| mesh.options_of(body).environment);
        let centre = std::array::from_fn(|axis| 0.5 * (low[axis] + high[axis]));
        Self { centre, environment: environment.unwrap_or(NONE), element }
    }
}

/// A box in the six dimensions of start and end.
struct Extent {
    low: [f32; 6],
    high: [f32; 6],
}

impl Extent {
    fn of(points: impl Iterator<Item = [f32; 6]>) -> Self {
        let (mut low, mut high) = ([f32::MAX; 6], [f32::MIN; 6]);
        for point in points {
            for (axis, x) in point.into_iter().enumerate() {
                low[axis] = if x < low[axis] { x } else { low[axis] };
                high[axis] = if x > high[axis] { x } else { high[axis] };
            }
        }
        Self { low, high }
    }

    fn width(&self, axis: usize) -> f32 {
        self.high[axis] - self.low[axis]
    }

    fn girth(&self) -> f32 {
        (0..6).map(|axis| self.width(axis)).sum()
    }
}

/// The levels of nodes, leaves included, in a balanced tree over this many elements.
pub fn least_height(count: usize) -> u32 {
    count.max(4).next_power_of_two().ilog2().div_ceil(2)
}

/// The deepest that a leaf may lie in a tree of this size. Each level costs two dispatches.
pub fn depth_limit(count: usize) -> u32 {
    (least_height(count) + 3).min(MAX_DEPTH - 1)
}

/// The levels below its root that a new subtree is given: those of a balanced one, with room for half
/// as many elements again so that it can be cut where there is a gap.
pub fn snug_height(count: usize) -> u32 {
    (least_height(count + count / 2) - 1).max(1)
}

/// Builds a subtree below `parent` whose leaves lie no deeper than `limit`, and returns its root.
pub fn build(tree: &mut Tree, parent: u32, items: &mut [Item], limit: u32) -> u32 {
    if items.len() <= 4 && parent != NONE {
        let leaf = tree.make_node(parent, true, items.len());
        tree.set_children(leaf, items.iter().map(|item| item.element));
        return leaf;
    }
    let (node, parts) = branch(tree, parent, items, limit);
    let children = parts.map(|part| (!part.is_empty()).then(|| build(tree, node, &mut items[part], limit)));
    tree.set_children(node, children.into_iter().flatten());
    node
}

/// Makes an inner node, and orders the items into a run for each of its children. Some can be empty.
pub fn branch(tree: &mut Tree, parent: u32, items: &mut [Item], limit: u32) -> (u32, [Range<usize>; 4]) {
    let node = tree.make_node(parent, false, items.len());
    let count = items.len();
    let full_child = 1 << (2 * (least_height(count).max(2) - 1));
    let mut parts = quarter(items, (count <= PACKED && !is_mixed(items)).then_some(full_child));
    let most = 1u64 << (2 * (limit - tree.nodes[node as usize].depth));
    if parts.iter().any(|part| part.len() as u64 > most) {
        parts = quarter(items, Some(count.div_ceil(4).next_multiple_of(4)));
    }
    parts.sort_unstable_by_key(|part| part.start);
    (node, parts)
}

fn is_mixed(items: &[Item]) -> bool {
    items.iter().any(|item| item.environment != items[0].environment)
}

/// Orders the items into up to four runs: of at most `unit` each, or else where they lie.
fn quarter(items: &mut [Item], unit: Option<usize>) -> [Range<usize>; 4] {
    let mut parts = [0..items.len(), 0..0, 0..0, 0..0];
    let keeps_environments = unit.is_none() && is_mixed(items);
    for next in 1..4 {
        // A small environment stays one subtree, which can be one patch.
        let is_whole = |part: &[Item]| keeps_environments && part.len() <= PACKED && !is_mixed(part);
        let open = (0..next).filter(|&part| !is_whole(&items[parts[part].clone()]));
        let Some(largest) = open.max_by_key(|&part| parts[part].len()) else { break };
        let range = parts[largest].clone();
        if range.len() > unit.unwrap_or(4) {
            let middle = range.start + split(&mut items[range.clone()], unit);
            (parts[largest], parts[next]) = (range.start..middle, middle..range.end);
        }
    }
    parts
}

/// Orders the items into two runs, and returns the length of the first.
fn split(items: &mut [Item], unit: Option<usize>) -> usize {
    let extent = Extent::of(items.iter().map(|item| item.centre));
    let environments = (items.iter())
        .fold((NONE, 0), |(low, high), item| (low.min(item.environment), high.max(item.environment)));
    let axis = (0..6).max_by(|&a, &b| extent.width(a).total_cmp(&extent.width(b))).unwrap_or(0);
    let mixed = environments.0 != environments.1;
    if unit.is_none() {
        let middle = 0.5 * (extent.low[axis] + extent.high[axis]);
        let first = if mixed {
            // A node knows the leading bits that its environments share.
            let bit = 1 << (environments.0 ^ environments.1).ilog2();
            partition(items, |item| item.environment & bit == 0)
        } else {
            partition(items, |item| item.centre[axis] < middle)
        };
        if first > 0 && first < items.len() {
            return first;
        }
    }
    let unit = unit.unwrap_or(1);
    let first = items.len().div_ceil(unit) / 2 * unit;
    if items.len() <= FEW && !mixed {
        split_few(items, first, axis);
    } else {
        items.select_nth_unstable_by_key(first, |item| (item.environment, ordered_bits(item.centre[axis])));
    }
    first
}

/// Orders as the numbers do.
fn ordered_bits(number: f32) -> i32 {
    let bits = number.to_bits() as i32;
    bits ^ ((bits >> 31) as u32 >> 1) as i32
}

/// Sorts along whichever axis, at the same end of the step as the `widest`, leaves the two runs smallest.
fn split_few(items: &mut [Item], first: usize, widest: usize) {
    let count = items.len();
    let orders = [0, 1, 2].map(|turn| {
        let order = order_of_few(items, widest / 3 * 3 + (widest + turn) % 3);
        let girth = |run: &[u8]| Extent::of(run.iter().map(|&place| items[place as usize].centre)).girth();
        (girth(&order[..first]) + girth(&order[first..count]), order)
    });
    let (_, best) =
        orders.into_iter().fold(orders[0], |best, next| if next.0 < best.0 { next } else { best });
    let copies: [Item; FEW] = best.map(|place| items[place as usize]);
    items.copy_from_slice(&copies[..count]);
}

/// Ranks each item by counting, which has no branch to mispredict.
fn order_of_few(items: &[Item], axis: usize) -> [u8; FEW] {
    let (mut keys, mut order) = ([i32::MAX; FEW], [0; FEW]);
    for (place, item) in items.iter().enumerate() {
        // The place in the lowest bits makes the keys distinct.
        keys[place] = ordered_bits(item.centre[axis]) & -(FEW as i32) | place as i32;
    }
    for place in 0..items.len() {
        order[keys.iter().map(|&key| u32::from(key < keys[place])).sum::<u32>() as usize] = place as u8;
    }
    order
}

fn partition(items: &mut [Item], goes_first: impl Fn(&Item) -> bool) -> usize {
    let mut first = 0;
    for index in 0..items.len() {
        let goes = goes_first(&items[index]);
        items.swap(first, index);
        first += usize::from(goes);
    }
    first
}
