//! The simulator's host side: it owns the buffers and the encoder, and wgccd records into them.

use std::error::Error;

use wgccd::wgpu::util::DeviceExt;
use wgccd::{BodyOptions, Element, Engine, GpuPositions, GpuQuery, GpuStep, Query, Scene, wgpu};

use super::model::Model;

/// The gap that repulsion aims for, in edges of the sheet.
pub const THICKNESS: f64 = 0.3;
/// Repulsion sees only pairs this close. Those that close in from further off meet the safe step.
const REACH: f64 = 0.4;
/// Room for several layers of cloth, since this simulator never stops to grow its queries.
const PAIRS_PER_VERTEX: u32 = 24;
const SOLVER_ITERATIONS: usize = 12;
/// The stride of an `array<vec3f>`.
const STRIDE: u64 = 16;
const WORKGROUP_SIZE: u32 = 64;

/// Which parts of collision handling are on.
#[derive(Clone, Copy)]
pub struct Collisions {
    /// Keeps the cloth a thickness away from things, so that it can slide.
    pub repulsion: bool,
    /// Keeps it from passing through anything, whatever repulsion did.
    pub safe_step: bool,
}

/// The start of a `WgccdSummary`.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Summary {
    workgroups: [u32; 3],
    status: u32,
    pub count: u32,
    pub time: f32,
}

/// The pose after a step, and what that step's queries said.
#[derive(PartialEq)]
pub struct Frame {
    pub positions: Vec<[f32; 3]>,
    pub near: Summary,
    pub safe: Summary,
}

/// The entry points of cloth.wgsl.
struct Kernels {
    predict: wgpu::ComputePipeline,
    pull_springs: wgpu::ComputePipeline,
    repel: wgpu::ComputePipeline,
    apply_pushes: wgpu::ComputePipeline,
    take_step: wgpu::ComputePipeline,
}

pub struct Simulator {
    engine: Engine,
    scene: Scene,
    near: GpuQuery,
    safe: GpuQuery,
    collisions: Collisions,
    positions: wgpu::Buffer,
    /// Where the solver would like the vertices to be after the step.
    goals: wgpu::Buffer,
    kernels: Kernels,
    bindings: wgpu::BindGroup,
    sheet_workgroups: u32,
}

