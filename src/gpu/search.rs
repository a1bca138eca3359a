//! Takes a query from the host through the device: one submission and one wait, unless a queue overflows.

use bytemuck::Pod;

use super::batches;
use super::mapping::cast;
use super::scene::Scene;
use crate::culling::moves_slowly;
use crate::layout::BROKEN_LEASHES;
use crate::narrowing::{Narrowed, Recentre};
use crate::pipeline::{Input, Job, Kernel, Motion, Store};
use crate::query::{Entry, Found, Request, Search, Shortlist};
use crate::rounding::round_up;
use crate::topology::Topology;
use crate::{Budget, Error, Result};

/// One overflow can hide another, so the queues of the front may have to grow several times.
const MOST_GROWTHS: u32 = 4;

impl Search for Scene {
    fn topology(&self) -> &Topology {
        &self.topology
    }

    fn budget(&self) -> Budget {
        self.workspace.capacities.budget
    }

    fn recall<List>(
        &mut self,
        request: Request,
        decode: impl Fn(&[Entry], &Topology) -> List,
    ) -> Option<List> {
        let Self { shortlist, topology, planner, runner, .. } = self;
        let pairs = shortlist.as_ref()?.pairs_for(request.step, topology)?;
        // The planner must see each of a solver's poses, to go on taking it for one.
        let plain = Job::new(&request.question.traits, topology.mesh.vertices.len());
        let job = Job { separation: round_up(request.step.separation), ..plain };
        planner.front_for(&job, request.step, topology);
        (runner.work.front_size, runner.work.feature_pairs) = (pairs.len() as u64, pairs.len() as u64);
        Some(decode(pairs, topology))
    }

    async fn list<Hit: Pod, List>(
        &mut self,
        request: Request<'_>,
        decode: impl Fn(&[Hit], &Topology) -> List,
    ) -> Result<Found<List>> {
        let (mut job, mut growths) = (upload(self, request)?, 0);
        if let Some(rehearsal) = job.rehearsal() {
            let mut plan = self.plan(request.question, rehearsal)?;
            plan.place_planes(&self.topology.mesh, request.step.plane_moves);
            self.workspace.last_refit.forget();
            self.runner.attempt(&self.workspace, &plan, |_| ()).await?;
        }
        let (plan, attempt, list) = loop {
            let mut plan = self.plan(request.question, job)?;
            plan.place_planes(&self.topology.mesh, request.step.plane_moves);
            let Self { planner, runner, workspace, topology, .. } = self;
            let pending = workspace.last_refit.begin(&mut plan, workspace.version);
            let (attempt, list) =
                runner.attempt(workspace, &plan, |hits| decode(&cast(hits), topology)).await?;
            workspace.last_refit.end(pending, &plan, workspace.version, &attempt.ledger);
            let (ledger, capacities) = (&attempt.ledger, &mut workspace.capacities);
            let gives_up_orphans = planner.gives_up_orphans(&plan, ledger, capacities, topology.tree.len());
            match &mut job.front {
                _ if list.is_some() || !ledger.has_overflow() => break (plan, attempt, list),
                // It starts again without them.
                _ if gives_up_orphans => {}
                Some(front) if front.skips_search && ledger.counter(BROKEN_LEASHES) > 0 => {
                    front.skips_search = false
                }
                Some(_) if growths < MOST_GROWTHS && capacities.make_room(ledger).is_some() => growths += 1,
                // Batches would leave no front, so they search without one.
                Some(_) => {
                    planner.gives_up_front();
                    job.front = None;
                }
                None => break (plan, attempt, list),
            }
        };
        let ledger = attempt.ledger;
        let (outcome, list) = match list {
            Some(list) => {
                ledger.tally(&plan.passes, &mut self.runner.work);
                (attempt, list)
            }
            None if ledger.has_overflow() => {
                let (outcome, hits) =
                    batches::finish(&mut self.runner, &mut self.workspace, &plan, &ledger).await?;
                (outcome, decode(&cast(&hits), &self.topology))
            }
            None => return Err(Error::DeviceLost),
        };
        if plan.runs(Kernel::RefitLeaves) || plan.config.front {
            self.workspace.capacities.observe(&ledger, self.topology.tree.len());
            self.planner.learn(&plan, &ledger, &self.runner.work, &mut self.topology);
        }
        if job.traits.motion == Motion::Together && job.traits.culling.is_some() {
            let window = if job.traits.prunes { ledger.earliest() } else { 1.0 };
            // A list that is too long must fail as it does on the device.
            let copy = outcome.front.filter(|pairs| pairs.len() <= self.budget().results).zip(job.front);
            self.shortlist = copy.map(|(pairs, front)| {
                Shortlist::new(pairs, front.separation, window, request.step, &self.topology)
            });
        }
        let (time, approximate) = (outcome.ledger.summary.time, plan.config.dual_cones);
        Ok(Found { time, vertex_times: outcome.vertex_times, list, approximate })
    }
}

