//! The order of the kernels.

use std::ops::Range;

use super::{Capacities, Config, Job, Queue};
use crate::layout::{
    CONTOUR_GROUP, COSTS, ELEMENT_TESTS, ITERATIONS, NODE_TESTS, NONE, Params, SAMPLE_SLOTS, WATCHED_DEPTHS,
    WORKGROUP, watched_slot,
};
use crate::topology::{LEAVES, Topology};

macro_rules! kernels {
    ($($kernel:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Kernel { $($kernel,)* }

        impl Kernel {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$kernel),*];

            /// Its file in `shaders/`, and its label on the device.
            pub fn name(self) -> &'static str {
                match self { $(Self::$kernel => $name,)* }
            }
        }
    };
}

kernels! {
    Gather "gather",
    Refit "refit",
    Loosen "loosen",
    Contour "contour",
    Dual "dual",
    Mark "mark",
    Carry "carry",
    Descend "descend",
    Keep "keep",
    Leaves "leaves",
    Solids "solids",
    Cull "cull",
    Assign "assign",
    Orphans "orphans",
    Sift "sift",
    Advance "advance",
    Cross "cross",
    Enclose "enclose",
    Invert "invert",
    Link "link",
    Scan "scan",
    Describe "describe",
    Finish "finish",
    Publish "publish",
}

impl Kernel {
    /// An invocation visits at most one item more than this. Times the kernel's inner loops, that
    /// stays under the 65,535 iterations after which Mesa's software drivers leave a loop in silence.
    fn rounds(self) -> u32 {
        match self {
            Self::Assign => 8,
            Self::Invert | Self::Describe => 32,
            Self::Advance | Self::Cross | Self::Enclose | Self::Solids => 128,
            _ => 256,
        }
    }
}

/// One dispatch.
#[derive(Clone, Debug)]
pub struct Pass {
    pub kernel: Kernel,
    pub config: Config,
    pub input: Option<Queue>,
    /// The output, then the side output.
    pub outputs: [Option<Queue>; 2],
    /// The items to visit, or `None` for as many as the input's counter says.
    pub items: Option<Range<u32>>,
    /// The one parameter that only this kernel has: see `shaders/params.wgsl`.
    pub detail: u32,
}

impl Pass {
    /// Enough to keep a real GPU busy.
    const GPU_GROUPS: u32 = 4096;
    const MOST_GROUPS: u32 = 65_535;

    fn over(kernel: Kernel, config: Config, items: Range<u32>) -> Self {
        Self { kernel, config, input: None, outputs: [None; 2], items: Some(items), detail: NONE }
    }

    fn between(kernel: Kernel, config: Config, input: Queue, outputs: [Option<Queue>; 2]) -> Self {
        Self { kernel, config, input: Some(input), outputs, items: None, detail: NONE }
    }

    /// Dispatches are sized from capacities, since counts are known only on the device.
    /// `threads` is how many a software adapter has, where an idle invocation costs as much as a busy one.
    pub fn workgroups(&self, capacity: u32, threads: Option<u32>) -> u32 {
        let blocks = self.items.as_ref().map_or(capacity, |items| items.len() as u32).div_ceil(WORKGROUP);
        let wanted = match threads {
            None => Self::GPU_GROUPS,
            Some(threads) => (blocks / 16).clamp(1, 4) * threads,
        };
        blocks.min(wanted).max(blocks.div_ceil(self.kernel.rounds())).min(Self::MOST_GROUPS)
    }

    pub fn params(&self, job: &Job, capacity: u32, version: u32) -> Params {
        let shift = if self.config.sample { SAMPLE_SLOTS } else { 0 };
        let slot = |queue: Option<Queue>| queue.map_or(NONE, |queue| queue.slot() + shift);
        let items = self.items.clone().unwrap_or(0..capacity);
        Params {
            first: items.start,
            end: items.end,
            input: match self.input {
                Some(queue) if self.config.thinned => queue.slot(),
                input => slot(input.filter(|_| self.items.is_none())),
            },
            output: slot(self.outputs[0]),
            side_output: slot(self.outputs[1]),
            tally: match self.kernel {
                Kernel::Descend => NODE_TESTS,
                Kernel::Leaves => ELEMENT_TESTS,
                Kernel::Advance | Kernel::Cross => ITERATIONS,
                _ => NONE,
            },
            separation: job.separation,
            offsets: job.offsets,
            strides: job.strides,
            start_count: job.start_count,
            // Where it is not needed it would only keep an edit from reusing the bind group.
            version: if matches!(self.kernel, Kernel::Keep | Kernel::Finish) { version } else { 0 },
            detail: self.detail,
            is_retried: u32::from(!job.resident),
            ..Params::default()
        }
    }
}