impl Simulator {
    pub fn new(engine: &Engine, model: &Model, collisions: Collisions) -> wgccd::Result<Self> {
        let mut scene = Scene::new(engine, &model.positions)?;
        scene.add_body(model.sheet.iter().copied().map(Element::Triangle), BodyOptions::default())?;
        let fixed = BodyOptions::default().fixed(true);
        scene.add_body(model.ball.iter().copied().map(Element::Triangle), fixed)?;
        let sheet_vertices = model.side * model.side;
        let near = scene.gpu_query(Query::Near, PAIRS_PER_VERTEX * sheet_vertices)?;
        let safe = scene.gpu_query(Query::SafeStep, PAIRS_PER_VERTEX * sheet_vertices)?;

        let device = engine.device();
        let buffer = |contents: &[[f32; 4]]| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: Some("cloth"),
                contents: bytemuck::cast_slice(contents),
                usage: wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC,
            })
        };
        let pose: Vec<_> = model.positions.iter().map(|&[x, y, z]| [x, y, z, 0.0]).collect();
        let [positions, goals, drafts] = [(); 3].map(|()| buffer(&pose));
        let [velocities, pushes] = [(); 2].map(|()| buffer(&vec![[0.0; 4]; pose.len()]));
        let (layout, bindings) = bind(
            device,
            &[&positions, &goals, &drafts, &velocities, &pushes],
            &[near.summary(), near.list(), safe.vertex_times()],
        );
        Ok(Self {
            engine: engine.clone(),
            scene,
            near,
            safe,
            collisions,
            positions,
            goals,
            kernels: Kernels::new(device, &layout, model.side, collisions),
            bindings,
            sheet_workgroups: sheet_vertices.div_ceil(WORKGROUP_SIZE),
        })
    }

    /// Records one step. Nothing here waits for the GPU or reads from it.
    fn step(&mut self, encoder: &mut wgpu::CommandEncoder) -> wgccd::Result<()> {
        let positions = GpuPositions::new(&self.positions).stride(STRIDE);
        let goals = GpuPositions::new(&self.goals).stride(STRIDE);
        if self.collisions.repulsion {
            self.scene.record(encoder, &mut self.near, &GpuStep::pose(positions).separation(REACH))?;
        }

        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &self.bindings, &[]);
        self.for_each_vertex(&mut pass, &self.kernels.predict);
        for _ in 0..SOLVER_ITERATIONS {
            self.for_each_vertex(&mut pass, &self.kernels.pull_springs);
            if self.collisions.repulsion {
                pass.set_pipeline(&self.kernels.repel);
                pass.dispatch_workgroups_indirect(self.near.summary(), 0);
            }
            self.for_each_vertex(&mut pass, &self.kernels.apply_pushes);
        }
        drop(pass);

        if self.collisions.safe_step {
            self.scene.record(encoder, &mut self.safe, &GpuStep::new(positions, goals))?;
        }
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &self.bindings, &[]);
        self.for_each_vertex(&mut pass, &self.kernels.take_step);
        Ok(())
    }

    fn for_each_vertex(&self, pass: &mut wgpu::ComputePass, kernel: &wgpu::ComputePipeline) {
        pass.set_pipeline(kernel);
        pass.dispatch_workgroups(self.sheet_workgroups, 1, 1);
    }

    /// Takes `steps` steps. Each is copied aside on the GPU, and all are read at the end.
    pub fn run(&mut self, steps: u32) -> Result<Vec<Frame>, Box<dyn Error>> {
        let (device, queue) = (self.engine.device().clone(), self.engine.queue().clone());
        let summary_bytes = size_of::<Summary>() as u64;
        let frame_bytes = 2 * summary_bytes + self.positions.size();
        let size = frame_bytes * u64::from(steps);
        if size == 0 || size > device.limits().max_buffer_size {
            return Err(format!("{steps} frames of {frame_bytes} bytes do not make one buffer").into());
        }
        let film = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("frames"),
            size,
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        for at in (0..size).step_by(frame_bytes as usize) {
            let mut encoder = device.create_command_encoder(&Default::default());
            self.step(&mut encoder)?;
            encoder.copy_buffer_to_buffer(self.near.summary(), 0, &film, at, summary_bytes);
            encoder.copy_buffer_to_buffer(self.safe.summary(), 0, &film, at + summary_bytes, summary_bytes);
            encoder.copy_buffer_to_buffer(&self.positions, 0, &film, at + 2 * summary_bytes, None);
            queue.submit([encoder.finish()]);
        }

        let (sender, mapped) = std::sync::mpsc::channel();
        film.map_async(wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap_or(()));
        device.poll(wgpu::PollType::wait_indefinitely())?;
        mapped.recv()??;
        let frames: Vec<_> = film.get_mapped_range(..)?.chunks(frame_bytes as usize).map(decode).collect();
        // 1 is WGCCD_COMPLETE, and 0 a query that did not run.
        let expected = [self.collisions.repulsion, self.collisions.safe_step].map(u32::from);
        match frames.iter().position(|frame| [frame.near.status, frame.safe.status] != expected) {
            Some(step) => {
                Err(format!("a query overflowed, met a bad vertex or was stopped in step {step}").into())
            }
            None => Ok(frames),
        }
    }
}

fn decode(bytes: &[u8]) -> Frame {
    let (summaries, pose) = bytes.split_at(2 * size_of::<Summary>());
    let [near, safe] = bytemuck::pod_read_unaligned(summaries);
    let positions = pose.chunks(STRIDE as usize).map(|vertex| bytemuck::pod_read_unaligned(&vertex[..12]));
    Frame { positions: positions.collect(), near, safe }
}

/// One group of storage buffers: the simulator's own, then the results that it only reads.
fn bind(
    device: &wgpu::Device,
    own: &[&wgpu::Buffer],
    results: &[&wgpu::Buffer],
) -> (wgpu::BindGroupLayout, wgpu::BindGroup) {
    let entry = |(binding, buffer): (u32, &&'_ wgpu::Buffer)| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only: results.contains(buffer) },
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        count: None,
    };
    let buffers = || (0..).zip(own.iter().chain(results));
    let entries: Vec<_> = buffers().map(entry).collect();
    let layout =
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
    let entries: Vec<_> = buffers()
        .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
        .collect();
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &layout,
        entries: &entries,
    });
    (layout, group)
}

impl Kernels {
    fn new(device: &wgpu::Device, layout: &wgpu::BindGroupLayout, side: u32, collisions: Collisions) -> Self {
        // A larger sheet hangs more weight on each spring, so it gets less gravity.
        let gravity = 0.25 / side as f32;
        let constants =
            format!("const SIDE = {side}u; const GRAVITY = {gravity:?}; const THICKNESS = {THICKNESS:?};");
        let source = [wgccd::RESULTS_WGSL, &constants, include_str!("cloth.wgsl")].join("\n");
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some("cloth"),
            source: wgpu::ShaderSource::Wgsl(source.into()),
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(layout)],
            ..Default::default()
        });
        let kernel = |name| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(name),
                layout: Some(&layout),
                module: &module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                cache: None,
            })
        };
        Self {
            predict: kernel("predict"),
            pull_springs: kernel("pull_springs"),
            repel: kernel("repel"),
            apply_pushes: kernel("apply_pushes"),
            take_step: kernel(if collisions.safe_step { "take_safe_step" } else { "take_whole_step" }),
        }
    }
}