/// Sends a request's input to the device.
fn upload(scene: &mut Scene, Request { question, step, given_pairs, least_window }: Request) -> Result<Job> {
    let traits = &question.traits;
    let recentre = if traits.drifts && !traits.is_precise { Recentre::OnlyIfFar } else { Recentre::Always };
    let narrowed = Narrowed::new(step, recentre, |vertex| {
        !given_pairs.is_empty() || scene.topology.mesh.is_named(vertex)
    });
    let locate = |vertex| narrowed.locate(vertex);
    scene.runner.work.restructured += scene.topology.restructure(&locate);
    scene.synchronise(Some(&locate))?;
    scene.planner.survey(&mut scene.topology, &locate);
    let mut job = Job::new(traits, scene.vertex_count());
    if let Some([start, end]) = narrowed.as_given() {
        scene.workspace.write(Store::StartWords, start)?;
        scene.workspace.write(Store::EndWords, end)?;
        job.input.strides = [step.end.dimensions() as u32; 2];
    } else {
        let (start, end) = narrowed.rounded();
        scene.workspace.write(Store::StartWords, &start)?;
        scene.workspace.write(Store::EndWords, &end)?;
        job.input = Input { strides: [4, 3], has_rounding: true, ..job.input };
    }
    if !step.recast.is_empty() {
        scene.workspace.write(Store::RecastBodies, &scene.topology.records.recast(step.recast))?;
        job.is_recast = true;
    }
    if traits.drifts {
        job.drift_unit = if traits.is_precise { step.end.unit() as f32 } else { f32::EPSILON };
        // Enough for the drift and for all the cushions.
        job.origin_drift = round_up(32.0 * f64::EPSILON * narrowed.origin.abs().max_element());
    }
    job.separation = if traits.is_thick { round_up(step.separation) } else { 0.0 };
    // In a precise step it is the host that decides how close such a pair starts.
    (job.no_closer, job.origin) = (step.no_closer && !step.is_precise(), narrowed.origin);
    job.front = scene.planner.front_for(&job, step, &scene.topology);
    let shortlist = scene.shortlist.as_ref().filter(|_| traits.prunes && job.is_solving());
    let sample = shortlist.map(|shortlist| shortlist.sample(step, &scene.topology));
    let sent_pairs = sample.as_deref().unwrap_or(given_pairs);
    if !sent_pairs.is_empty() {
        scene.workspace.write(Store::GivenPairs, sent_pairs)?;
    }
    let Topology { mesh, tree, .. } = &scene.topology;
    let may_stand = traits.motion == Motion::Together && traits.culling.is_some();
    let share = job.front.map_or(1.0, |front| front.window);
    Ok(Job {
        is_slow: job.is_slow
            || (may_stand && moves_slowly(mesh, tree, &locate, share, || narrowed.farthest())),
        capacity: given_pairs.len() as u32,
        given_pairs: sent_pairs.len() as u32,
        least_window,
        ..job
    })
}
