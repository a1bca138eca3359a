//! Positions in the caller's own buffers.

use super::device::Gpu;
use super::storage::Resource;
use super::wgpu;
use crate::error::{check_distance, check_limit};
use crate::mesh::Mesh;
use crate::pipeline::{Input, Job, Motion, Traits};
use crate::rounding::round_up;
use crate::{BodyId, BufferProblem, Error, Result};

/// Positions in a caller's buffer: three f32 for each vertex, or two in two dimensions, packed unless a stride is given.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct GpuPositions<'a> {
    buffer: &'a wgpu::Buffer,
    offset: u64,
    stride: Option<u64>,
}

impl<'a> GpuPositions<'a> {
    /// The buffer needs `BufferUsages::STORAGE`, and is only read.
    pub fn new(buffer: &'a wgpu::Buffer) -> Self {
        Self { buffer, offset: 0, stride: None }
    }

    /// Bytes before the first vertex; a multiple of 4.
    pub fn offset(self, offset: u64) -> Self {
        Self { offset, ..self }
    }

    /// Bytes from one vertex to the next; a multiple of 4. It is 16 for `array<vec3<f32>>`.
    pub fn stride(self, stride: u64) -> Self {
        Self { stride: Some(stride), ..self }
    }

    /// The range to bind, and the offset and stride within it in words.
    fn bind(self, gpu: &Gpu, what: &'static str, count: usize, mesh: &Mesh) -> Result<(Resource, u32, u32)> {
        let packed = 4 * mesh.dimensions() as u64;
        let stride = self.stride.unwrap_or(packed);
        let refuse = |problem| Err(Error::Buffer { what, problem });
        let span = (count as u64)
            .checked_sub(1)
            .map_or(0, |last| last.saturating_mul(stride).saturating_add(packed));
        let needed = self.offset.saturating_add(span);
        if !self.buffer.usage().contains(wgpu::BufferUsages::STORAGE) {
            return refuse(BufferProblem::Usage);
        } else if !self.offset.is_multiple_of(4) {
            return refuse(BufferProblem::Alignment);
        } else if stride < packed || !stride.is_multiple_of(4) {
            return refuse(BufferProblem::Stride);
        } else if needed > self.buffer.size() {
            return refuse(BufferProblem::Size { needed, found: self.buffer.size() });
        }
        let lead = self.offset % u64::from(gpu.limits.min_storage_buffer_offset_alignment);
        let limit = gpu.largest_binding().min(u32::MAX.into());
        check_limit(
            "bytes of positions in one binding on this device",
            (lead + span) as usize,
            limit as usize,
        )?;
        // All that follows, so that another count of vertices needs no other bind group.
        let rest = (self.buffer.size() - (self.offset - lead)).min(limit) & !3;
        let size = wgpu::BufferSize::new(rest).unwrap_or(wgpu::BufferSize::MIN);
        Ok((
            Resource::Range(self.buffer.clone(), self.offset - lead, size),
            lead as u32 / 4,
            (stride / 4) as u32,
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
    no_closer: bool,
    pub(super) plane_moves: &'a [(BodyId, f64)],
}

impl<'a> GpuStep<'a> {
    /// Both may be in one buffer.
    pub fn new(start: GpuPositions<'a>, end: GpuPositions<'a>) -> Self {
        Self { start, end, separation: 0.0, start_count: None, no_closer: false, plane_moves: &[] }
    }

    /// One pose, for [`Query::Near`](crate::Query::Near) and [`Query::Intersections`](crate::Query::Intersections).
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

    /// As [`Step::no_closer`](crate::Step::no_closer).
    pub fn no_closer(self, no_closer: bool) -> Self {
        Self { no_closer, ..self }
    }

    /// As [`Step::plane_moves`](crate::Step::plane_moves). A recording keeps the planes where they were.
    pub fn plane_moves(self, plane_moves: &'a [(BodyId, f64)]) -> Self {
        Self { plane_moves, ..self }
    }

    /// Checks the step against a scene. Returns the job, and its start and end to bind.
    pub(super) fn bind(
        &self,
        gpu: &Gpu,
        traits: &'static Traits,
        mesh: &Mesh,
    ) -> Result<(Job, [Resource; 2])> {
        let count = mesh.vertices.len();
        mesh.check_plane_moves(self.plane_moves)?;
        check_distance("separation", self.separation)?;
        let is_still = traits.motion == Motion::Still;
        let start_count = self.start_count.filter(|_| !is_still).unwrap_or(count);
        if start_count > count || (start_count == 0 && count > 0) {
            return Err(Error::Length { what: "start positions", expected: count, found: start_count });
        }
        let start = self.start.bind(gpu, "start positions", start_count, mesh)?;
        let end = if is_still { start.clone() } else { self.end.bind(gpu, "end positions", count, mesh)? };
        let input = Input {
            offsets: [start.1, end.1],
            strides: [start.2, end.2],
            start_count: start_count as u32,
            has_rounding: false,
        };
        let separation = if traits.is_thick { round_up(self.separation) } else { 0.0 };
        let no_closer = self.no_closer && !is_still;
        Ok((
            Job { input, separation, no_closer, resident: true, ..Job::new(traits, count) },
            [start.0, end.0],
        ))
    }
}
