//! Queries on the caller's buffers and in the caller's encoder, whose results stay on the GPU.

use super::gpu_query::GpuQuery;
use super::positions::GpuStep;
use super::record::Recorder;
use super::report::{Origin, Report};
use super::scene::Scene;
use super::storage::Resource;
use super::wgpu;
use crate::blocking::block;
use crate::error::check_limit;
use crate::pipeline::{Job, Queue, Store};
use crate::{BodyId, Error, Query, Result};

impl Scene {
    /// Prepares a query whose results stay on the GPU, with room for `capacity` entries in its
    /// list and for the candidates that so many contacts usually bring.
    pub fn gpu_query(&mut self, query: Query, capacity: u32) -> Result<GpuQuery> {
        let capacity = capacity.max(1);
        if query.question().traits.entry_bytes() > 0 {
            let limit = self.workspace.capacities.ceiling(Queue::HITS);
            check_limit("entries in a list on the GPU", capacity as usize, limit as usize)?;
        }
        // In a browser, an earlier call's failure may still have to be reported and mended.
        self.guarded(|_| Ok(()))?;
        GpuQuery::new(&self.engine.gpu, query, self.token(), capacity, self.vertex_count())
    }

    /// Records the query. It neither submits nor waits, and another step of the same scene
    /// creates no buffer. Each recording keeps its own separation, whenever it is submitted.
    /// If the step is refused, nothing has been recorded.
    ///
    /// Edits reach the device with the next recording or host query. Submit what was recorded
    /// before them first, or it reads as stale.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        query: &mut GpuQuery,
        step: &GpuStep,
    ) -> Result<()> {
        self.check_owns(&query.origin.scene)?;
        let traits = &query.origin.query.question().traits;
        let (job, positions) = step.bind(&self.engine.gpu, traits, &self.topology.mesh)?;
        self.guarded(|scene| scene.record_job(encoder, query, job, &positions, step.plane_moves))
    }

    fn record_job(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        query: &mut GpuQuery,
        job: Job,
        positions: &[Resource; 2],
        plane_moves: &[(BodyId, f64)],
    ) -> Result<()> {
        self.synchronise(None)?;
        query.provide(query.capacity, self.vertex_count())?;
        let front = self.planner.front_for_recording(&job, &self.topology);
        let mut plan =
            self.plan(query.origin.query.question(), Job { capacity: query.capacity, front, ..job })?;
        plan.place_planes(&self.topology.mesh, plane_moves);
        let mut recorder = Recorder {
            engine: &self.engine,
            workspace: &self.workspace,
            outputs: &mut query.outputs,
            plan: &plan,
            positions: Some(positions),
            ticket: 0,
        };
        let recording = recorder.bind(&plan.passes)?;
        recorder.begin(encoder, &recording);
        recorder.dispatch(encoder, &recording, 0..plan.passes.len(), None);
        recorder.end(encoder);
        self.workspace.last_refit.note_recording();
        let (edits, version) = (self.topology.edits, self.workspace.version);
        query.origin = Origin { edits, version, config: plan.config, ..query.origin.clone() };
        Ok(())
    }

    /// Makes room for what overflowed in this report, and for what that probably hid. If the
    /// [budget](Self::set_budget) or the device allows no more, the error says so.
    pub fn grow(&mut self, query: &mut GpuQuery, report: &Report) -> Result<()> {
        self.check_owns(&query.origin.scene)?;
        self.check_owns(&report.origin.scene)?;
        let capacities = &mut self.workspace.capacities;
        let limit = capacities.budget.bytes;
        let stuck = Error::Limit { what: "bytes, or of one buffer, for a query on the GPU", limit };
        let wanted = capacities.make_room(&report.ledger);
        if query.origin.config.front && wanted.is_none() && self.planner.gives_up_front() {
            return Ok(());
        }
        let wanted = wanted.ok_or(stuck)?;
        if wanted > query.capacity.into() {
            let capacity = wanted.min(capacities.of(Queue::HITS).into()) as u32;
            self.engine.gpu.guarded(|| query.provide(capacity, query.origin.timed_vertices))?;
        }
        Ok(())
    }

    /// Rebuilds the subtrees that motion has spoiled, as queries from the host do on their own.
    /// Give it a report every few steps. When a rebuild is due, and only then, it waits for the
    /// device and reads back the positions of the last query.
    pub fn restructure(&mut self, report: &Report) -> Result<()> {
        block(self.restructure_async(report))
    }

    /// [`restructure`](Self::restructure), without blocking.
    pub async fn restructure_async(&mut self, report: &Report) -> Result<()> {
        self.check_owns(&report.origin.scene)?;
        let (origin, ledger) = (&report.origin, &report.ledger);
        if self.topology.is_unsent || origin.version != self.workspace.version {
            return Ok(());
        }
        self.planner.learn_from_report(
            &origin.query.question().traits,
            &origin.config,
            ledger,
            &mut self.topology,
        );
        // The next report may be many steps away.
        self.topology.restructuring.hurry();
        if self.topology.restructuring.chosen.is_empty() {
            return Ok(());
        }
        self.guarded_async(async |scene| {
            let points = scene.read_points().await?;
            scene.runner.work.restructured += scene.topology.restructure(&|vertex| {
                let [x, y, z, _, u, v, w, _] = points[vertex as usize];
                [x, y, z, u, v, w]
            });
            scene.synchronise(None)
        })
        .await
    }

    async fn read_points(&mut self) -> Result<Vec<[f32; 8]>> {
        let mut encoder = self.engine.gpu.encoder();
        let buffer = self.workspace.store(Store::Points).as_buffer(&self.engine.gpu, &mut encoder)?;
        let part = (buffer, 0..32 * self.vertex_count() as u64);
        self.runner.read(encoder, &[part], |parts| bytemuck::pod_collect_to_vec(parts[0])).await
    }
}
