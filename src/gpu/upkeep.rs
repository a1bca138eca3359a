//! Keeps a scene fast as it moves, from the counts that its queries bring back.

use super::outputs::Ledger;
use super::storage::Resource;
use super::{Report, Scene, wgpu};
use crate::Result;
use crate::layout::{COMPLETE, COSTS, FRONT_SIZE, NODE_TESTS, TABLE_WIDTH, TRIANGLES_CULLED};
use crate::pipeline::{Config, Query, Queue};
use crate::topology::{Locate, Observation, Traversal};
use crate::tuning::Switch;

/// What the host's rebuilding of one element costs, in pairs that the device could have expanded.
/// The first is measured; the second takes a GPU to be some thirty times as fast.
const REBUILD_PRICE_SOFTWARE: f32 = 3.0;
const REBUILD_PRICE_HARDWARE: f32 = 100.0;

impl Scene {
    /// Rebuilds the subtrees that motion has spoiled, as queries from the host do on their own.
    /// Give it a report every few steps. When a rebuild is due, and only then, it waits for the
    /// device and reads back the positions of the last query.
    pub fn restructure(&mut self, report: &Report) -> Result<()> {
        self.check_owns(&report.origin.scene)?;
        if self.outdated
            || report.origin.version != self.workspace.version
            || report.ledger.counters[COSTS as usize] == 0
        {
            return Ok(());
        }
        if report.origin.used_cones {
            let covered = report.ledger.counters[TRIANGLES_CULLED as usize];
            self.policy.observe_cones(Some(covered), self.topology.tree.len());
        }
        self.choose_subtrees((report.origin.query, None), &report.ledger);
        if !self.topology.restructuring.chosen.is_empty() {
            let points = self.engine.clone().guarded(|| self.read_points())?;
            self.rebuild_chosen(&|vertex| {
                let [x, y, z, _, u, v, w, _] = points[vertex as usize];
                [x, y, z, u, v, w]
            });
            self.engine.clone().guarded(|| self.synchronise(None))?;
        }
        Ok(())
    }

    pub(super) fn gives_up_orphans(&mut self, query: Query, config: &Config, ledger: &Ledger) -> bool {
        let (capacities, elements) = (&self.workspace.capacities, self.topology.tree.len());
        config.orphans
            && self.tuning.orphan_sets == Switch::Auto
            && self.policy.finds_crowd(query, &ledger.counters, capacities, elements)
    }

    pub(super) fn learn(&mut self, query: Query, config: &Config, ledger: &Ledger) {
        if !config.orphans {
            self.policy.observe_crowd(query, self.work.element_pairs);
        }
        if !config.safe_step && !config.dual_cones {
            self.policy
                .observe_cones(config.cones.then_some(self.triangles_culled), self.topology.tree.len());
        }
        self.workspace.capacities.observe(&ledger.counters, self.topology.tree.len());
        self.choose_subtrees((query, Some((config.axes, config.standing_volumes))), ledger);
    }

    fn choose_subtrees(&mut self, traversal: Traversal, ledger: &Ledger) {
        if self.tuning.restructure {
            let costs: &[f32] = bytemuck::cast_slice(&ledger.counters[COSTS as usize..]);
            // Later queues depend on the order of a first-time query's sample, so these stand for them too.
            let early = Queue::all().filter(|&queue| queue <= Queue::LEAVES);
            let queued: f32 = early.map(|queue| 3.0 * ledger.counters[queue.slot() as usize] as f32).sum();
            let price = if self.engine.is_software { REBUILD_PRICE_SOFTWARE } else { REBUILD_PRICE_HARDWARE };
            // An overflow hides how much work there was, but the estimate for the root does not.
            let work = queued.max(costs[0]) + self.topology.tree.len() as f32;
            let count = |slot: u32| ledger.counters[slot as usize];
            let is_plain = ledger.summary.status == COMPLETE
                && count(FRONT_SIZE) == 0
                && (count(TRIANGLES_CULLED) as usize) < self.topology.tree.len() / 8;
            let node_tests = is_plain.then_some((traversal, count(NODE_TESTS)));
            let observation = Observation { costs, work, node_tests };
            self.topology.restructuring.choose(&mut self.topology.tree, &observation, price);
        }
    }

    pub(super) fn rebuild_chosen(&mut self, locate: Locate) {
        if !self.topology.restructuring.chosen.is_empty() {
            self.work.restructured += self.topology.restructure(locate);
            self.outdated = true;
        }
    }

    fn read_points(&mut self) -> Result<Vec<[f32; 8]>> {
        let mut encoder = self.engine.device.create_command_encoder(&Default::default());
        let table = self.workspace.store("points");
        let buffer = match table.buffer() {
            Some(buffer) => buffer.clone(),
            None => self.engine.storage_buffer("points", table.size)?,
        };
        if let Some(Resource::Image(view)) = &table.resource {
            let layout = wgpu::TexelCopyBufferLayout {
                offset: 0,
                bytes_per_row: Some(16 * TABLE_WIDTH),
                rows_per_image: None,
            };
            let (image, target) = (view.texture(), wgpu::TexelCopyBufferInfo { buffer: &buffer, layout });
            encoder.copy_texture_to_buffer(image.as_image_copy(), target, image.size());
        }
        self.read(encoder, &[(buffer, 32 * self.vertex_count() as u64)], |parts, _| {
            bytemuck::pod_collect_to_vec(parts[0])
        })
    }
}
