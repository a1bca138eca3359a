//! Selective restructuring (Heo, Seong, Kim, Otaduy, Hong, Tang and Yoon). Costs are in pairs of
//! nodes expanded, as the refit estimates them for the top levels of the tree.

use std::collections::HashMap;

use super::tree::{ROOT, Tree};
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

/// Traversals whose node tests can be compared: a query's name and, from the host, the axes of its
/// volumes and whether they stand still.
pub type Traversal = (&'static str, Option<(u32, bool)>);

#[derive(Default)]
pub struct Restructuring {
    /// Work that earlier steps have set aside for rebuilding.
    credit: f32,
    /// For each kind of traversal, the fewest node tests for each element since the tree was built.
    pub fewest_tests: HashMap<Traversal, f32>,
    /// The next query follows a large edit, whose pieces still touch, so it is not judged.
    pub is_unsettled: bool,
    /// The subtrees to rebuild before the next query.
    pub chosen: Vec<u32>,
}

/// What one query showed.
pub struct Observation<'a> {
    pub costs: &'a [f32],
    pub work: f32,
    /// Only from a whole, plain traversal.
    pub node_tests: Option<(Traversal, u32)>,
}

impl Restructuring {
    /// `price` is the cost of rebuilding for one element.
    pub fn choose(&mut self, tree: &mut Tree, observation: &Observation, price: f32) {
        let Observation { costs, work, node_tests } = *observation;
        self.chosen.clear();
        if std::mem::take(&mut self.is_unsettled) || tree.len() == 0 {
            return;
        }
        let mut excess = HashMap::new();
        for depth in 0..WATCHED_DEPTHS {
            for (place, &index) in tree.levels.get(depth).iter().enumerate() {
                let (cost, node) =
                    (costs[watched_slot(depth) as usize + place], &mut tree.nodes[index as usize]);
                let each = (cost / node.count as f32).min(WORST_FRESH_COST);
                if node.fresh_cost == 0.0 {
                    node.fresh_cost = each;
                }
                excess.insert(index, cost - node.fresh_cost * node.count as f32);
            }
        }
        self.credit = (self.credit + SHARE_OF_STEP * work).min(price * tree.len() as f32);
        if let Some((traversal, tests)) = node_tests {
            let each = tests as f32 / tree.len() as f32;
            let fewest = self.fewest_tests.entry(traversal).or_insert(each);
            *fewest = fewest.min(each);
            if each > TOLERATED_RISE * *fewest {
                // Saves up for it, if need be.
                if self.credit >= price * tree.len() as f32 {
                    (self.credit, self.chosen) = (0.0, vec![ROOT]);
                }
                return;
            }
        }
        let mut open = vec![ROOT];
        while let Some(node) = open.pop() {
            let Some(&gain) = excess.get(&node) else { continue };
            let cost = price * tree.nodes[node as usize].count as f32;
            let below: f32 = tree.children(node).filter_map(|child| excess.get(&child)).sum();
            if gain * HORIZON <= cost || below > 0.9 * gain {
                open.extend(tree.children(node));
            } else if cost <= self.credit {
                self.credit -= cost;
                self.chosen.push(node);
            }
        }
    }
}
