//! The buffers in which one query leaves its results.

use super::bind_groups::BindGroups;
use super::device::{Gpu, STORAGE};
use super::wgpu;
use crate::pipeline::Ledger;
use crate::{Query, Result};

pub struct Outputs {
    pub summary: wgpu::Buffer,
    pub list: wgpu::Buffer,
    pub vertex_times: wgpu::Buffer,
    /// A word for each entry, if the entries have no room for their own flags.
    pub unresolved: Option<wgpu::Buffer>,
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
            unresolved: None,
            bind_groups: BindGroups::default(),
        })
    }

    /// For a query whose list stays on the GPU.
    pub fn of(query: Query, gpu: &Gpu, list_bytes: u64, vertex_count: usize) -> Result<Self> {
        let mut outputs = Self::new(gpu, list_bytes, vertex_count)?;
        if query == Query::Inversions {
            let entries = outputs.list.size() / query.question().traits.entry_bytes();
            outputs.unresolved = Some(gpu.storage_buffer("wgccd unresolved", 4 * entries)?);
        }
        Ok(outputs)
    }

    pub fn hold(&self, list_bytes: u64, vertex_count: usize) -> bool {
        list_bytes <= self.list.size() && 4 * vertex_count as u64 <= self.vertex_times.size()
    }

    pub fn bytes(&self) -> u64 {
        let flags = self.unresolved.as_ref().map_or(0, wgpu::Buffer::size);
        self.summary.size() + self.list.size() + self.vertex_times.size() + flags
    }
}
