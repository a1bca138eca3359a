//! The device, and the kernels compiled for it.

use std::sync::Arc;

use super::device::Gpu;
use super::kernels::Kernels;
use super::{adapters, wgpu};
use crate::blocking::block;
use crate::{Error, Result};

/// A device with the kernels compiled for it. Clones share both, and so do scenes.
#[derive(Clone)]
pub struct Engine {
    pub(super) gpu: Gpu,
    pub(super) kernels: Arc<Kernels>,
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine")
            .field("adapter", &self.gpu.device.adapter_info().name)
            .finish_non_exhaustive()
    }
}

impl Engine {
    /// Opens the first of [`adapters`](Self::adapters) that works.
    pub fn new() -> Result<Self> {
        block(Self::new_async())
    }

    /// [`new`](Self::new), without blocking.
    pub async fn new_async() -> Result<Self> {
        let mut failure = Error::NoAdapter;
        for adapter in Self::adapters_async().await {
            match Self::from_adapter_async(&adapter).await {
                Ok(engine) => return Ok(engine),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// The adapters that run compute shaders: real GPUs first, then software ones. wgpu's
    /// `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` narrow and order them.
    /// In a browser the list is empty: [`adapters_async`](Self::adapters_async) works there.
    pub fn adapters() -> Vec<wgpu::Adapter> {
        block(async { Ok(Self::adapters_async().await) }).unwrap_or_default()
    }

    /// [`adapters`](Self::adapters), without blocking.
    pub async fn adapters_async() -> Vec<wgpu::Adapter> {
        adapters::ranked().await
    }

    /// Opens a device of its own on this adapter, with the adapter's full limits, and sets that
    /// device's lost-device callback.
    pub fn from_adapter(adapter: &wgpu::Adapter) -> Result<Self> {
        block(Self::from_adapter_async(adapter))
    }

    /// [`from_adapter`](Self::from_adapter), without blocking.
    pub async fn from_adapter_async(adapter: &wgpu::Adapter) -> Result<Self> {
        let (device, queue) = adapters::open(adapter).await?;
        Self::from_device(&device, &queue).inspect(|engine| engine.gpu.listen_for_loss())
    }

    /// Works on the caller's device, which needs no features and no more than the default limits.
    /// Its error handler and device-lost callback are left alone.
    pub fn from_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self> {
        Ok(Self { gpu: Gpu::new(device, queue)?, kernels: Arc::default() })
    }

    /// The device that the engine works on.
    pub fn device(&self) -> &wgpu::Device {
        &self.gpu.device
    }

    /// That device's queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.gpu.queue
    }
}
