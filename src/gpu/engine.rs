//! The device, and the kernels compiled for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, LazyLock};
use std::task::{Context, Poll, Waker};
use std::thread::available_parallelism;

use super::kernels::Kernels;
use super::mapping::STAMPS;
use super::wgpu;
use crate::{Error, Result};

/// A device with the kernels compiled for it. Clones share both, and so do scenes.
#[derive(Clone)]
pub struct Engine {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) kernels: Arc<Kernels>,
    pub(super) limits: wgpu::Limits,
    /// Holds [`STAMPS`].
    pub(super) stamps: wgpu::Buffer,
    pub(super) is_software: bool,
    /// Whether the large tables are storage images or buffers.
    pub(super) images: bool,
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine").field("adapter", &self.device.adapter_info().name).finish_non_exhaustive()
    }
}

impl Engine {
    /// Opens the first of [`adapters`](Self::adapters) that works.
    pub fn new() -> Result<Self> {
        let mut failure = Error::NoAdapter;
        for adapter in Self::adapters() {
            match Self::from_adapter(&adapter) {
                Ok(engine) => return Ok(engine),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// The adapters that run compute shaders: real GPUs first, then software ones. wgpu's
    /// `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` narrow and order them.
    pub fn adapters() -> Vec<wgpu::Adapter> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.flags -= wgpu::InstanceFlags::debugging() - wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
        let instance = wgpu::Instance::new(descriptor.with_env());
        let mut adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
        let name = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
        adapters.retain(|adapter| {
            adapter.get_downlevel_capabilities().flags.contains(wgpu::DownlevelFlags::COMPUTE_SHADERS)
                && adapter.get_info().name.to_lowercase().contains(&name)
        });
        let frugal = wgpu::PowerPreference::from_env() == Some(wgpu::PowerPreference::LowPower);
        adapters.sort_by_key(|adapter| {
            let info = adapter.get_info();
            let rank = match info.device_type {
                wgpu::DeviceType::DiscreteGpu => u8::from(frugal),
                wgpu::DeviceType::IntegratedGpu => u8::from(!frugal),
                wgpu::DeviceType::Cpu => 3,
                _ => 2,
            };
            (rank == 3, info.backend == wgpu::Backend::Gl, rank)
        });
        adapters
    }

    /// Opens a device of its own on this adapter, with the adapter's full limits.
    pub fn from_adapter(adapter: &wgpu::Adapter) -> Result<Self> {
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("wgccd"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: adapter.limits(),
            memory_hints: wgpu::MemoryHints::MemoryUsage,
            ..Default::default()
        };
        let opened = pollster::block_on(adapter.request_device(&descriptor));
        let (device, queue) = opened.map_err(|error| Error::Device(error.to_string()))?;
        Self::from_device(&device, &queue)
    }

    /// Works on the caller's device, which needs no features and no more than the default limits.
    /// Its error handler and device-lost callback are left alone.
    pub fn from_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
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
        let descriptor =
            wgpu::BufferDescriptor { label: Some("stamps"), size: 8, usage, mapped_at_creation: false };
        let stamps = guarded(device, || {
            let stamps = device.create_buffer(&descriptor);
            queue.write_buffer(&stamps, 0, bytemuck::bytes_of(&STAMPS));
            Ok(stamps)
        })?;
        let (device, queue) = (device.clone(), queue.clone());
        Ok(Self { device, queue, kernels: Arc::default(), limits, stamps, is_software, images })
    }

    /// The device that the engine works on.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// That device's queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// The threads of a software adapter.
    pub(super) fn threads(&self) -> Option<u32> {
        static THREADS: LazyLock<usize> = LazyLock::new(|| available_parallelism().map_or(1, usize::from));
        self.is_software.then(|| *THREADS as u32)
    }

    pub(super) fn largest_binding(&self) -> u64 {
        self.limits.max_storage_buffer_binding_size.min(self.limits.max_buffer_size)
    }

    pub(super) fn guarded<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        guarded(&self.device, work)
    }

    /// Waits for everything submitted. wgpu may panic on a lost device, which here is an error.
    pub(super) fn wait(&self) -> Result<()> {
        match catch_unwind(AssertUnwindSafe(|| self.device.poll(wgpu::PollType::wait_indefinitely()))) {
            Ok(Ok(_)) => Ok(()),
            Ok(Err(error)) => Err(Error::Device(error.to_string())),
            Err(_) => Err(Error::DeviceLost),
        }
    }
}

/// Runs `work` and returns the device's errors in place of sending them to its handler.
fn guarded<T>(device: &wgpu::Device, work: impl FnOnce() -> Result<T>) -> Result<T> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let result = work();
    let mut failure = None;
    for scope in scopes.into_iter().rev() {
        // Native back ends answer at once. A browser's answer comes too late to wait for.
        let answer = std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop()));
        if let Poll::Ready(Some(error)) = answer {
            failure.get_or_insert(match error {
                wgpu::Error::OutOfMemory { .. } => Error::OutOfMemory,
                _ if is_lost(device) => Error::DeviceLost,
                other => Error::Device(other.to_string()),
            });
        }
    }
    failure.map_or(result, Err)
}

/// A lost device says nothing, and makes invalid buffers. Using one then looks like a mistake.
fn is_lost(device: &wgpu::Device) -> bool {
    let usage = wgpu::BufferUsages::COPY_SRC;
    let probe = wgpu::BufferDescriptor { label: None, size: 4, usage, mapped_at_creation: true };
    device.create_buffer(&probe).get_mapped_range(..).is_err()
}
