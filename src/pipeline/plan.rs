//! The order of the kernels. A query puts these stages together, and adds kernels of its own.

use std::ops::Range;

use super::capacities::Capacities;
use super::config::Config;
use super::job::Job;
use super::kernel::Kernel;
use super::pass::Pass;
use super::queue::Queue;
use super::traits::{List, Traits};
use crate::culling::FrontUse;
use crate::layout::{BROKEN_LEASHES, ELEMENT_TESTS, FRONT_SAMPLE, ITERATIONS, NONE, Params, SHORT_LEASHES};
use crate::topology::Topology;

/// A sample takes one pair of leaves in this many.
const THINNING: u32 = 64;

/// All that the pipeline is told of a query.
pub struct Question {
    pub traits: Traits,
    /// Adds the passes between gathering the points and publishing the results.
    pub passes: fn(&mut Stages),
}

/// Every dispatch of one job, in order.
pub struct Plan {
    pub job: Job,
    pub config: Config,
    pub passes: Vec<Pass>,
    /// What `descend_top` does, as passes that batches can take in pieces.
    pub top_by_level: Vec<Pass>,
    /// The most hits that one pass can add to the list.
    pub list_room: u32,
    /// The most hits that the host may be given.
    pub list_limit: usize,
}

impl Plan {
    /// `version` is that of the scene on the device.
    pub fn new(
        question: &Question,
        job: Job,
        config: Config,
        topology: &Topology,
        capacities: &Capacities,
        version: u32,
    ) -> Self {
        let list_room = capacities.of(Queue::HITS).min(if job.resident { job.capacity } else { u32::MAX });
        let front_room = capacities.of(Queue::FRONT);
        let (passes, top_by_level) = Default::default();
        let mut stages = Stages { job, config, topology, version, front_room, passes, top_by_level };
        stages.gather_points();
        (question.passes)(&mut stages);
        stages.publish(list_room);
        let condenses = matches!(job.traits.list, List::Earliest { .. });
        let list_limit = if condenses { usize::MAX } else { capacities.budget.results };
        Self { job, config, passes: stages.passes, top_by_level: stages.top_by_level, list_room, list_limit }
    }

    pub fn runs(&self, kernel: Kernel) -> bool {
        self.passes.iter().any(|pass| pass.kernel == kernel)
    }
}

/// A plan in the making.
pub struct Stages<'a> {
    pub job: Job,
    pub config: Config,
    pub topology: &'a Topology,
    version: u32,
    front_room: u32,
    passes: Vec<Pass>,
    pub(super) top_by_level: Vec<Pass>,
}