/// Every dispatch of a query, in order.
pub fn passes(job: &Job, config: Config, topology: &Topology, capacities: &Capacities) -> Vec<Pass> {
    let vertices = 0..topology.mesh.vertices.len() as u32;
    let hits = [config.list.then_some(Queue::HITS), None];
    let unpruned = Config { prune: false, ..config };
    let mut passes = vec![Pass::over(Kernel::Gather, unpruned, vertices.clone())];
    if let Some(count) = job.bare_pairs {
        passes.push(Pass {
            items: Some(0..count),
            ..Pass::between(Kernel::Advance, config, Queue::FEATURES, hits)
        });
    } else if config.inversions {
        let elements = if config.wide_cells { topology.cells.count() } else { 0 };
        passes.push(Pass { outputs: hits, ..Pass::over(Kernel::Invert, config, 0..elements) });
    } else if topology.tree.len() > 0 {
        refit(&mut passes, unpruned, topology);
        descend(&mut passes, unpruned, topology, capacities);
        if config.prune {
            // The earliest contact among a sample bounds the time that the rest has to cover.
            narrow(&mut passes, Config { sample: true, ..config }, topology);
        }
        narrow(&mut passes, config, topology);
    }
    if config.orders_list() {
        passes.push(Pass::over(Kernel::Link, config, 0..job.list_capacity(capacities)));
        passes.push(Pass::over(Kernel::Scan, config, 0..1));
        passes.push(Pass::between(Kernel::Describe, config, Queue::HITS, [None; 2]));
    }
    let ranges = passes.iter().filter(|pass| pass.kernel != Kernel::Scan).flat_map(|pass| &pass.items);
    let visits = ranges.map(|items| items.len() as u32).sum();
    let input = config.host_list.then_some(Queue::HITS);
    passes.push(Pass { input, detail: visits, ..Pass::over(Kernel::Finish, config, 0..1) });
    if config.vertex_times {
        passes.push(Pass::over(Kernel::Publish, config, vertices));
    }
    passes.retain(|pass| pass.items.as_ref().is_none_or(|items| !items.is_empty()));
    passes
}

/// Everything that traversal needs to know about the nodes.
fn refit(passes: &mut Vec<Pass>, config: Config, topology: &Topology) {
    let level = |level: u32| {
        let [offset, len] = topology.tree.levels.span(level);
        offset..offset + len
    };
    passes.push(Pass::over(Kernel::Refit, Config { leaves: true, ..config }, level(LEAVES)));
    if config.front {
        passes.push(Pass { detail: topology.epoch, ..Pass::over(Kernel::Loosen, config, level(LEAVES)) });
    }
    for depth in (0..topology.tree.depth()).rev() {
        let detail = if depth < WATCHED_DEPTHS { COSTS + watched_slot(depth) } else { NONE };
        passes.push(Pass { detail, ..Pass::over(Kernel::Refit, config, level(depth)) });
    }
    if config.dual_cones {
        passes.push(Pass::over(Kernel::Dual, config, 0..topology.connected.len() as u32));
    } else if config.cones {
        passes.push(Pass::over(
            Kernel::Contour,
            config,
            0..topology.contours.lists.items.len() as u32 / CONTOUR_GROUP,
        ));
    }
    if config.front {
        passes.push(Pass::over(Kernel::Mark, config, level(LEAVES)));
    }
}

/// From the root against itself down to pairs of leaves.
fn descend(passes: &mut Vec<Pass>, config: Config, topology: &Topology, capacities: &Capacities) {
    let front = 0..capacities.of(Queue::LEAVES);
    if config.front {
        passes.push(Pass {
            outputs: [Some(Queue::LEAVES), None],
            ..Pass::over(Kernel::Carry, config, front.clone())
        });
    }
    for depth in 0..topology.tree.depth() {
        // The deepest level finds only pairs of leaves, so its output stays empty.
        let outputs = [Some(Queue::nodes(depth + 1)), Some(Queue::LEAVES)];
        let items = (depth == 0).then_some(0..1);
        passes.push(Pass { items, ..Pass::between(Kernel::Descend, config, Queue::nodes(depth), outputs) });
    }
    if config.front {
        passes.push(Pass { input: Some(Queue::LEAVES), ..Pass::over(Kernel::Keep, config, front) });
    }
}

/// From pairs of leaves to the elementary tests.
fn narrow(passes: &mut Vec<Pass>, config: Config, topology: &Topology) {
    if config.orphans && !config.sample {
        let all = 0..topology.orphans.lists.items.len() as u32;
        passes.push(Pass {
            outputs: [Some(Queue::FEATURES), None],
            ..Pass::over(Kernel::Orphans, config, all)
        });
    }
    let mut last = Queue::LEAVES;
    let mut then = |kernel: Kernel, config: Config, output: Option<Queue>, side_output: Option<Queue>| {
        passes.push(Pass::between(kernel, config, last, [output, side_output]));
        last = output.unwrap_or(last);
    };
    let nests = config.solids && config.crossings;
    then(Kernel::Leaves, Config { thinned: config.sample, ..config }, Some(Queue::ELEMENTS), None);
    if config.solids {
        then(Kernel::Solids, config, Some(Queue::FACES), nests.then_some(Queue::NESTED));
    }
    then(Kernel::Cull, config, Some(if config.name_tests { Queue::TESTS } else { Queue::FEATURES }), None);
    if config.crossings {
        then(Kernel::Cross, Config { still: false, ..config }, Some(Queue::HITS), None);
    } else {
        if config.orphans {
            then(Kernel::Assign, config, Some(Queue::FEATURES), None);
        }
        // `cull` sees only short lists of exclusions, and no orphans.
        let excludes = config.exclusions && (topology.exclusions.long_lists > 0 || config.orphans);
        if excludes || config.pair_normals || config.circles || config.segments {
            then(Kernel::Sift, config, Some(Queue::SIFTED), None);
        }
        then(Kernel::Advance, config, config.list.then_some(Queue::HITS), None);
    }
    if nests {
        passes.push(Pass::between(Kernel::Enclose, config, Queue::NESTED, [Some(Queue::HITS), None]));
    }
}
