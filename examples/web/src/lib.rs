//! What the page calls. docs/guide/browser.md describes it.
//!
//! ```sh
//! scripts/serve-web
//! ```

#![cfg(target_family = "wasm")]

#[path = "../../cloth"]
mod cloth {
    pub mod model;
    pub mod simulator;
}

mod camera;
#[cfg(feature = "checks")]
mod checks;
mod demo;
mod pointer;
mod report;
mod view;

use wasm_bindgen::prelude::*;
use wgccd::{Engine, wgpu};

/// The one device that simulates, finds contacts and draws.
#[wasm_bindgen]
pub struct Gpu {
    adapter: wgpu::Adapter,
    engine: Engine,
}

#[wasm_bindgen]
impl Gpu {
    pub async fn open() -> Result<Gpu, JsError> {
        console_error_panic_hook::set_once();
        let adapter = Engine::adapters_async().await.into_iter().next().ok_or(wgccd::Error::NoAdapter)?;
        Ok(Self { engine: Engine::from_adapter_async(&adapter).await?, adapter })
    }

    #[wasm_bindgen(getter, js_name = isSoftware)]
    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }
}

fn buffer(device: &wgpu::Device, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
    let (size, usage) = (size as u64, usage | wgpu::BufferUsages::COPY_DST);
    device.create_buffer(&wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: false })
}

/// Binds whole buffers, numbered from 0.
fn bind(device: &wgpu::Device, layout: &wgpu::BindGroupLayout, buffers: &[&wgpu::Buffer]) -> wgpu::BindGroup {
    let entries: Vec<_> = (0..)
        .zip(buffers)
        .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
        .collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

fn shader(device: &wgpu::Device, side: u32, text: &str) -> wgpu::ShaderModule {
    let source = format!("{}\nconst SIDE = {side}u;\n{text}", wgccd::RESULTS_WGSL);
    device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    })
}