impl Stages<'_> {
    pub fn push(&mut self, pass: Pass) {
        if pass.items.as_ref().is_none_or(|items| !items.is_empty()) {
            let Topology { epoch, revision, .. } = *self.topology;
            let patch_pairs = self.topology.exemptions.patch_pairs;
            self.passes.push(Pass { own: Params { epoch, revision, patch_pairs, ..pass.own }, ..pass });
        }
    }

    /// Runs `kernel` on each pair of features that culling leaves. It can report hits if the query has a list.
    pub fn test_feature_pairs(&mut self, kernel: Kernel) {
        let config = Config { front: false, ..self.config };
        let test = |stages: &mut Self, tests: Queue| {
            let pass = Pass::through(kernel, config, tests).tallying(ITERATIONS);
            stages
                .push(Pass { outputs: [stages.job.traits.has_list().then_some(Queue::HITS), None], ..pass });
        };
        match self.job.front {
            Some(front) => self.track_front(front, test),
            None => self.search(|stages| {
                let tests = stages.pair_features();
                test(stages, tests);
            }),
        }
        // Last, since a sample overwrites hits, and a front takes any time noted before it for its window.
        self.test_planes(kernel);
    }

    /// Runs `kernel` over the vertices once for each plane. [`Plan::place_planes`] says where they are.
    pub fn test_planes(&mut self, kernel: Kernel) {
        let config = Config { plane: true, slack: true, front: false, ..self.config };
        let outputs = [self.job.traits.has_list().then_some(Queue::HITS), None];
        for &plane_body in &self.topology.records.planes {
            let pass = Pass::over(kernel, config, self.vertices());
            self.push(Pass { outputs, own: Params { plane_body, ..pass.own }, ..pass });
        }
    }

    /// Brings the front up to date, and has `test` add the pass that takes the pairs which are due.
    fn track_front(&mut self, front: FrontUse, test: impl Fn(&mut Self, Queue)) {
        let (asked, config) = (self.config, self.config.for_anchors());
        if asked.prune || front.rehearses {
            let first = self.passes.len();
            if self.job.given_pairs > 0 {
                // The host has drawn the sample.
                test(self, Queue::DUE);
                self.passes[first].input = None;
                self.passes[first].items = Some(0..self.job.given_pairs);
            } else {
                let sampled = 0..self.front_room.min(FRONT_SAMPLE);
                self.push(Pass::over(Kernel::SampleFront, config, sampled).filling(Queue::DUE));
                if asked.prune {
                    test(self, Queue::DUE);
                }
            }
            self.passes[first..].iter_mut().for_each(|pass| pass.is_sample = true);
        }
        if front.renews_all {
            self.push(Pass::over(Kernel::AnchorPaths, config, self.vertices()));
            self.search_anchors(config, Queue::FRONT.slot() + 1);
            return test(self, Queue::DUE);
        }
        self.push(Pass::over(Kernel::CheckLeashes, config, self.vertices()).tallying(BROKEN_LEASHES));
        if !front.skips_search {
            let first = self.passes.len();
            self.push(Pass::over(Kernel::RenewAnchors, config, self.vertices()).tallying(SHORT_LEASHES));
            self.then(Queue::OLD_FRONT, Kernel::ThinFront, Queue::FRONT);
            self.search_anchors(config, NONE);
            for pass in self.passes[first..].iter_mut().filter(|pass| pass.items.is_some()) {
                pass.own.gate = BROKEN_LEASHES;
            }
        }
        self.then(Queue::FRONT, Kernel::PickDue, Queue::DUE);
        test(self, Queue::DUE);
    }

    /// Adds the pairs of the fresh anchors to the front, and tallies those that fit.
    fn search_anchors(&mut self, config: Config, tally: u32) {
        let (first, asked) = (self.passes.len(), std::mem::replace(&mut self.config, config));
        self.refit();
        self.descend();
        let extension = Pass::through(Kernel::ExtendFront, config, self.pair_features()).tallying(tally);
        self.push(Pass { outputs: [Some(Queue::FRONT), Some(Queue::DUE)], ..extension });
        self.passes[first..].iter_mut().for_each(|pass| pass.on_anchors = true);
        self.config = asked;
    }

    /// Fills the queue of pairs of leaves, and has `narrow` add the passes that go on from there.
    pub fn search(&mut self, narrow: impl Fn(&mut Self)) {
        if self.topology.tree.len() == 0 {
            return;
        }
        self.refit();
        self.descend();
        // The earliest contact among a sample bounds the time that the rest has to cover. That spares
        // little if elements hardly move.
        let asked = self.config;
        self.config.prune &= !self.job.is_slow;
        if self.config.prune {
            let first = self.passes.len();
            narrow(self);
            let mut sample = self.passes.split_off(first);
            sample.retain(|pass| pass.items.is_none());
            sample[0].own.thinning = THINNING;
            self.passes.extend(sample.into_iter().map(|pass| Pass { is_sample: true, ..pass }));
        }
        narrow(self);
        self.config = asked;
    }

    /// From pairs of leaves to the tests between faces that no axis clears. Returns their queue.
    pub fn pair_faces(&mut self) -> Queue {
        let config = self.config;
        let elements = Pass::through(Kernel::PairElements, config, Queue::LEAVES);
        self.push(elements.filling(Queue::ELEMENTS).tallying(ELEMENT_TESTS));
        let mut faces = Queue::ELEMENTS;
        if config.solids {
            let outputs = [Some(Queue::FACES), config.crossings.then_some(Queue::NESTED)];
            self.push(Pass { outputs, ..Pass::through(Kernel::CullSolids, config, faces) });
            faces = Queue::FACES;
        }
        self.then(faces, Kernel::CullFaces, if config.name_tests { Queue::TESTS } else { Queue::FEATURES })
    }

    /// From pairs of leaves to pairs of features. Returns their queue.
    fn pair_features(&mut self) -> Queue {
        let Self { config, topology, .. } = *self;
        if config.orphans {
            let all = 0..topology.orphans.lists.items.len() as u32;
            self.push(Pass::over(Kernel::AddOrphans, config, all).filling(Queue::FEATURES));
        }
        let mut last = self.pair_faces();
        if config.orphans {
            last = self.then(last, Kernel::AssignFeatures, Queue::FEATURES);
        }
        // `cull_faces` sees only the heads of the lists of exclusions, and no orphans.
        let excludes = config.exclusions && (topology.exclusions.long_lists > 0 || config.orphans);
        let exempts = config.skips_at_rest || config.excuses;
        if excludes || exempts || config.pair_normals || config.circles || config.segments {
            last = self.then(last, Kernel::SiftFeatures, Queue::SIFTED);
        }
        last
    }

    fn then(&mut self, input: Queue, kernel: Kernel, output: Queue) -> Queue {
        self.push(Pass::through(kernel, self.config, input).filling(output));
        output
    }

    /// For the passes that run before any time is known.
    pub(super) fn unpruned(&self) -> Config {
        Config { prune: false, ..self.config }
    }

    pub fn vertices(&self) -> Range<u32> {
        0..self.topology.mesh.vertices.len() as u32
    }

    fn gather_points(&mut self) {
        let input = self.job.input;
        let pass = Pass::over(Kernel::GatherPoints, self.unpruned(), self.vertices());
        let own = Params {
            offsets: input.offsets,
            strides: input.strides,
            has_rounding: input.has_rounding.into(),
            ..pass.own
        };
        self.push(Pass { own, ..pass });
    }

    /// Orders a list that stays on the GPU, and turns the results from "not complete" into the answer.
    fn publish(&mut self, list_room: u32) {
        let Self { job, config, .. } = *self;
        if job.orders_list() {
            self.push(Pass {
                input: Some(Queue::HITS),
                ..Pass::over(Kernel::BucketHits, config, 0..list_room)
            });
        }
        let expected_visits =
            self.passes.iter().flat_map(|pass| &pass.items).map(|items| items.len() as u32).sum();
        if let List::ForBoth { writer, .. } = job.traits.list
            && job.resident
        {
            self.push(Pass::over(Kernel::ScanBuckets, config, 0..1));
            self.push(Pass::through(writer, config, Queue::HITS));
        }
        let has_hits = self.passes.iter().any(|pass| pass.outputs[0] == Some(Queue::HITS));
        if job.resident && has_hits && matches!(job.traits.list, List::Earliest { .. }) {
            self.push(Pass { input: Some(Queue::HITS), ..Pass::over(Kernel::WriteLimit, config, 0..1) });
        }
        let pass = Pass::over(Kernel::PublishSummary, config, 0..1);
        let own = Params {
            version: self.version,
            expected_visits,
            host_room: if job.resident { 0 } else { list_room },
            ..pass.own
        };
        self.push(Pass { own, ..pass });
        if config.vertex_times {
            self.push(Pass::over(Kernel::PublishTimes, config, self.vertices()));
        }
    }
}
