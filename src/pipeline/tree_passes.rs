//! The passes that refit the tree and descend it. Each level is one, except where levels are small.

use super::kernel::Kernel;
use super::pass::Pass;
use super::plan::Stages;
use super::queue::Queue;
use crate::bvh::LEAVES;
use crate::layout::{NODE_TESTS, Params, TOP_DEPTHS, WATCHED_DEPTHS, watched_slot};

/// One workgroup refits the small levels, as long as they have no more than a sixth of the inner nodes,
/// brought into this range. Beyond that it would take longer than the dispatches that it saves.
const FEW_NODES: [u32; 2] = [384, 1536];
// That pass is never partial, so the levels that report their costs must all be in it.
const _: () = assert!(watched_slot(WATCHED_DEPTHS) <= FEW_NODES[0]);

impl Stages<'_> {
    /// Everything that traversal needs to know about the nodes.
    pub(super) fn refit(&mut self) {
        let (config, topology) = (self.unpruned(), self.topology);
        let over_level = |kernel: Kernel, level: u32| {
            let [offset, len] = topology.tree.levels.span(level);
            Pass::over(kernel, config, offset..offset + len)
        };
        if config.rings {
            self.push(Pass::over(Kernel::TestRings, config, self.vertices()));
        }
        self.push(over_level(Kernel::RefitLeaves, LEAVES));
        let size = |depth: u32| topology.tree.levels.span(depth)[1];
        let mut end = topology.tree.depth();
        let few = ((0..end).map(size).sum::<u32>() / 6).clamp(FEW_NODES[0], FEW_NODES[1]);
        while end > 0 {
            let total = |first: u32| (first..end).map(size).sum::<u32>();
            let (first, pass) = match (0..end.max(2) - 1).find(|&first| total(first) <= few) {
                Some(first) => (first, Pass::over(Kernel::RefitLevels, config, 0..total(first))),
                None => (end - 1, over_level(Kernel::RefitNodes, end - 1)),
            };
            self.push(Pass { own: Params { depths: [first, end], ..pass.own }, ..pass });
            end = first;
        }
        if config.dual_cones {
            self.push(Pass::over(Kernel::TestDualCones, config, 0..topology.rims.connected.len() as u32));
        } else if config.cones {
            let stretches = topology.contours.lists.items.len() as u32;
            self.push(Pass::over(Kernel::TestContours, config, 0..stretches));
        }
    }

    /// From the root against itself down to pairs of leaves.
    pub(super) fn descend(&mut self) {
        let (config, depth) = (self.unpruned(), self.topology.tree.depth());
        // The deepest level finds only pairs of leaves, so its output stays empty.
        let outputs = |depth: u32| [Some(Queue::nodes(depth)), Some(Queue::LEAVES)];
        let level = |depth: u32| {
            let pass = Pass::through(Kernel::DescendNodes, config, Queue::nodes(depth)).tallying(NODE_TESTS);
            Pass { items: (depth == 0).then_some(0..1), outputs: outputs(depth + 1), ..pass }
        };
        let top = depth.min(TOP_DEPTHS);
        let pass = Pass::over(Kernel::DescendTop, config, 0..1).tallying(NODE_TESTS);
        self.push(Pass { outputs: outputs(top), own: Params { depths: [0, top], ..pass.own }, ..pass });
        (top..depth).for_each(|depth| self.push(level(depth)));
        if !self.job.resident {
            self.top_by_level = (0..top).map(level).collect();
        }
    }
}
