//! What every query of a scene goes through: checking its step, keeping the device up to date, and recovering from its failures.

use super::scene::Scene;
use super::wgpu;
use super::workspace::Workspace;
use crate::bvh::Locate;
use crate::pipeline::{Config, Job, Plan, Question};
use crate::query::contacts;
use crate::tuning::Work;
use crate::{Error, Result, Step};

impl Scene {
    /// Runs `work` on the step, checked and with a start for every vertex.
    pub(super) async fn with_step<T>(
        &mut self,
        step: &Step<'_>,
        work: impl AsyncFnOnce(&mut Self, &Step) -> Result<T>,
    ) -> Result<T> {
        let mut storage = Vec::new();
        let mesh = &self.topology.mesh;
        step.end.check_dimensions("positions", mesh.dimensions())?;
        mesh.check_plane_moves(step.plane_moves)?;
        let step = step.completed(mesh.vertices.len(), |vertex| mesh.parent_of(vertex), &mut storage)?;
        self.counting(async |scene| work(scene, &step).await).await
    }

    /// Runs `work` with the counters of [`work`](Self::work) started afresh.
    pub(super) async fn counting<T>(&mut self, work: impl AsyncFnOnce(&mut Self) -> Result<T>) -> Result<T> {
        (self.runner.work, self.workspace.uploaded) = (Work::default(), 0);
        let result = self.guarded_async(work).await;
        self.runner.work.bytes_uploaded = self.workspace.uploaded;
        crate::interrupt::check_whole().and(result)
    }

    pub(super) fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let result = self.engine.gpu.clone().guarded(|| work(self));
        self.recovering(result)
    }

    pub(super) async fn guarded_async<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let result = self.engine.gpu.clone().guarded_async(work(self)).await;
        self.recovering(result)
    }

    /// After a failure of the device, has the next query send everything.
    fn recovering<T>(&mut self, result: Result<T>) -> Result<T> {
        if matches!(
            result,
            Err(Error::DeviceLost | Error::Device(_) | Error::OutOfMemory | Error::Interrupted)
        ) {
            self.workspace.distrust(&mut self.topology);
            self.shortlist = None;
            // A browser hands out what it failed to make, and says so later. Any of it may have been kept.
            if self.engine.gpu.late.forget() {
                self.engine.kernels.forget();
                self.workspace.release_all();
                self.runner.distrust();
            }
        }
        result.map_err(|error| {
            let job = Job::new(&contacts::QUESTION.traits, self.vertex_count());
            let plain = Config::new(
                &job,
                &self.topology,
                &self.planner.tuning,
                Default::default(),
                self.engine.gpu.adapter,
            );
            self.workspace.explain(error, &self.topology, &plain)
        })
    }

    /// Brings the device up to date with edits and restructuring.
    pub(super) fn synchronise(&mut self, locate: Option<Locate>) -> Result<()> {
        if self.topology.is_unsent {
            self.topology.refresh(locate)?;
            self.workspace.upload(&mut self.topology)?;
            self.topology.is_unsent = false;
        }
        Ok(())
    }

    /// Chooses the techniques for a job, and sends the device what they need.
    pub(super) fn configure(&mut self, job: &Job) -> Result<Config> {
        let config = self.planner.configure(job, &mut self.topology);
        self.workspace.upload_for(&config, &mut self.topology)?;
        Ok(config)
    }

    /// The passes of a job, with room made for them.
    pub(super) fn plan(&mut self, question: &Question, job: Job) -> Result<Plan> {
        let config = self.configure(&job)?;
        let plan = |scene: &Self| {
            let Workspace { capacities, version, .. } = &scene.workspace;
            Plan::new(question, job, config, &scene.topology, capacities, *version)
        };
        // Which queues there are follows from the passes, and the ranges of some passes from the queues.
        self.workspace.provide(&plan(self), &self.topology)?;
        Ok(plan(self))
    }

    /// Tells this scene from all others.
    pub(super) fn token(&self) -> &wgpu::Buffer {
        &self.workspace.counters
    }

    pub(super) fn check_owns(&self, token: &wgpu::Buffer) -> Result<()> {
        if token == self.token() { Ok(()) } else { Err(Error::StaleQuery) }
    }
}
