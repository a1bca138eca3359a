//! Compiles each kernel once, at its first use or in a warm-up.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use super::device::Gpu;
use super::probe::Event;
use super::wgpu;
use crate::pipeline::{Access, Binding, Config, Kernel, Source};
use crate::{Error, Result};

type Rewrite = Box<dyn Fn(&str, String) -> String + Send + Sync>;

#[derive(Clone)]
pub struct Compiled {
    pub pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
    pub bindings: Vec<Binding>,
}

#[derive(Default)]
pub struct Kernels {
    cache: Mutex<Cache>,
    /// Lets tests change each kernel's text.
    pub rewrite: Option<Rewrite>,
}

#[derive(Default)]
struct Cache {
    by_config: HashMap<(Kernel, Config), Compiled>,
    /// Most of a configuration does not matter to any one kernel.
    by_text: HashMap<String, Compiled>,
}

impl Kernels {
    pub fn get(&self, gpu: &Gpu, kernel: Kernel, config: Config) -> Result<Compiled> {
        let mut cache = self.cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(compiled) = cache.by_config.get(&(kernel, config)) {
            return Ok(compiled.clone());
        }
        let source = Source::new(kernel.file(), &config).map_err(Error::Device)?;
        let compiled = match cache.by_text.get(&source.text) {
            Some(compiled) => compiled.clone(),
            None => {
                gpu.probe.note(Event::Compilation);
                gpu.guarded(|| Ok(self.compile(&gpu.device, kernel.name(), &source)))?
            }
        };
        cache.by_text.insert(source.text, compiled.clone());
        cache.by_config.insert((kernel, config), compiled.clone());
        Ok(compiled)
    }

    /// Has every kernel compiled again.
    pub fn forget(&self) {
        *self.cache.lock().unwrap_or_else(PoisonError::into_inner) = Cache::default();
    }

    fn compile(&self, device: &wgpu::Device, name: &str, source: &Source) -> Compiled {
        let label = Some(name);
        let text = self.rewrite.iter().fold(source.text.clone(), |text, rewrite| rewrite(name, text));
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label,
            source: wgpu::ShaderSource::Wgsl(text.into()),
        });
        let entry = |(index, binding): (usize, &Binding)| wgpu::BindGroupLayoutEntry {
            binding: index as u32,
            visibility: wgpu::ShaderStages::COMPUTE,
            ty: binding_type(binding.access),
            count: None,
        };
        let entries: Vec<_> = source.bindings.iter().enumerate().map(entry).collect();
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
        let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &[Some(&layout)],
            ..Default::default()
        });
        let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&pipeline_layout),
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        Compiled { pipeline, layout, bindings: source.bindings.clone() }
    }
}

fn binding_type(access: Access) -> wgpu::BindingType {
    let has_dynamic_offset = access == Access::Uniform;
    let buffer = |ty| wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None };
    match access {
        Access::Uniform => buffer(wgpu::BufferBindingType::Uniform),
        Access::Buffer { writable } => buffer(wgpu::BufferBindingType::Storage { read_only: !writable }),
        Access::Image { writable } => wgpu::BindingType::StorageTexture {
            access: if writable {
                wgpu::StorageTextureAccess::WriteOnly
            } else {
                wgpu::StorageTextureAccess::ReadOnly
            },
            format: wgpu::TextureFormat::Rgba32Uint,
            view_dimension: wgpu::TextureViewDimension::D2,
        },
    }
}
