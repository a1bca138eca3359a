//! A device and its queue, with their failures turned into errors.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::task::{Poll, ready};
use std::thread::available_parallelism;

use super::adapters::gains_by_subgroups;
use super::late_errors::LateErrors;
use super::probe::{Event, Probe};
use super::wgpu;
use crate::pipeline::Adapter;
use crate::{Error, Result};

/// The contents of [`Gpu::stamps`], which an encoder copies to prove that a buffer is not as its last use left it.
/// An old stamp comes round again only after this many writes in a row have been lost.
pub static STAMPS: LazyLock<[u32; 4096]> = LazyLock::new(|| std::array::from_fn(|turn| turn as u32 + 1));

pub const STORAGE: wgpu::BufferUsages =
    wgpu::BufferUsages::STORAGE.union(wgpu::BufferUsages::COPY_SRC).union(wgpu::BufferUsages::COPY_DST);

#[derive(Clone)]
pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    pub stamps: wgpu::Buffer,
    pub adapter: Adapter,
    pub probe: Arc<Probe>,
    pub late: LateErrors,
    /// Set once the device is known to be lost.
    lost: Arc<AtomicBool>,
}

impl Gpu {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        let limits = device.limits();
        let needs = [
            ("max_storage_buffers_per_shader_stage", limits.max_storage_buffers_per_shader_stage, 8),
            ("max_compute_invocations_per_workgroup", limits.max_compute_invocations_per_workgroup, 256),
            ("max_compute_workgroups_per_dimension", limits.max_compute_workgroups_per_dimension, 65_535),
        ];
        if let Some((name, found, needed)) = needs.into_iter().find(|(_, found, needed)| found < needed) {
            return Err(Error::Device(format!("its {name} is {found}, and wgccd needs {needed}")));
        }
        let is_software = device.adapter_info().device_type == wgpu::DeviceType::Cpu;
        let images = is_software
            && limits.max_storage_textures_per_shader_stage >= 4
            && limits.max_texture_dimension_2d >= crate::layout::TABLE_WIDTH;
        let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        let size = size_of_val(&*STAMPS) as u64;
        let descriptor =
            wgpu::BufferDescriptor { label: Some("stamps"), size, usage, mapped_at_creation: false };
        let late = LateErrors::default();
        let stamps = guarded(device, &late, || {
            let stamps = device.create_buffer(&descriptor);
            queue.write_buffer(&stamps, 0, bytemuck::cast_slice(&*STAMPS));
            Ok(stamps)
        })?;
        let (device, queue) = (device.clone(), queue.clone());
        let adapter = Adapter {
            is_software,
            images,
            subgroups: gains_by_subgroups(&device.adapter_info())
                && device.features().contains(wgpu::Features::SUBGROUP),
            binding_bytes: limits.max_storage_buffer_binding_size.min(limits.max_buffer_size),
            has_spare_bindings: limits.max_storage_buffers_per_shader_stage >= 11,
        };
        Ok(Self { device, queue, limits, stamps, adapter, probe: Arc::default(), late, lost: Arc::default() })
    }

    /// The same device, with late errors that no other user of it sees.
    pub fn with_own_errors(&self) -> Self {
        Self { late: LateErrors::default(), ..self.clone() }
    }

    /// Takes the device's one lost-device callback, so it is only for a device of our own.
    pub fn listen_for_loss(&self) {
        let lost = self.lost.clone();
        self.device.set_device_lost_callback(move |_, _| lost.store(true, Ordering::Relaxed));
    }

    /// Fails if the device is known to be lost, or a browser has reported an error.
    pub fn check(&self) -> Result<()> {
        if self.lost.load(Ordering::Relaxed) { Err(Error::DeviceLost) } else { self.late.check() }
    }

    /// Fails if the device is lost, whoever has its callback. It costs a buffer.
    pub fn examine(&self) -> Result<()> {
        if matches!(
            guarded(&self.device, &self.late, || Ok(is_lost(&self.device))),
            Ok(true) | Err(Error::DeviceLost)
        ) {
            self.lost.store(true, Ordering::Relaxed);
        }
        self.check()
    }

    pub fn write(&self, buffer: &wgpu::Buffer, offset: u64, bytes: &[u8]) {
        if self.probe.note(Event::Upload) {
            self.queue.write_buffer(buffer, offset, bytes);
        }
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) -> Result<()> {
        self.guarded(|| {
            self.queue.submit(self.probe.note(Event::Submission).then(|| encoder.finish()));
            Ok(())
        })
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    pub fn buffer(&self, label: &str, size: u64, usage: wgpu::BufferUsages) -> Result<wgpu::Buffer> {
        let descriptor =
            wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
        self.probe.note(Event::Buffer);
        self.guarded(|| Ok(self.device.create_buffer(&descriptor)))
    }

    pub fn storage_buffer(&self, label: &str, size: u64) -> Result<wgpu::Buffer> {
        self.buffer(label, size, STORAGE)
    }

    /// The threads of a software adapter. In a browser they are a guess.
    pub fn threads(&self) -> Option<u32> {
        static THREADS: LazyLock<usize> = LazyLock::new(|| available_parallelism().map_or(4, usize::from));
        self.adapter.is_software.then(|| *THREADS as u32)
    }

    pub fn largest_binding(&self) -> u64 {
        self.limits.max_storage_buffer_binding_size.min(self.limits.max_buffer_size)
    }

    pub fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.check()?;
        let result = guarded(&self.device, &self.late, work);
        // `DeviceLost` also stands for work that was stopped, which a device can outlive.
        if matches!(result, Err(Error::DeviceLost)) {
            self.examine()?;
        }
        result
    }

    /// Guards each poll by itself, since error scopes and interruptions belong to a thread.
    pub async fn guarded_async<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let (mut work, mut mark) = (std::pin::pin!(work), 0);
        std::future::poll_fn(|context| {
            // No answer is read before the browser has vouched for the work that led to it.
            ready!(self.late.poll(mark, context.waker()));
            let polled = self.guarded(|| match work.as_mut().poll(context) {
                Poll::Ready(result) => result.map(Poll::Ready),
                Poll::Pending => crate::interrupt::check_whole().map(|()| Poll::Pending),
            });
            mark = self.late.mark();
            polled?.map(Ok)
        })
        .await
    }
}

/// Runs `work` and returns the device's errors in place of sending them to its handler.
fn guarded<T>(device: &wgpu::Device, late: &LateErrors, work: impl FnOnce() -> Result<T>) -> Result<T> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let [outer, middle, inner] =
        [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let result = work();
    let (answers, device) = ([inner, middle, outer].map(wgpu::ErrorScopeGuard::pop), device.clone());
    let failure = async move {
        for answer in answers {
            match answer.await {
                None => {}
                Some(wgpu::Error::OutOfMemory { .. }) => return Some(Error::OutOfMemory),
                Some(_) if is_lost(&device) => return Some(Error::DeviceLost),
                Some(other) => return Some(Error::Device(other.to_string())),
            }
        }
        None
    };
    late.now_or_later(failure).map_or(result, Err)
}

/// A lost device says nothing, and makes invalid buffers. Using one then looks like a mistake.
fn is_lost(device: &wgpu::Device) -> bool {
    let usage = wgpu::BufferUsages::COPY_SRC;
    let probe = wgpu::BufferDescriptor { label: None, size: 4, usage, mapped_at_creation: true };
    device.create_buffer(&probe).get_mapped_range_mut(..).is_err()
}
