//! Copies buffers to memory that the host can read.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Poll, Waker};

use super::device::{Gpu, STAMPS};
use super::wgpu;
use crate::{Error, Result};

const ALIGNMENT: u64 = 16;

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Some bytes of a buffer.
pub type Part = (wgpu::Buffer, Range<u64>);

pub fn length((_, bytes): &Part) -> u64 {
    bytes.end - bytes.start
}

/// Copies them only if they are not aligned.
pub fn cast<T: bytemuck::Pod>(bytes: &[u8]) -> Cow<'_, [T]> {
    bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::from)
}

#[derive(Clone)]
pub struct Staging {
    pub buffer: wgpu::Buffer,
    /// Each use ends by copying in the stamp that the last use did not: a device that stops halfway can
    /// look as if it had finished, and would otherwise leave the last answer to be read again.
    turn: usize,
}

#[derive(Default)]
struct Progress {
    mapped: Option<bool>,
    waker: Option<Waker>,
}

/// Tells when a [`Mapping`] has arrived or failed.
#[derive(Clone, Default)]
pub struct Arrival(Arc<Mutex<Progress>>);

impl Arrival {
    pub fn is_over(&self) -> bool {
        lock(&self.0).mapped.is_some()
    }

    pub fn poll(&self, waker: &Waker) -> Poll<()> {
        let mut progress = lock(&self.0);
        if progress.mapped.is_some() {
            return Poll::Ready(());
        }
        progress.waker = Some(waker.clone());
        Poll::Pending
    }
}

/// Copies of parts of some buffers, mapped once their encoder has run.
pub struct Mapping {
    staging: Staging,
    ranges: Vec<Range<usize>>,
    size: u64,
    pub arrival: Arrival,
}

impl Mapping {
    pub fn record(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        parts: &[Part],
        spare: Option<Staging>,
    ) -> Result<Self> {
        let mapping = Self::copy(gpu, encoder, parts, spare)?;
        mapping.map_on_submit(encoder);
        Ok(mapping)
    }

    fn copy(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        parts: &[Part],
        spare: Option<Staging>,
    ) -> Result<Self> {
        let size = ALIGNMENT + parts.iter().map(|part| length(part).next_multiple_of(ALIGNMENT)).sum::<u64>();
        let staging = match spare.filter(|staging| staging.buffer.size() >= size) {
            Some(staging) => staging,
            None => {
                let roomy = (size + size / 4).min(gpu.limits.max_buffer_size).max(size) & !3;
                let usage = wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST;
                Staging { buffer: gpu.buffer("readback", roomy, usage)?, turn: 0 }
            }
        };
        let (mut offset, mut ranges) = (ALIGNMENT, Vec::new());
        for part @ (buffer, bytes) in parts {
            let size = length(part);
            if size > 0 {
                encoder.copy_buffer_to_buffer(buffer, bytes.start, &staging.buffer, offset, size);
            }
            ranges.push(offset as usize..(offset + size) as usize);
            offset += size.next_multiple_of(ALIGNMENT);
        }
        encoder.copy_buffer_to_buffer(&gpu.stamps, 4 * staging.turn as u64, &staging.buffer, 0, 4);
        Ok(Self { staging, ranges, size, arrival: Arrival::default() })
    }

    fn map_on_submit(&self, encoder: &mut wgpu::CommandEncoder) {
        let shared = self.arrival.0.clone();
        encoder.map_buffer_on_submit(&self.staging.buffer, wgpu::MapMode::Read, ..self.size, move |result| {
            let mut progress = lock(&shared);
            progress.mapped = Some(result.is_ok());
            let waker = progress.waker.take();
            drop(progress);
            waker.into_iter().for_each(Waker::wake);
        });
    }

    /// Shows `look` the copies, and gives back the staging buffer for another use.
    pub fn finish<T>(&self, look: impl FnOnce(&[&[u8]]) -> T) -> Result<(T, Staging)> {
        // Another thread's poll may have taken the callback and be about to run it.
        let patience = std::time::Duration::from_millis(1);
        for _ in (0..2000).take_while(|_| !self.arrival.is_over()) {
            std::thread::sleep(patience);
        }
        match lock(&self.arrival.0).mapped {
            Some(true) => {}
            Some(false) => return Err(Error::DeviceLost),
            None => return Err(Error::Device("the encoder with the readback was not submitted".into())),
        }
        let Staging { buffer, turn } = self.staging.clone();
        let view = buffer.get_mapped_range(..self.size).map_err(|_| Error::DeviceLost)?;
        if view[..4] != STAMPS[turn].to_ne_bytes() {
            return Err(Error::DeviceLost);
        }
        let value = look(&self.ranges.iter().map(|range| &view[range.clone()]).collect::<Vec<_>>());
        drop(view);
        buffer.unmap();
        Ok((value, Staging { buffer, turn: 1 - turn }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_that_never_ran_do_not_show_the_last_answer() {
        let _turn = lock(&crate::ONE_WGPU_AT_A_TIME);
        let gpu = super::super::Engine::new().unwrap().gpu;
        let read = |spare, runs: bool| {
            let (mut submitted, mut dropped) = (gpu.encoder(), gpu.encoder());
            let copier = if runs { &mut submitted } else { &mut dropped };
            let mapping = Mapping::copy(&gpu, copier, &[(gpu.stamps.clone(), 0..8)], spare).unwrap();
            mapping.map_on_submit(&mut submitted);
            gpu.queue.submit([submitted.finish()]);
            gpu.wait().unwrap();
            mapping.finish(|parts| bytemuck::pod_read_unaligned::<[u32; 2]>(parts[0]))
        };
        let (_, staging) = read(None, true).unwrap();
        let (words, staging) = read(Some(staging), true).unwrap();
        assert_eq!(words, STAMPS[..2]);
        assert_eq!(read(Some(staging), false).err(), Some(Error::DeviceLost));
    }
}
