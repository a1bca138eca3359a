//! The parameters of a recording's passes, in one uniform buffer.
//!
//! A write through the queue lands before all of the next submission, so recordings cannot write
//! that buffer itself. Each has a slot in a pool, which its encoder copies from.

use std::mem::offset_of;
use std::sync::Arc;

use super::device::{Gpu, STAMPS};
use super::wgpu;
use crate::Result;
use crate::layout::Params;

/// The pool grows by this many slots, in one buffer.
const SLOTS: u64 = 8;

pub struct Constants {
    pub uniform: wgpu::Buffer,
    /// Bytes from one pass's parameters to the next.
    pub stride: usize,
    slots: Vec<Slot>,
}

struct Slot {
    buffer: wgpu::Buffer,
    offset: u64,
    /// What was last written, without its stamp.
    contents: Vec<Params>,
    /// Which stamp was written with it.
    turn: usize,
    /// Shared with each recording that may yet copy from it.
    lease: Arc<()>,
}

/// One recording's parameters, which stay in their slot for as long as this lives.
pub struct Loan {
    source: (wgpu::Buffer, u64),
    uniform: wgpu::Buffer,
    bytes: u64,
    turn: usize,
    lease: Arc<()>,
}

impl Constants {
    /// Room for the passes of the deepest tree, so that no edit outgrows it.
    const LEAST_PASSES: usize = 128;

    pub fn new(gpu: &Gpu, passes: usize) -> Result<Self> {
        let alignment = gpu.limits.min_uniform_buffer_offset_alignment as usize;
        let stride = size_of::<Params>().next_multiple_of(alignment);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        let uniform = gpu.buffer("params", (stride * passes.max(Self::LEAST_PASSES)) as u64, usage)?;
        Ok(Self { uniform, stride, slots: Vec::new() })
    }

    pub fn hold(&self, passes: usize) -> bool {
        (self.stride * passes) as u64 <= self.uniform.size()
    }

    /// Sends the parameters, unless a slot has them already.
    pub fn lend(&mut self, gpu: &Gpu, params: &[Params]) -> Result<Loan> {
        let words = bytemuck::cast_slice::<Params, u32>;
        let place = match self.slots.iter().position(|slot| words(&slot.contents) == words(params)) {
            Some(place) => place,
            None => self.write(gpu, params)?,
        };
        let Slot { buffer, offset, turn, lease, .. } = &self.slots[place];
        Ok(Loan {
            source: (buffer.clone(), *offset),
            uniform: self.uniform.clone(),
            bytes: (self.stride * params.len()) as u64,
            turn: *turn,
            lease: lease.clone(),
        })
    }

    fn write(&mut self, gpu: &Gpu, params: &[Params]) -> Result<usize> {
        let free = self.slots.iter().position(|slot| Arc::strong_count(&slot.lease) == 1);
        let place = free.unwrap_or(self.slots.len());
        if free.is_none() {
            let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
            let buffer = gpu.buffer("params pool", SLOTS * self.uniform.size(), usage)?;
            self.slots.extend((0..SLOTS).map(|index| Slot {
                buffer: buffer.clone(),
                offset: index * self.uniform.size(),
                contents: Vec::new(),
                turn: 0,
                lease: Arc::default(),
            }));
        }
        let slot = &mut self.slots[place];
        (slot.contents, slot.turn) = (params.to_vec(), (slot.turn + 1) % STAMPS.len());
        let mut bytes = vec![0; self.stride * params.len()];
        for (room, &params) in bytes.chunks_mut(self.stride).zip(params) {
            let stamped = Params { stamp: STAMPS[slot.turn], ..params };
            room[..size_of::<Params>()].copy_from_slice(bytemuck::bytes_of(&stamped));
        }
        gpu.write(&slot.buffer, slot.offset, &bytes);
        Ok(place)
    }
}

impl Loan {
    /// Fills the uniform buffer. The parameters at `checker` also get the stamp that they should
    /// have, by a way that no failed upload can cut.
    pub fn load(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, checker: Option<u32>) {
        encoder.copy_buffer_to_buffer(&self.source.0, self.source.1, &self.uniform, 0, self.bytes);
        if let Some(offset) = checker {
            let due = u64::from(offset) + offset_of!(Params, due_stamp) as u64;
            encoder.copy_buffer_to_buffer(&gpu.stamps, 4 * self.turn as u64, &self.uniform, due, 4);
        }
        // An encoder that is dropped drops this too.
        let lease = self.lease.clone();
        encoder.on_submitted_work_done(move || drop(lease));
    }
}
