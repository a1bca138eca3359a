//! Queries on the caller's buffers and in the caller's encoder, whose results stay on the GPU.

use std::sync::{Arc, Mutex};

use super::mapping::Staging;
use super::outputs::{LEDGER_BYTES, Outputs};
use super::readback::{Origin, Readback, Report};
use super::record::Recorder;
use super::storage::Resource;
use super::{Engine, Scene, wgpu};
use crate::error::{check_distance, check_limit};
use crate::layout::{STALE, Summary};
use crate::pipeline::{Job, Query, Queue};
use crate::step::round_up;
use crate::{BufferProblem, Error, Result};

/// Positions in a caller's buffer: three f32 for each vertex, packed unless a stride is given.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct GpuPositions<'a> {
    buffer: &'a wgpu::Buffer,
    offset: u64,
    stride: u64,
}

impl<'a> GpuPositions<'a> {
    /// The buffer needs `BufferUsages::STORAGE`, and is only read.
    pub fn new(buffer: &'a wgpu::Buffer) -> Self {
        Self { buffer, offset: 0, stride: 12 }
    }

    /// Bytes before the first vertex; a multiple of 4.
    pub fn offset(self, offset: u64) -> Self {
        Self { offset, ..self }
    }

    /// Bytes from one vertex to the next; a multiple of 4. It is 16 for `array<vec3<f32>>`.
    pub fn stride(self, stride: u64) -> Self {
        Self { stride, ..self }
    }

    /// The range to bind, and the offset and stride within it in words.
    fn bind(self, engine: &Engine, what: &'static str, count: usize) -> Result<(Resource, u32, u32)> {
        let refuse = |problem| Err(Error::Buffer { what, problem });
        let span = (count as u64)
            .checked_sub(1)
            .map_or(0, |last| last.saturating_mul(self.stride).saturating_add(12));
        let needed = self.offset.saturating_add(span);
        if !self.buffer.usage().contains(wgpu::BufferUsages::STORAGE) {
            return refuse(BufferProblem::Usage);
        } else if !self.offset.is_multiple_of(4) {
            return refuse(BufferProblem::Alignment);
        } else if self.stride < 12 || !self.stride.is_multiple_of(4) {
            return refuse(BufferProblem::Stride);
        } else if needed > self.buffer.size() {
            return refuse(BufferProblem::Size { needed, found: self.buffer.size() });
        }
        let lead = self.offset % u64::from(engine.limits.min_storage_buffer_offset_alignment);
        let limit = engine.largest_binding().min(u32::MAX.into());
        check_limit(
            "bytes of positions in one binding on this device",
            (lead + span) as usize,
            limit as usize,
        )?;
        let size = wgpu::BufferSize::new(lead + span).unwrap_or(wgpu::BufferSize::MIN);
        Ok((
            Resource::Range(self.buffer.clone(), self.offset - lead, size),
            lead as u32 / 4,
            (self.stride / 4) as u32,
        ))
    }
}

/// A [`Step`](crate::Step) whose positions are on the GPU.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct GpuStep<'a> {
    start: GpuPositions<'a>,
    end: GpuPositions<'a>,
    separation: f64,
    start_count: Option<usize>,
}

impl<'a> GpuStep<'a> {
    /// Both may be in one buffer.
    pub fn new(start: GpuPositions<'a>, end: GpuPositions<'a>) -> Self {
        Self { start, end, separation: 0.0, start_count: None }
    }

    /// One pose, for [`Query::Near`] and [`Query::Intersections`].
    pub fn pose(positions: GpuPositions<'a>) -> Self {
        Self::new(positions, positions)
    }

    /// The distance at which a pair is in contact, or near. 0 by default.
    pub fn separation(self, separation: f64) -> Self {
        Self { separation, ..self }
    }

    /// Says that `start` has only this many vertices. Each later one starts where the vertex that
    /// it was split from does; one with no such ancestor within 32 splits is flagged as bad.
    pub fn start_count(self, count: usize) -> Self {
        Self { start_count: Some(count), ..self }
    }
}

