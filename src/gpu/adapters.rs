//! Finds the machine's adapters, and opens a device on one.

use super::wgpu;
use crate::blocking::IN_BROWSER;
use crate::layout::SUBGROUP_SIZE;
use crate::{Error, Result};

/// Those that run compute shaders, best first.
pub async fn ranked() -> Vec<wgpu::Adapter> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    descriptor.flags -= wgpu::InstanceFlags::debugging() - wgpu::InstanceFlags::VALIDATION_INDIRECT_CALL;
    let instance = wgpu::Instance::new(descriptor.with_env());
    if IN_BROWSER {
        // It lists only its default, which on a laptop is the slower GPU.
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        return instance.request_adapter(&options).await.into_iter().collect();
    }
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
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

/// A software adapter keeps the lanes of a subgroup in step, which no GPU promises. No GPU has been measured either.
pub fn gains_by_subgroups(info: &wgpu::AdapterInfo) -> bool {
    (info.device_type, info.backend) == (wgpu::DeviceType::Cpu, wgpu::Backend::Vulkan)
        && [info.subgroup_min_size, info.subgroup_max_size] == [SUBGROUP_SIZE; 2]
}

pub async fn open(adapter: &wgpu::Adapter) -> Result<(wgpu::Device, wgpu::Queue)> {
    let mut wanted = wgpu::Features::TIMESTAMP_QUERY;
    wanted.set(wgpu::Features::SUBGROUP, gains_by_subgroups(&adapter.get_info()));
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("wgccd"),
        required_features: adapter.features() & wanted,
        required_limits: adapter.limits(),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    };
    adapter.request_device(&descriptor).await.map_err(|error| Error::Device(error.to_string()))
}
