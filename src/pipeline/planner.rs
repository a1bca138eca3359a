//! Chooses how each query is run, from the tuning and from the counts that earlier ones brought back.

use super::capacities::Capacities;
use super::config::Config;
use super::job::Job;
use super::ledger::Ledger;
use super::plan::Plan;
use super::queue::Queue;
use super::traits::{Motion, Traits};
use crate::Step;
use crate::bvh::{Locate, Observation, Traversal};
use crate::culling::{
    Allowance, Asked, Circumstances, FrontPolicy, FrontUse, Policy, Techniques, has_smooth_patches,
};
use crate::layout::{BROKEN_LEASHES, NODE_TESTS, SHORT_LEASHES, STRAINED_LEASHES, TRIANGLES_CULLED};
use crate::topology::Topology;
use crate::tuning::{Switch, Tuning, Work};

/// What the host's rebuilding of one element costs, in pairs that the device could have expanded.
/// The first is measured; the second takes a GPU to be over fifteen times as fast.
const REBUILD_PRICE_SOFTWARE: f32 = 6.0;
const REBUILD_PRICE_HARDWARE: f32 = 100.0;

/// What planning needs to know of the device.
#[derive(Clone, Copy)]
pub struct Adapter {
    pub is_software: bool,
    /// Whether the large tables are storage images or buffers.
    pub images: bool,
    /// Whether the lanes of a subgroup share out what they write.
    pub subgroups: bool,
    /// The most bytes in one buffer that a kernel binds.
    pub binding_bytes: u64,
    /// Whether a kernel can bind three more buffers than wgpu's default allows.
    pub has_spare_bindings: bool,
}

pub struct Planner {
    pub tuning: Tuning,
    adapter: Adapter,
    policy: Policy,
    front: FrontPolicy,
}

impl Planner {
    pub fn new(adapter: Adapter, tuning: Tuning) -> Self {
        Self { tuning, adapter, policy: Policy::default(), front: FrontPolicy::default() }
    }

    /// How a query from the host is to use the front, if at all. Call it once for each.
    pub fn front_for(&mut self, job: &Job, step: &Step, topology: &Topology) -> Option<FrontUse> {
        let asked = self.asked(job, topology)?;
        self.front.choose(&asked, step, &topology.records)
    }

    pub fn front_for_recording(&mut self, job: &Job, topology: &Topology) -> Option<FrontUse> {
        let asked = self.asked(job, topology)?;
        self.front.choose_for_recording(&asked)
    }

    fn asked(&self, job: &Job, topology: &Topology) -> Option<Asked> {
        let elements = topology.tree.len();
        // The front holds the pairs that the scene's own filters leave.
        let is_allowed = !job.is_recast && job.traits.culling.is_some_and(|allowance| allowance.front);
        let anchors_fit = 32 * (topology.mesh.vertices.len() as u64 + 1) <= self.adapter.binding_bytes;
        (is_allowed && anchors_fit && FrontPolicy::may_use(&self.tuning, elements)).then_some(Asked {
            elements,
            revision: topology.revision,
            is_forced: self.tuning.front == Switch::On,
            separation: job.separation,
            is_pose: job.traits.motion == Motion::Still,
            is_together: job.traits.motion == Motion::Together,
            prunes: job.traits.prunes,
        })
    }

    /// Notes that the front does not fit, and says whether the next queries will do without it.
    pub fn gives_up_front(&mut self) -> bool {
        self.front.rest();
        self.tuning.front != Switch::On
    }

    /// Now and then, looks whether a scene that does without cones has become smooth.
    pub fn survey(&mut self, topology: &mut Topology, locate: Locate) {
        if self.policy.begins_survey() {
            topology.is_smooth = has_smooth_patches(&topology.mesh, &topology.tree, locate);
        }
    }

    /// Chooses the techniques for a job, and derives what they need.
    pub fn configure(&mut self, job: &Job, topology: &mut Topology) -> Config {
        let techniques = job.traits.culling.map_or(Techniques::default(), |allowance| {
            self.policy.choose(&circumstances(job, allowance, topology, self.adapter), &self.tuning)
        });
        topology.prepare(techniques);
        Config::new(job, topology, &self.tuning, techniques, self.adapter)
    }

    /// Whether this run has shown that the query is better off without O-Sets.
    pub fn gives_up_orphans(
        &mut self,
        plan: &Plan,
        ledger: &Ledger,
        capacities: &Capacities,
        elements: usize,
    ) -> bool {
        // Those queues start with room for far more than a calm scene needs.
        let fitted = |queue: Queue| queue >= Queue::TESTS || ledger.written(queue) <= capacities.of(queue);
        let searches = Queue::all().all(fitted).then(|| ledger.written(Queue::TESTS));
        plan.config.orphans
            && self.tuning.orphan_sets == Switch::Auto
            && self.policy.finds_crowd(plan.job.traits.name, searches, elements)
    }

