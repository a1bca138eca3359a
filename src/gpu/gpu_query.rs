//! A query whose results stay on the GPU, and its buffers.

use std::sync::{Arc, Mutex};

use super::device::Gpu;
use super::mapping::Staging;
use super::outputs::Outputs;
use super::readback::Readback;
use super::report::Origin;
use super::wgpu;
use crate::layout::{STALE, Summary};
use crate::pipeline::{Config, Ledger, VertexTimes};
use crate::{Query, Result};

/// A question to ask at every step, with the buffers that its answer lands in.
/// [`RESULTS_WGSL`](crate::RESULTS_WGSL) declares their contents.
pub struct GpuQuery {
    gpu: Gpu,
    pub(super) outputs: Outputs,
    pub(super) capacity: u32,
    generation: u64,
    pub(super) origin: Origin,
    spare_staging: Arc<Mutex<Option<Staging>>>,
}

impl std::fmt::Debug for GpuQuery {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GpuQuery").field("query", &self.origin.query).finish_non_exhaustive()
    }
}

impl GpuQuery {
    /// `scene` is the token of the scene that it is for.
    pub(super) fn new(
        gpu: &Gpu,
        query: Query,
        scene: &wgpu::Buffer,
        capacity: u32,
        vertex_count: usize,
    ) -> Result<Self> {
        let origin = Origin {
            query,
            scene: scene.clone(),
            edits: 0,
            version: 0,
            timed_vertices: 0,
            config: Config::default(),
            whole: true,
        };
        let outputs = Outputs::of(query, gpu, 0, 0)?;
        let mut prepared = Self {
            gpu: gpu.clone(),
            outputs,
            capacity,
            generation: 0,
            origin,
            spare_staging: Arc::default(),
        };
        prepared.provide(capacity, vertex_count)?;
        Ok(Self { generation: 0, ..prepared })
    }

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

    /// For [`Query::Inversions`] alone, a u32 for each entry of the list: 1 if the search gave up
    /// before it showed the solid to be flat, and otherwise 0.
    pub fn unresolved(&self) -> Option<&wgpu::Buffer> {
        self.outputs.unresolved.as_ref()
    }

    /// Changes when the buffers are replaced, by [`Scene::grow`](super::Scene::grow) or by [`Scene::record`](super::Scene::record) after
    /// the scene gained vertices; bind them again then. The old ones read as stale, with times of 0.
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Records a copy of the summary alone, which is all that [`Scene::grow`](super::Scene::grow) needs.
    pub fn read_summary(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Readback> {
        self.read_parts(encoder, Origin { whole: false, ..self.origin.clone() }, 0, 0)
    }

    /// Records a copy of all the results as they stand at this point of the encoder.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Readback> {
        let list = self.origin.query.question().traits.entry_bytes() * u64::from(self.capacity);
        self.read_parts(encoder, self.origin.clone(), list, 4 * self.origin.timed_vertices as u64)
    }

    fn read_parts(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        origin: Origin,
        list: u64,
        times: u64,
    ) -> Result<Readback> {
        let parts = [(self.summary(), Ledger::BYTES), (self.list(), list), (self.vertex_times(), times)];
        let flags = self.unresolved().filter(|_| origin.whole).map(|flags| (flags, flags.size()));
        let parts: Vec<_> = parts.into_iter().chain(flags).map(|(b, size)| (b.clone(), 0..size)).collect();
        Readback::record(&self.gpu, encoder, &parts, origin, &self.spare_staging)
    }

    /// Moves to new buffers if these are too small.
    pub(super) fn provide(&mut self, capacity: u32, vertex_count: usize) -> Result<()> {
        let timed = if self.origin.query.question().traits.vertex_times != VertexTimes::Never {
            vertex_count
        } else {
            0
        };
        let list_bytes = self.origin.query.question().traits.entry_bytes() * u64::from(capacity);
        if !self.outputs.hold(list_bytes, timed) {
            let spare = if self.origin.timed_vertices > 0 { timed / 4 } else { 0 };
            let new = Outputs::of(self.origin.query, &self.gpu, list_bytes, timed + spare)?;
            let old = std::mem::replace(&mut self.outputs, new);
            // `retired` also reaches a recording that has yet to be submitted.
            let stale = Summary { status: STALE, retired: 1, ..Summary::default() };
            self.gpu.queue.write_buffer(&old.summary, 0, bytemuck::bytes_of(&stale));
            self.gpu.queue.write_buffer(&old.vertex_times, 0, &vec![0; old.vertex_times.size() as usize]);
            self.generation += 1;
        }
        (self.capacity, self.origin.timed_vertices) = (capacity, timed);
        Ok(())
    }
}
