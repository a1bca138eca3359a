mod batches;
mod embed;
mod engine;
#[cfg(feature = "cli")]
mod hooks;
mod kernels;
mod mapping;
mod outputs;
mod queries;
mod readback;
mod record;
mod run;
mod scene;
mod storage;
mod upkeep;
mod workspace;

pub use embed::{GpuPositions, GpuQuery, GpuStep};
pub use engine::Engine;
pub use readback::{Readback, Report};
pub use scene::Scene;

pub use ::wgpu;

/// A table's storage image, whose descriptor differs between versions of wgpu.
fn texture_descriptor(label: &str, width: u32, height: u32) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba32Uint,
        usage: storage::TABLE_USAGE,
        view_formats: &[],
        texture_binding_view_dimension: None,
    }
}
