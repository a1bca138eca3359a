mod adapters;
mod batches;
mod bind_groups;
mod constants;
mod device;
mod embedding;
mod engine;
mod excuses;
mod gpu_query;
#[cfg(feature = "testkit")]
mod hooks;
mod kernels;
mod last_refit;
mod late_errors;
mod lookup;
mod mapping;
mod open_edit;
mod outputs;
mod planes;
mod positions;
mod probe;
mod questions;
mod readback;
mod receipts;
mod record;
mod report;
mod runner;
mod scene;
mod search;
mod storage;
mod timer;
mod upkeep;
mod waiting;
mod warm_up;
#[cfg(not(target_family = "wasm"))]
mod watcher;
mod workspace;

pub use engine::Engine;
pub use gpu_query::GpuQuery;
pub use open_edit::OpenEdit;
pub use positions::{GpuPositions, GpuStep};
#[cfg(feature = "testkit")]
#[doc(hidden)]
pub use probe::Event;
pub use readback::Readback;
pub use report::Report;
pub use scene::Scene;

pub use ::wgpu30 as wgpu;

/// A table's storage image, whose descriptor differs between versions of wgpu.
fn texture_descriptor(
    label: &str,
    width: u32,
    height: u32,
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba32Uint,
        usage,
        view_formats: &[],
    }
}
