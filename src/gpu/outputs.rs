//! The buffers in which one query leaves its results.

use super::bind_groups::BindGroups;
use super::device::{Gpu, STORAGE};
use super::wgpu;
use crate::Result;
use crate::pipeline::Ledger;

pub struct Outputs {
    pub summary: wgpu::Buffer,
    pub list: wgpu::Buffer,
    pub vertex_times: wgpu::Buffer,
    pub bind_groups: BindGroups,
}

impl Outputs {
    /// No binding may be smaller than one entry.
    const LEAST: u64 = 128;

    pub fn new(gpu: &Gpu, list_bytes: u64, vertex_count: usize) -> Result<Self> {
        Ok(Self {
            summary: gpu.buffer("wgccd summary", Ledger::BYTES, STORAGE | wgpu::BufferUsages::INDIRECT)?,
            list: gpu.storage_buffer("wgccd list", list_bytes.max(Self::LEAST))?,
            vertex_times: gpu
                .storage_buffer("wgccd vertex times", (4 * vertex_count as u64).max(Self::LEAST))?,
            bind_groups: BindGroups::default(),
        })
    }

    pub fn hold(&self, list_bytes: u64, vertex_count: usize) -> bool {
        list_bytes <= self.list.size() && 4 * vertex_count as u64 <= self.vertex_times.size()
    }

    pub fn bytes(&self) -> u64 {
        self.summary.size() + self.list.size() + self.vertex_times.size()
    }
}
