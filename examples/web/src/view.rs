//! Draws the cloth and its contacts on a canvas.

use wasm_bindgen::JsError;
use web_sys::HtmlCanvasElement;
use wgccd::wgpu::BufferUsages as Usage;
use wgccd::{Engine, wgpu};

use crate::camera::Camera;
use crate::cloth::model::Model;
use crate::cloth::simulator::Simulator;
use crate::{Gpu, bind, buffer, shader};

const BACKGROUND: [f64; 3] = [0.08, 0.09, 0.11];
const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth24Plus;
const SAMPLES: u32 = 4;

pub struct View {
    engine: Engine,
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    /// The samples of colour and of depth, once the size is known.
    targets: Option<[wgpu::TextureView; 2]>,
    surfaces: wgpu::RenderPipeline,
    marks: wgpu::RenderPipeline,
    camera: wgpu::Buffer,
    indices: wgpu::Buffer,
    index_count: u32,
}

impl View {
    pub fn new(gpu: &Gpu, canvas: HtmlCanvasElement, model: &Model) -> Result<Self, JsError> {
        let device = gpu.engine.device();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
        let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?;
        let configuration = (surface.get_default_config(&gpu.adapter, 0, 0))
            .ok_or_else(|| JsError::new("the adapter cannot draw on a canvas"))?;
        let [red, green, blue] = BACKGROUND;
        let text = format!("const BACKGROUND = vec3({red}, {green}, {blue});\n{}", include_str!("view.wgsl"));
        let module = shader(device, model.side, &text);
        let pipeline = |name| pipeline(device, &module, configuration.format, name);
        Ok(Self {
            engine: gpu.engine.clone(),
            surfaces: pipeline("surface"),
            marks: pipeline("mark"),
            surface,
            configuration,
            targets: None,
            camera: buffer(device, 80, Usage::UNIFORM),
            indices: buffer(device, 12 * model.triangles().count(), Usage::INDEX),
            index_count: 0,
        })
    }

    /// Takes the model's triangles, or some of them.
    pub fn show(&mut self, triangles: impl Iterator<Item = [u32; 3]>) {
        let indices: Vec<u32> = triangles.flatten().collect();
        self.engine.queue().write_buffer(&self.indices, 0, bytemuck::cast_slice(&indices));
        self.index_count = indices.len() as u32;
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let device = self.engine.device();
        let [width, height] =
            [width, height].map(|size| size.clamp(1, device.limits().max_texture_dimension_2d));
        if (width, height) == (self.configuration.width, self.configuration.height) {
            return;
        }
        (self.configuration.width, self.configuration.height) = (width, height);
        self.surface.configure(device, &self.configuration);
        self.targets = Some([self.configuration.format, DEPTH].map(|format| {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: SAMPLES,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
                view_formats: &[],
                texture_binding_view_dimension: None,
            });
            texture.create_view(&Default::default())
        }));
    }

    /// Draws the triangles, and a mark at each of the first `marks` near pairs.
    pub fn draw(&self, simulator: &Simulator, camera: &Camera, marks: u32) {
        let Some([colour, depth]) = &self.targets else { return };
        let wgpu::CurrentSurfaceTexture::Success(frame) = self.surface.get_current_texture() else { return };
        let (device, queue) = (self.engine.device(), self.engine.queue());
        let eye = camera.eye().extend(camera.aspect).to_array();
        let floats = [&camera.matrix().to_cols_array()[..], &eye].concat();
        queue.write_buffer(&self.camera, 0, bytemuck::cast_slice(&floats));

        let mut encoder = device.create_command_encoder(&Default::default());
        let ([r, g, b], store) = (BACKGROUND, wgpu::StoreOp::Discard);
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: colour,
                depth_slice: None,
                resolve_target: Some(&frame.texture.create_view(&Default::default())),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 }), store },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        let buffers = [&self.camera, &simulator.positions, simulator.near.list()];
        pass.set_pipeline(&self.surfaces);
        pass.set_bind_group(0, &bind(device, &self.surfaces.get_bind_group_layout(0), &buffers[..2]), &[]);
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.index_count, 0, 0..1);
        if marks > 0 {
            pass.set_pipeline(&self.marks);
            pass.set_bind_group(0, &bind(device, &self.marks.get_bind_group_layout(0), &buffers), &[]);
            pass.draw(0..3, 0..marks);
        }
        drop(pass);
        queue.submit([encoder.finish()]);
        queue.present(frame);
    }
}

/// Of view.wgsl's `place_NAME` and `shade_NAME`.
fn pipeline(
    device: &wgpu::Device,
    module: &wgpu::ShaderModule,
    format: wgpu::TextureFormat,
    name: &str,
) -> wgpu::RenderPipeline {
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(name),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some(&format!("place_{name}")),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: Some(wgpu::DepthStencilState {
            format: DEPTH,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: SAMPLES, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(&format!("shade_{name}")),
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}
