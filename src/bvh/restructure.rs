//! Selective restructuring (Heo, Seong, Kim, Otaduy, Hong, Tang and Yoon). Costs are in pairs of
//! nodes expanded, as the refit estimates them for the top levels of the tree.

use std::collections::HashMap;

use super::regrowth::Regrowth;
use super::tree::{Node, ROOT, Tree};
use crate::layout::{WATCHED_DEPTHS, watched_slot};

/// No sound tree costs more for each element, so a tree built on a collapsed pose is not taken as
/// the standard.
const WORST_FRESH_COST: f32 = 6.0;
/// A rebuild has to pay for itself within this many steps.
const HORIZON: f32 = 16.0;
/// The estimate misses pieces that drift through each other, so the whole tree is also rebuilt
/// when a query's real node tests have risen by this factor.
const TOLERATED_RISE: f32 = 1.25;
const SHARE_OF_STEP: f32 = 0.25;
/// A query builds at most this part of the tree, or for this many elements, unless the tree is unsound.
const SLICES: usize = 6;
const LEAST_SLICE: usize = 4096;

/// Traversals whose node tests can be compared: a query's name and, from the host, the axes of its
/// volumes and whether they stand still.
pub type Traversal = (&'static str, Option<(u32, bool)>);

#[derive(Default)]
pub struct Restructuring {
    /// Work that earlier steps have set aside for rebuilding.
    credit: f32,
    /// For each kind of traversal, the fewest node tests for each element since the tree was built.
    fewest_tests: HashMap<Traversal, f32>,
    /// The next query follows a large edit, whose pieces still touch, so it is not judged.
    pub is_unsettled: bool,
    /// The subtrees to rebuild before the next query.
    pub chosen: Vec<u32>,
    /// Whether the next query is to begin a new tree, and the one that is under way.
    pub begins_regrowth: bool,
    pub regrowth: Option<Regrowth>,
}

/// What one query showed.
pub struct Observation<'a> {
    pub costs: &'a [f32],
    pub work: f32,
    /// Only from a whole, plain traversal.
    pub node_tests: Option<(Traversal, u32)>,
}

impl Restructuring {
    pub fn slice(tree: &Tree) -> usize {
        (tree.len() / SLICES).max(LEAST_SLICE)
    }

    /// Has a new tree that is due built at once.
    pub fn hurry(&mut self) {
        if self.begins_regrowth || self.regrowth.is_some() {
            self.chosen = vec![ROOT];
        }
    }

    pub fn note_new_tree(&mut self) {
        self.fewest_tests.clear();
        (self.begins_regrowth, self.regrowth) = (false, None);
    }

    /// `price` is the cost of rebuilding for one element.
    pub fn choose(&mut self, tree: &mut Tree, observation: &Observation, price: f32) {
        let Observation { costs, work, node_tests } = *observation;
        self.chosen.clear();
        if std::mem::take(&mut self.is_unsettled) || tree.len() == 0 {
            return;
        }
        let mut excesses = [0.0; watched_slot(WATCHED_DEPTHS) as usize];
        for depth in 0..WATCHED_DEPTHS {
            for (place, &index) in tree.levels.get(depth).iter().enumerate() {
                let slot = watched_slot(depth) as usize + place;
                let (cost, node) = (costs[slot], &mut tree.nodes[index as usize]);
                let each = (cost / node.count as f32).min(WORST_FRESH_COST);
                if node.fresh_cost == 0.0 {
                    node.fresh_cost = each;
                }
                excesses[slot] = cost - node.fresh_cost * node.count as f32;
            }
        }
        let whole = price * tree.len() as f32;
        self.credit = (self.credit + SHARE_OF_STEP * work).min(whole);
        if self.regrowth.is_some() {
            return;
        }
        let is_sound = costs[0] <= WORST_FRESH_COST * tree.len() as f32;
        let mut room = if is_sound { Self::slice(tree) } else { usize::MAX };
        if let Some((traversal, tests)) = node_tests {
            let each = tests as f32 / tree.len() as f32;
            let fewest = self.fewest_tests.entry(traversal).or_insert(each);
            *fewest = fewest.min(each);
            if each > TOLERATED_RISE * *fewest {
                return self.choose_whole(whole, tree.len() <= room);
            }
        }
        let excess = |index: u32| {
            let Node { depth, is_leaf, place_in_level, .. } = tree.nodes[index as usize];
            (!is_leaf && depth < WATCHED_DEPTHS)
                .then(|| excesses[(watched_slot(depth) + place_in_level) as usize])
        };
        let mut open = vec![ROOT];
        while let Some(node) = open.pop() {
            let Some(gain) = excess(node) else { continue };
            let count = tree.nodes[node as usize].count as usize;
            let cost = price * count as f32;
            let below: f32 = tree.children(node).filter_map(excess).sum();
            if gain * HORIZON <= cost || below > 0.9 * gain {
                open.extend(tree.children(node));
            } else if count <= room && cost <= self.credit {
                (self.credit, room) = (self.credit - cost, room - count);
                self.chosen.push(node);
            } else if count > room && excesses[0] * HORIZON > whole {
                return self.choose_whole(whole, false);
            }
        }
    }

    /// Saves up for it, if need be.
    fn choose_whole(&mut self, cost: f32, at_once: bool) {
        if self.credit >= cost {
            (self.credit, self.begins_regrowth) = (0.0, !at_once);
            self.chosen.extend(at_once.then_some(ROOT));
        }
    }
}
