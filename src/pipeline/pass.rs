//! One dispatch: a kernel, the items that it visits and the queues that it fills.

use std::ops::Range;

use super::config::Config;
use super::job::Job;
use super::kernel::Kernel;
use super::queue::Queue;
use super::store::Store;
use crate::layout::{
    ALL_HITS, COUNTERS, DOUBTFUL_HITS, NO_HITS, NONE, Params, RANGE_VISITED, SAMPLE_SLOTS, TURNS, WORKGROUP,
};

#[derive(Clone, Debug)]
pub struct Pass {
    pub kernel: Kernel,
    pub config: Config,
    /// With none, a kernel that takes pairs takes those that the host has given.
    pub input: Option<Queue>,
    /// The output, then the side output.
    pub outputs: [Option<Queue>; 2],
    /// The items to visit, or `None` for as many as the input's counter says.
    pub items: Option<Range<u32>>,
    /// A pass of a sample counts its queues apart from the query's own.
    pub is_sample: bool,
    /// It sees the anchors of the front as its points, with their leashes in place of any separation.
    pub on_anchors: bool,
    /// The parameters that are particular to it. [`params`](Self::params) fills in the rest.
    pub own: Params,
}

/// How a dispatch shares out its items. `shaders/shared/items.wgsl` has the other half.
#[derive(Clone, Copy)]
pub struct Split {
    pub runs: u32,
    pub turns: u32,
    pub workgroups: u32,
}

impl Pass {
    /// Enough to keep a real GPU busy.
    const GPU_GROUPS: u32 = 4096;
    const MOST_GROUPS: u32 = 65_535;

    /// A pass over a fixed range of items.
    pub fn over(kernel: Kernel, config: Config, items: Range<u32>) -> Self {
        let own = Params { thinning: 1, tally: NONE, gate: NONE, ..Params::default() };
        Self {
            kernel,
            config,
            input: None,
            outputs: [None; 2],
            items: Some(items),
            is_sample: false,
            on_anchors: false,
            own,
        }
    }

    /// A pass over whatever is in a queue.
    pub fn through(kernel: Kernel, config: Config, input: Queue) -> Self {
        Self { input: Some(input), items: None, ..Self::over(kernel, config, 0..0) }
    }

    pub fn filling(self, output: Queue) -> Self {
        Self { outputs: [Some(output), self.outputs[1]], ..self }
    }

    /// Adds the kernel's `work` to this counter.
    pub fn tallying(self, tally: u32) -> Self {
        Self { own: Params { tally, ..self.own }, ..self }
    }

    /// What it reads as `points`.
    pub fn points(&self) -> Store {
        match self.kernel {
            Kernel::RefitLeaves | Kernel::FindCrossings if self.config.rings => Store::RingedPoints,
            _ if self.on_anchors => Store::AnchorPoints,
            _ => Store::Points,
        }
    }

    /// Dispatches are sized from capacities, since counts are known only on the device.
    /// `threads` is how many a software adapter has, where an idle invocation costs as much as a busy one.
    /// `likely` is about how long the input will be. `place` is that of the pass in its recording.
    pub fn split(&self, place: u32, [capacity, likely]: [u32; 2], threads: Option<u32>) -> Split {
        let runs = if self.kernel == Kernel::RefitLevels { 1 } else { self.runs(capacity, likely, threads) };
        let can_balance = threads.is_some_and(|threads| threads > 1 && runs > threads);
        if can_balance && TURNS + place < COUNTERS {
            Split { runs, turns: TURNS + place, workgroups: (runs + runs / 2).min(Self::MOST_GROUPS) }
        } else {
            Split { runs, turns: NONE, workgroups: runs }
        }
    }

    fn runs(&self, capacity: u32, likely: u32, threads: Option<u32>) -> u32 {
        let blocks_of =
            |count: u32| self.items.as_ref().map_or(count, |items| items.len() as u32).div_ceil(WORKGROUP);
        let blocks = blocks_of(capacity);
        let wanted = match threads {
            None => Self::GPU_GROUPS,
            Some(threads) => (blocks_of(likely) / (16 * threads)).clamp(1, 2) * threads,
        };
        blocks.min(wanted).max(blocks.div_ceil(self.kernel.rounds())).min(Self::MOST_GROUPS)
    }

    /// `capacity` is that of the input.
    pub fn params(&self, job: &Job, capacity: u32) -> Params {
        let shift = if self.is_sample { SAMPLE_SLOTS } else { 0 };
        let slot = |queue: Option<Queue>| queue.map_or(NONE, |queue| queue.slot() + shift);
        let (input, visits) = match self.input.filter(|_| self.items.is_none()) {
            // A sample is drawn from the query's own queue, which is visited in full later.
            Some(queue) if self.own.thinning > 1 => (queue.slot(), NONE),
            Some(queue) => (queue.slot() + shift, queue.slot() + shift + 1),
            None => (NONE, RANGE_VISITED),
        };
        let front = job.front.unwrap_or_default();
        let items = self.items.clone().unwrap_or(0..capacity);
        Params {
            first: items.start,
            end: items.end,
            is_retried: u32::from(!job.resident && job.front.is_none()),
            input,
            output: slot(self.outputs[0]),
            side_output: slot(self.outputs[1]),
            visits,
            separation: if self.on_anchors { 0.0 } else { job.separation },
            front_separation: front.separation,
            unused_separation: (front.separation - job.separation).max(0.0),
            skin: front.skin,
            lifetime: front.lifetime,
            along: front.along,
            skips_search: front.skips_search.into(),
            renews_all: front.renews_all.into(),
            time_share: job.traits.time_share,
            is_thick: job.traits.is_thick.into(),
            drift_unit: job.drift_unit,
            origin_drift: job.origin_drift,
            retested: match (job.resident, job.traits.is_precise) {
                (true, _) => NO_HITS,
                (false, false) => DOUBTFUL_HITS,
                (false, true) => ALL_HITS,
            },
            least_window: job.least_window,
            start_count: job.input.start_count,
            ..self.own
        }
    }
}
