//! Times each dispatch of a submission on the device.

use super::device::Gpu;
use super::mapping::Part;
use super::wgpu;
use crate::Result;

pub struct Timer {
    /// Takes a timestamp before and after each dispatch.
    pub queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
}

impl Timer {
    /// `None` if the device has no timestamp queries.
    pub fn new(gpu: &Gpu, dispatches: usize) -> Result<Option<Self>> {
        if dispatches == 0 || !gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY) {
            return Ok(None);
        }
        let count = 2 * dispatches as u32;
        let descriptor = wgpu::QuerySetDescriptor { label: None, ty: wgpu::QueryType::Timestamp, count };
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        let resolved = gpu.buffer("timestamps", 8 * u64::from(count), usage)?;
        Ok(Some(Self { queries: gpu.device.create_query_set(&descriptor), resolved }))
    }

    /// Returns the part to read back.
    pub fn resolve(&self, encoder: &mut wgpu::CommandEncoder) -> Part {
        encoder.resolve_query_set(&self.queries, 0..(self.resolved.size() / 8) as u32, &self.resolved, 0);
        (self.resolved.clone(), 0..self.resolved.size())
    }

    /// The time of each dispatch, from that part.
    pub fn milliseconds(gpu: &Gpu, part: &[u8]) -> Vec<f64> {
        let period = f64::from(gpu.queue.get_timestamp_period());
        let stamps: Vec<[u64; 2]> = bytemuck::pod_collect_to_vec(part);
        stamps.iter().map(|[before, after]| after.saturating_sub(*before) as f64 * period * 1e-6).collect()
    }
}
