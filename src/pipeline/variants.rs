//! Every plan that a question can have in a scene, whatever the steps and whatever they teach it.

use super::capacities::Capacities;
use super::config::Config;
use super::job::{Input, Job};
use super::plan::{Plan, Question};
use super::planner::{Adapter, circumstances};
use super::queue::Queue;
use super::traits::Motion;
use crate::culling::{Circumstances, FrontPolicy, FrontUse, Orphans, Policy, Techniques};
use crate::topology::Topology;
use crate::tuning::Tuning;

/// The plans for the host, or for results that stay on the GPU. Only their kernels mean anything.
pub fn plans(
    question: &'static Question,
    resident: bool,
    topology: &mut Topology,
    tuning: &Tuning,
    adapter: Adapter,
) -> Vec<Plan> {
    // A pass over a queue with no room would be left out.
    let mut capacities = Capacities::new(u64::MAX);
    Queue::all().for_each(|queue| _ = capacities.grow(queue, 1));
    let plain = Job { resident, capacity: 1, ..Job::new(&question.traits, topology.mesh.vertices.len()) };
    let has_front = question.traits.culling.is_some_and(|allowance| allowance.front)
        && FrontPolicy::may_use(tuning, topology.tree.len());
    let mut plans = Vec::new();
    for job in jobs(plain, has_front) {
        for techniques in techniques(&job, topology, tuning, adapter) {
            topology.prepare(techniques);
            let config = Config::new(&job, topology, tuning, techniques, adapter);
            plans.push(Plan::new(question, job, config, topology, &capacities, 0));
        }
    }
    plans
}

/// The job with all that the host can find in a step.
fn jobs(plain: Job, has_front: bool) -> Vec<Job> {
    let mut jobs = vec![plain];
    if !plain.resident {
        jobs.push(Job { input: Input { has_rounding: true, ..plain.input }, ..plain });
        jobs.extend(jobs.clone().into_iter().map(|job| Job { is_slow: !job.is_slow, ..job }));
    }
    if plain.traits.motion != Motion::Still && !plain.traits.is_precise {
        jobs.extend(jobs.clone().into_iter().map(|job| Job { no_closer: true, ..job }));
    }
    if has_front {
        let solver = FrontUse { is_solving: !plain.resident, ..FrontUse::default() };
        let uses = [FrontUse::default(), solver, FrontUse { renews_all: solver.is_solving, ..solver }];
        for job in jobs.clone() {
            jobs.extend(uses.map(|front| Job { front: Some(front), ..job }));
        }
    }
    jobs
}

/// What the policy chooses after the best and the worst that it can learn of each technique.
fn techniques(job: &Job, topology: &Topology, tuning: &Tuning, adapter: Adapter) -> Vec<Techniques> {
    let Some(allowance) = job.traits.culling else { return vec![Techniques::default()] };
    let (mut crowded, mut all) = (Policy::default(), Vec::new());
    crowded.finds_crowd(job.traits.name, None, 0);
    for policy in [Policy::default(), crowded] {
        for is_smooth in [false, true] {
            let now = circumstances(job, allowance, topology, adapter);
            let chosen =
                policy.choose(&Circumstances { is_smooth, orphans: &Orphans::default(), ..now }, tuning);
            if !all.contains(&chosen) {
                all.push(chosen);
            }
        }
    }
    all
}
