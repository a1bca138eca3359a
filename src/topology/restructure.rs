//! Selective restructuring (Heo, Seong, Kim, Otaduy, Hong, Tang and Yoon). Costs are in pairs of
//! nodes expanded, as the refit estimates them for the top levels of the tree.

use super::tree::{ROOT, Tree};
use crate::layout::{WATCHED_DEPTHS, watched_slot};

/// No sound tree costs more for each element, so a tree built on a collapsed pose is not taken as
/// the standard.
const WORST_FRESH_COST: f32 = 6.0;
/// A rebuild has to pay for itself within this many steps.
const HORIZON: f32 = 16.0;
const SHARE_OF_STEP: f32 = 0.25;

#[derive(Default)]
pub struct Restructuring {
    /// Work that earlier steps have set aside for rebuilding.
    credit: f32,
    /// The subtrees to rebuild before the next query.
    pub chosen: Vec<u32>,
}

impl Restructuring {
    /// `price` is the cost of rebuilding for one element, and `work` that of the step just taken.
    pub fn choose(&mut self, tree: &mut Tree, costs: &[f32], work: f32, price: f32) {
        self.chosen.clear();
        if tree.len() == 0 {
            return;
        }
        let mut excess = std::collections::HashMap::new();
        for depth in 0..WATCHED_DEPTHS {
            for (place, &index) in tree.levels.get(depth).iter().enumerate() {
                let (cost, node) =
                    (costs[watched_slot(depth) as usize + place], &mut tree.nodes[index as usize]);
                let each = (cost / node.count as f32).min(WORST_FRESH_COST);
                node.fresh_cost = if node.fresh_cost == 0.0 { each } else { node.fresh_cost.min(each) };
                excess.insert(index, cost - node.fresh_cost * node.count as f32);
            }
        }
        self.credit = (self.credit + SHARE_OF_STEP * work).min(price * tree.len() as f32);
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