/// A question to ask at every step, with the buffers that its answer lands in.
/// [`RESULTS_WGSL`](crate::RESULTS_WGSL) declares their contents.
pub struct GpuQuery {
    engine: Engine,
    /// Tells the scene that it was made for from others.
    scene: wgpu::Buffer,
    outputs: Outputs,
    capacity: u32,
    generation: u64,
    origin: Origin,
    spare_staging: Arc<Mutex<Option<Staging>>>,
}

impl std::fmt::Debug for GpuQuery {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GpuQuery").field("query", &self.origin.query).finish_non_exhaustive()
    }
}

impl GpuQuery {
    /// A `WgccdSummary`. It also serves as the arguments of an indirect dispatch, at offset 0.
    pub fn summary(&self) -> &wgpu::Buffer {
        &self.outputs.summary
    }

    /// The list that the [`Query`] describes, in an order that depends only on its entries.
    pub fn list(&self) -> &wgpu::Buffer {
        &self.outputs.list
    }

    /// An f32 for each vertex, for [`Query::Contacts`] and [`Query::SafeStep`].
    pub fn vertex_times(&self) -> &wgpu::Buffer {
        &self.outputs.vertex_times
    }

    /// Changes when the three buffers are replaced, by [`Scene::grow`] or by [`Scene::record`] after
    /// the scene gained vertices; bind them again then. The old ones read as stale, with times of 0.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Records a copy of the summary alone, which is all that [`Scene::grow`] needs.
    pub fn read_summary(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Readback> {
        self.read_parts(encoder, Origin { whole: false, ..self.origin.clone() }, 0, 0)
    }

    /// Records a copy of all the results as they stand at this point of the encoder.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Readback> {
        let list = self.origin.query.entry_bytes() * u64::from(self.capacity);
        self.read_parts(encoder, self.origin.clone(), list, 4 * self.origin.timed_vertices as u64)
    }

    fn read_parts(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        origin: Origin,
        list: u64,
        times: u64,
    ) -> Result<Readback> {
        let parts = [(self.summary(), LEDGER_BYTES), (self.list(), list), (self.vertex_times(), times)];
        Readback::record(
            &self.engine,
            encoder,
            &parts.map(|(b, size)| (b.clone(), size)),
            origin,
            &self.spare_staging,
        )
    }

    /// Moves to new buffers if these are too small.
    fn provide(&mut self, capacity: u32, vertex_count: usize) -> Result<()> {
        let timed =
            if matches!(self.origin.query, Query::Contacts | Query::SafeStep) { vertex_count } else { 0 };
        let list_bytes = self.origin.query.entry_bytes() * u64::from(capacity);
        if !self.outputs.hold(list_bytes, timed) {
            let spare = if self.origin.timed_vertices > 0 { timed / 4 } else { 0 };
            let old =
                std::mem::replace(&mut self.outputs, Outputs::new(&self.engine, list_bytes, timed + spare)?);
            // `retired` also reaches a recording that has yet to be submitted.
            let stale = Summary { status: STALE, retired: 1, ..Summary::default() };
            self.engine.queue.write_buffer(&old.summary, 0, bytemuck::bytes_of(&stale));
            self.engine.queue.write_buffer(&old.vertex_times, 0, &vec![0; old.vertex_times.size() as usize]);
            self.generation += 1;
        }
        (self.capacity, self.origin.timed_vertices) = (capacity, timed);
        Ok(())
    }
}

impl Scene {
    /// Prepares a query whose results stay on the GPU, with room for `capacity` entries in its
    /// list and for the candidates that so many contacts usually bring.
    pub fn gpu_query(&mut self, query: Query, capacity: u32) -> Result<GpuQuery> {
        let capacity = capacity.max(1);
        if query.entry_bytes() > 0 {
            let limit = self.workspace.capacities.ceiling(Queue::HITS);
            check_limit("entries in a list on the GPU", capacity as usize, limit as usize)?;
        }
        let scene = self.workspace.counters.clone();
        let mut prepared = GpuQuery {
            engine: self.engine.clone(),
            origin: Origin {
                query,
                scene: scene.clone(),
                edits: 0,
                version: 0,
                timed_vertices: 0,
                approximate: false,
                used_cones: false,
                whole: true,
            },
            scene,
            outputs: Outputs::new(&self.engine, 0, 0)?,
            capacity,
            generation: 0,
            spare_staging: Arc::default(),
        };
        prepared.provide(capacity, self.vertex_count())?;
        prepared.generation = 0;
        Ok(prepared)
    }

