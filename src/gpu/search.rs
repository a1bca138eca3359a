//! Takes a query from the host through the device: one submission and one wait, unless a queue overflows.

use std::borrow::Cow;

use bytemuck::Pod;

use super::batches;
use super::scene::Scene;
use crate::culling::moves_slowly;
use crate::layout::{LIST_OVERFLOW, WORK_OVERFLOW};
use crate::narrowing::{Narrowed, Recentre};
use crate::pipeline::{Input, Job, Kernel, Motion, Store};
use crate::query::{Found, Request, Search};
use crate::rounding::round_up;
use crate::topology::Topology;
use crate::{Error, Result};

impl Search for Scene {
    fn topology(&self) -> &Topology {
        &self.topology
    }

    fn list<Hit: Pod, List>(
        &mut self,
        request: Request,
        decode: impl Fn(&[Hit], &Topology) -> List,
    ) -> Result<Found<List>> {
        let job = upload(self, request)?;
        let (plan, attempt, list) = loop {
            let plan = self.plan(request.question, job)?;
            let Self { planner, runner, workspace, topology, .. } = self;
            let (attempt, list) = runner.attempt(workspace, &plan, |hits| decode(&cast(hits), topology))?;
            // An unfinished query that has just given up O-Sets starts again without them.
            if !planner.gives_up_orphans(&plan, &attempt.ledger, &workspace.capacities, topology.tree.len())
                || list.is_some()
            {
                break (plan, attempt, list);
            }
        };
        let ledger = attempt.ledger;
        let (outcome, list) = match list {
            Some(list) => {
                ledger.tally(&plan.passes, &mut self.runner.work);
                (attempt, list)
            }
            None if ledger.summary.status & (WORK_OVERFLOW | LIST_OVERFLOW) != 0 => {
                let (outcome, hits) = batches::finish(&mut self.runner, &mut self.workspace, &plan, &ledger)?;
                (outcome, decode(&cast(&hits), &self.topology))
            }
            None => return Err(Error::DeviceLost),
        };
        if plan.runs(Kernel::RefitLeaves) {
            self.workspace.capacities.observe(&ledger, self.topology.tree.len());
            self.planner.learn(&plan, &ledger, &self.runner.work, &mut self.topology);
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
    let mut job = Job::new(traits, scene.vertex_count());
    if let Some([start, end]) = narrowed.as_given() {
        scene.workspace.write(Store::StartWords, start)?;
        scene.workspace.write(Store::EndWords, end)?;
    } else {
        let (start, end) = narrowed.rounded();
        scene.workspace.write(Store::StartWords, &start)?;
        scene.workspace.write(Store::EndWords, &end)?;
        job.input = Input { strides: [4, 3], has_rounding: true, ..job.input };
    }
    if !given_pairs.is_empty() {
        scene.workspace.write(Store::GivenPairs, given_pairs)?;
    }
    if traits.drifts {
        job.drift_unit = if traits.is_precise { step.end.unit() as f32 } else { f32::EPSILON };
        // Enough for the drift and for all the cushions.
        job.origin_drift = round_up(32.0 * f64::EPSILON * narrowed.origin.abs().max_element());
    }
    let Topology { mesh, tree, .. } = &scene.topology;
    let may_stand = traits.motion == Motion::Together && traits.culling.is_some();
    Ok(Job {
        is_slow: may_stand && moves_slowly(mesh, tree, &locate, || narrowed.farthest()),
        separation: if traits.is_thick { round_up(step.separation) } else { 0.0 },
        capacity: given_pairs.len() as u32,
        given_pairs: given_pairs.len() as u32,
        least_window,
        ..job
    })
}

fn cast<Hit: Pod>(bytes: &[u8]) -> Cow<'_, [Hit]> {
    bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::from)
}
