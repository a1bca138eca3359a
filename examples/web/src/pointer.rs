//! Finds what the pointer meets. The device looks, so that positions need not come back to the host.

use glam::Vec2;
use js_sys::Promise;
use wasm_bindgen::{JsError, JsValue};
use wasm_bindgen_futures::JsFuture;
use wgccd::wgpu::BufferUsages as Usage;
use wgccd::{Engine, wgpu};

use crate::camera::Camera;
use crate::{bind, buffer, shader};

pub struct Pointer {
    engine: Engine,
    kernel: wgpu::ComputePipeline,
    stroke: wgpu::Buffer,
    met: wgpu::Buffer,
    copy: wgpu::Buffer,
    vertices: u32,
}

pub struct Met {
    /// The nearest vertex under the stroke's end, and its depth.
    pub nearest: Option<(u32, f32)>,
    /// The cells that the stroke passes through, each by the number of its first vertex.
    pub cells: Vec<u32>,
}

/// The floats in pointer.wgsl's `Stroke`.
const STROKE: usize = 24;

impl Pointer {
    pub fn new(engine: &Engine, side: u32) -> Self {
        let (device, vertices) = (engine.device(), side * side);
        let size = 4 * (1 + vertices.div_ceil(32) as usize);
        Self {
            engine: engine.clone(),
            kernel: device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some("meet"),
                layout: None,
                module: &shader(device, side, include_str!("pointer.wgsl")),
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            }),
            stroke: buffer(device, 4 * STROKE, Usage::UNIFORM),
            met: buffer(device, size, Usage::STORAGE | Usage::COPY_SRC),
            copy: buffer(device, size, Usage::MAP_READ),
            vertices,
        }
    }

    pub async fn meet(
        &self,
        positions: &wgpu::Buffer,
        camera: &Camera,
        [start, end]: [Vec2; 2],
    ) -> Result<Met, JsError> {
        let (device, queue) = (self.engine.device(), self.engine.queue());
        let pairs = [start, end, camera.spread(), Vec2::new(camera.far(), 0.0)].map(|pair| pair.to_array());
        let stroke = [&camera.matrix().to_cols_array(), pairs.as_flattened()].concat();
        queue.write_buffer(&self.stroke, 0, bytemuck::cast_slice(&stroke));

        let mut encoder = device.create_command_encoder(&Default::default());
        encoder.clear_buffer(&self.met, 0, None);
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&self.kernel);
        let layout = self.kernel.get_bind_group_layout(0);
        pass.set_bind_group(0, &bind(device, &layout, &[&self.stroke, positions, &self.met]), &[]);
        pass.dispatch_workgroups(self.vertices.div_ceil(64), 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&self.met, 0, &self.copy, 0, None);
        queue.submit([encoder.finish()]);

        let words = self.read_copy().await?;
        let depth = camera.far() * (1.0 - (words[0] >> 16) as f32 / 65535.0);
        let is_met = |cell: &u32| words[1 + *cell as usize / 32] >> (cell % 32) & 1 != 0;
        Ok(Met {
            nearest: (words[0] != 0).then_some((words[0] & 0xffff, depth)),
            cells: (0..self.vertices).filter(is_met).collect(),
        })
    }

    async fn read_copy(&self) -> Result<Vec<u32>, JsError> {
        let mapped = Promise::new(&mut |resolve, reject| {
            self.copy.map_async(wgpu::MapMode::Read, .., move |result| {
                _ = if result.is_ok() { resolve } else { reject }.call0(&JsValue::NULL);
            });
        });
        JsFuture::from(mapped).await.map_err(|_| wgccd::Error::DeviceLost)?;
        let words = bytemuck::pod_collect_to_vec(&self.copy.get_mapped_range(..)?);
        self.copy.unmap();
        Ok(words)
    }
}
