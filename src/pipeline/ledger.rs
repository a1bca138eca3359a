//! What the device says of a run: its summary and its counters.

use super::kernel::Kernel;
use super::pass::Pass;
use super::queue::Queue;
use crate::layout::{self, COMPLETE, COSTS, COUNTERS, ECHO, ITERATIONS, Summary};
use crate::tuning::Work;

/// The head of a query's summary buffer.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Ledger {
    pub summary: Summary,
    /// A `WgccdContact`, and whether it names the pair that sets the time.
    pub limit: [u32; 20],
    pub has_limit: u32,
    padding: [u32; 3],
    counters: [u32; COUNTERS as usize],
}

impl Ledger {
    pub const BYTES: u64 = size_of::<Self>() as u64;
    pub const COUNTERS_AT: u64 = std::mem::offset_of!(Self, counters) as u64;

    pub fn is_complete(&self) -> bool {
        self.summary.status == COMPLETE
    }

    pub fn has_overflow(&self) -> bool {
        self.summary.status & (layout::WORK_OVERFLOW | layout::LIST_OVERFLOW) != 0
    }

    pub fn counter(&self, slot: u32) -> u32 {
        self.counters[slot as usize]
    }

    /// The entries that were meant for a queue, whether or not they fitted.
    pub fn written(&self, queue: Queue) -> u32 {
        self.counter(queue.slot())
    }

    pub fn visited(&self, queue: Queue) -> u32 {
        self.counter(queue.slot() + 1)
    }

    /// The earliest time that any kernel noted, or 1.
    pub fn earliest(&self) -> f32 {
        f32::from_bits(1f32.to_bits().wrapping_sub(self.counter(layout::EARLIEST)))
    }

    /// The traversal costs of the nodes in the top levels. They are 0 if there was no refit.
    pub fn costs(&self) -> &[f32] {
        bytemuck::cast_slice(&self.counters[COSTS as usize..ECHO as usize])
    }

    /// Adds what these passes did to the query's work.
    pub fn tally(&self, passes: &[Pass], work: &mut Work) {
        let count = |slot: u32| u64::from(self.counter(slot));
        let find =
            |wanted: &dyn Fn(&Pass) -> bool| passes.iter().find(|pass| !pass.is_sample && wanted(pass));
        let items = |pass: &Pass| match &pass.items {
            Some(items) => items.len() as u64,
            None => pass.input.map_or(0, |queue| self.written(queue).into()),
        };
        if find(&|pass| pass.own.tally == layout::NODE_TESTS).is_some() {
            work.node_tests += count(layout::NODE_TESTS);
            work.patches_culled += count(layout::PATCHES_CULLED);
            work.triangles_culled += count(layout::TRIANGLES_CULLED);
        }
        if find(&|pass| pass.input == Some(Queue::DUE)).is_some() {
            work.front_size = self.written(Queue::FRONT).into();
        }
        if let Some(pass) = find(&|pass| pass.kernel == Kernel::PairElements) {
            work.leaf_pairs += items(pass);
            work.element_tests += count(layout::ELEMENT_TESTS);
            work.element_pairs += u64::from(self.written(Queue::ELEMENTS));
        }
        if let Some(pass) = find(&|pass| pass.own.tally == ITERATIONS) {
            work.feature_pairs += items(pass);
            work.iterations += count(ITERATIONS);
        }
    }
}