    /// Takes in what a search from the host showed. `ledger` is that of its first attempt.
    pub fn learn(&mut self, plan: &Plan, ledger: &Ledger, work: &Work, topology: &mut Topology) {
        let Plan { job, config, .. } = plan;
        if job.traits.motion == Motion::Together {
            self.front.observe_window(if job.traits.prunes { ledger.earliest() } else { 1.0 });
        }
        if config.front && job.traits.motion == Motion::Still {
            let measured = job.traits.is_precise.then_some(ledger.summary.count);
            self.front.observe_pose(
                ledger.written(Queue::FRONT),
                measured,
                ledger.counter(BROKEN_LEASHES) > 0,
            );
        } else if config.front {
            self.front.observe_step(ledger.written(Queue::FRONT));
        }
        if !self.searched_widely(config, ledger, topology) {
            return self.choose_subtrees((job.traits.name, None), ledger, topology);
        }
        if !config.orphans {
            self.policy.observe_crowd(job.traits.name, work.element_pairs);
        }
        let may_switch = job.traits.culling.is_some_and(|allowance| allowance.cones) && !job.is_solving();
        if may_switch && !config.dual_cones {
            self.policy
                .observe_cones(config.cones.then_some(work.triangles_culled as u32), topology.tree.len());
        }
        self.choose_subtrees(
            (job.traits.name, Some((config.axes, config.standing_volumes))),
            ledger,
            topology,
        );
    }

    /// Likewise for a search whose results stayed on the GPU.
    pub fn learn_from_report(
        &mut self,
        traits: &Traits,
        config: &Config,
        ledger: &Ledger,
        topology: &mut Topology,
    ) {
        self.front.observe_report();
        if self.searched_widely(config, ledger, topology) && config.cones && !config.dual_cones {
            self.policy.observe_cones(Some(ledger.counter(TRIANGLES_CULLED)), topology.tree.len());
        }
        self.choose_subtrees((traits.name, None), ledger, topology);
    }

    /// Tells the front's policy how much was searched, and says whether that was most of the tree.
    fn searched_widely(&mut self, config: &Config, ledger: &Ledger, topology: &Topology) -> bool {
        let broken = ledger.counter(BROKEN_LEASHES) as f32 / topology.mesh.vertices.len() as f32;
        if config.front {
            self.front.observe_search(broken);
            let warning = if broken > 0.0 { SHORT_LEASHES } else { STRAINED_LEASHES };
            self.front.forecast.observe(broken > 0.0, ledger.counter(warning) == 0);
        }
        !config.front || broken > 0.5
    }

    fn choose_subtrees(&self, traversal: Traversal, ledger: &Ledger, topology: &mut Topology) {
        // With the front, the tree may not have been searched at all.
        if !self.tuning.restructure || ledger.costs()[0] == 0.0 {
            return;
        }
        let (costs, elements) = (ledger.costs(), topology.tree.len());
        // Later queues depend on the order of a first-time query's sample, so these stand for them too.
        let early = Queue::all().filter(|&queue| queue <= Queue::LEAVES);
        let queued: f32 = early.map(|queue| 3.0 * ledger.written(queue) as f32).sum();
        let price = if self.adapter.is_software { REBUILD_PRICE_SOFTWARE } else { REBUILD_PRICE_HARDWARE };
        // An overflow hides how much work there was, but the estimate for the root does not.
        let work = queued.max(costs[0]) + elements as f32;
        let is_plain = ledger.is_complete()
            && ledger.counter(BROKEN_LEASHES) == 0
            && (ledger.counter(TRIANGLES_CULLED) as usize) < elements / 8;
        let node_tests = is_plain.then_some((traversal, ledger.counter(NODE_TESTS)));
        topology.restructuring.choose(&mut topology.tree, &Observation { costs, work, node_tests }, price);
    }
}

pub fn circumstances<'a>(
    job: &Job,
    allowance: Allowance,
    topology: &'a Topology,
    adapter: Adapter,
) -> Circumstances<'a> {
    Circumstances {
        query: job.traits.name,
        allowance,
        resident: job.resident,
        searches_little: job.searches_little(),
        is_software: adapter.is_software,
        is_smooth: topology.is_smooth,
        is_flat: topology.mesh.is_flat,
        vertex_count: topology.mesh.vertices.len(),
        cells: &topology.cells,
        orphans: &topology.orphans,
    }
}