    /// Records the query. It neither submits nor waits, and a recording that repeats an earlier
    /// one creates no buffer. On an error nothing has been recorded.
    ///
    /// Edits reach the device with the next recording or host query. Submit what was recorded
    /// before them first, or it reads as stale.
    pub fn record(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        query: &mut GpuQuery,
        step: &GpuStep,
    ) -> Result<()> {
        self.check_owns(&query.scene)?;
        check_distance("separation", step.separation)?;
        let (kind, count) = (query.origin.query, self.vertex_count());
        let start_count = step.start_count.filter(|_| !kind.is_still()).unwrap_or(count);
        if start_count > count || (start_count == 0 && count > 0) {
            return Err(Error::Length { what: "start positions", expected: count, found: start_count });
        }
        let start = step.start.bind(&self.engine, "start positions", start_count)?;
        let end = if kind.is_still() {
            start.clone()
        } else {
            step.end.bind(&self.engine, "end positions", count)?
        };
        let job = Job {
            separation: if kind == Query::Intersections { 0.0 } else { round_up(step.separation) },
            offsets: [start.1, end.1],
            strides: [start.2, end.2],
            start_count: start_count as u32,
            resident: true,
            capacity: query.capacity,
            ..Job::new(kind, count)
        };
        self.engine.clone().guarded(|| self.synchronise(None))?;
        query.provide(query.capacity, count)?;
        let (config, passes) = self.plan(&job)?;
        let mut recorder = Recorder {
            engine: &self.engine,
            workspace: &self.workspace,
            outputs: &mut query.outputs,
            job: &job,
            positions: Some(&[start.0, end.0]),
        };
        let dispatches = recorder.bind(&passes)?;
        recorder.begin(encoder, &config);
        recorder.dispatch(encoder, &dispatches, None);
        query.origin = Origin {
            edits: self.edits,
            version: self.workspace.version,
            approximate: self.approximate,
            used_cones: config.cones && !config.dual_cones,
            ..query.origin.clone()
        };
        Ok(())
    }

    /// Makes room for what overflowed in this report, and for what that probably hid. If the
    /// [budget](Self::set_budget) or the device allows no more, the error says so.
    pub fn grow(&mut self, query: &mut GpuQuery, report: &Report) -> Result<()> {
        self.check_owns(&query.scene)?;
        self.check_owns(&report.origin.scene)?;
        let capacities = &mut self.workspace.capacities;
        let (mut hidden, mut stuck) = (1.0, false);
        for queue in Queue::all() {
            let [count, visited] =
                [0, 1].map(|i| f64::from(report.ledger.counters[queue.slot() as usize + i]));
            if count > 0.0 {
                let wanted = (count * hidden * if count > visited { 1.5 } else { 1.0 }) as u64;
                capacities.grow(queue, wanted);
                stuck |= count > f64::from(capacities.of(queue));
                if queue == Queue::HITS && wanted > query.capacity.into() {
                    query.provide(
                        capacities.of(queue).min(wanted.min(u32::MAX.into()) as u32),
                        query.origin.timed_vertices,
                    )?;
                }
                hidden = (hidden * count / visited.max(1.0)).min(64.0);
            }
        }
        let limit = capacities.budget.bytes;
        if stuck {
            Err(Error::Limit { what: "bytes, or of one buffer, for a query on the GPU", limit })
        } else {
            Ok(())
        }
    }

    pub(super) fn check_owns(&self, token: &wgpu::Buffer) -> Result<()> {
        if *token == self.workspace.counters { Ok(()) } else { Err(Error::StaleQuery) }
    }
}
