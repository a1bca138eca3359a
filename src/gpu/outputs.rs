//! The buffers in which one query leaves its results.

use super::record::Bindings;
use super::storage::STORAGE;
use super::{Engine, wgpu};
use crate::Result;
use crate::layout::{COUNTERS, Summary};

/// The head of the summary buffer, and what the host needs to grow or tune the query.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Ledger {
    pub summary: Summary,
    pub counters: [u32; COUNTERS as usize],
}

pub const LEDGER_BYTES: u64 = size_of::<Ledger>() as u64;

pub struct Outputs {
    pub summary: wgpu::Buffer,
    pub list: wgpu::Buffer,
    pub vertex_times: wgpu::Buffer,
    pub bindings: Bindings,
}

impl Outputs {
    /// No binding may be smaller than one entry.
    const LEAST: u64 = 128;

    pub fn new(engine: &Engine, list_bytes: u64, vertex_count: usize) -> Result<Self> {
        Ok(Self {
            summary: engine.buffer("wgccd summary", LEDGER_BYTES, STORAGE | wgpu::BufferUsages::INDIRECT)?,
            list: engine.storage_buffer("wgccd list", list_bytes.max(Self::LEAST))?,
            vertex_times: engine
                .storage_buffer("wgccd vertex times", (4 * vertex_count as u64).max(Self::LEAST))?,
            bindings: Bindings::default(),
        })
    }

    pub fn hold(&self, list_bytes: u64, vertex_count: usize) -> bool {
        list_bytes <= self.list.size() && 4 * vertex_count as u64 <= self.vertex_times.size()
    }

    pub fn bytes(&self) -> u64 {
        self.summary.size() + self.list.size() + self.vertex_times.size()
    }
}
