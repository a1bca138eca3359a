//! Whether the tree on the device still bounds the front's anchors, so that a search need refit only around the fresh ones.

use crate::layout::BROKEN_LEASHES;
use crate::pipeline::{Config, Kernel, Ledger, Plan};

/// The kernels that made the volumes, and the version of the scene that they saw.
type Made = (Config, u32);

#[derive(Default)]
pub struct LastRefit {
    of_anchors: Option<Made>,
    /// A recording can refit the tree whenever it is submitted, and the host never hears of that.
    has_recordings: bool,
}

/// What was known before a run. If the run does not end, nothing is.
pub struct Pending(Option<Made>);

impl LastRefit {
    pub fn forget(&mut self) {
        self.of_anchors = None;
    }

    pub fn note_recording(&mut self) {
        self.has_recordings = true;
    }

    /// Makes the plan's refit partial if it can be.
    pub fn begin(&mut self, plan: &mut Plan, version: u32) -> Pending {
        let before = self.of_anchors.take();
        if before == Some((plan.config.for_anchors(), version)) && !self.has_recordings {
            plan.passes.iter_mut().for_each(|pass| pass.own.is_partial = 1);
        }
        Pending(before)
    }

    pub fn end(&mut self, Pending(before): Pending, plan: &Plan, version: u32, ledger: &Ledger) {
        let is_whole = plan.config.front && ledger.is_complete();
        self.of_anchors =
            if !plan.runs(Kernel::RefitLeaves) || (is_whole && ledger.counter(BROKEN_LEASHES) == 0) {
                before
            } else {
                is_whole.then_some((plan.config.for_anchors(), version))
            };
    }
}
