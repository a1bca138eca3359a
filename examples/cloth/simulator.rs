//! The simulator's host side: it owns the buffers and the encoder, and wgccd records into them.

use wgccd::wgpu::util::DeviceExt;
use wgccd::{BodyOptions, Element, Engine, GpuPositions, GpuQuery, GpuStep, Query, Scene, wgpu};

use super::model::Model;

/// The gap that repulsion aims for, in edges of the sheet.
pub const THICKNESS: f64 = 0.3;
/// Repulsion sees only pairs this close. Those that close in from further off meet the safe step.
const REACH: f64 = 0.4;
/// Room for several layers of cloth, so that a run need not stop to grow its queries.
const PAIRS_PER_VERTEX: u32 = 24;
const SOLVER_ITERATIONS: usize = 12;
/// The stride of an `array<vec3f>`.
pub const STRIDE: u64 = 16;
const WORKGROUP_SIZE: u32 = 64;

/// Which parts of collision handling are on.
#[derive(Clone, Copy)]
pub struct Collisions {
    /// Keeps the cloth a thickness away from things, so that it can slide.
    pub repulsion: bool,
    /// Keeps it from passing through anything, whatever repulsion did.
    pub safe_step: bool,
}

/// The entry points of cloth.wgsl.
struct Kernels {
    predict: wgpu::ComputePipeline,
    pull_springs: wgpu::ComputePipeline,
    repel: wgpu::ComputePipeline,
    apply_pushes: wgpu::ComputePipeline,
    take_safe_step: wgpu::ComputePipeline,
    take_whole_step: wgpu::ComputePipeline,
}

pub struct Simulator {
    pub engine: Engine,
    pub scene: Scene,
    pub near: GpuQuery,
    pub safe: GpuQuery,
    pub collisions: Collisions,
    pub positions: wgpu::Buffer,
    /// Where the solver would like the vertices to be after the step.
    goals: wgpu::Buffer,
    /// Drafts, velocities and pushes.
    scratch: [wgpu::Buffer; 3],
    /// cloth.wgsl's `hand` and `torn`, which examples/web writes. While they are zero they do nothing.
    pub hand: wgpu::Buffer,
    pub torn: wgpu::Buffer,
    kernels: Kernels,
    layout: wgpu::BindGroupLayout,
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
        let [hand, torn] = [1, sheet_vertices.div_ceil(128)].map(|vectors| {
            device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("cloth"),
                size: 16 * u64::from(vectors),
                usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        let layout = layout(device);
        Ok(Self {
            engine: engine.clone(),
            scene,
            near,
            safe,
            collisions,
            positions,
            goals,
            scratch: [drafts, velocities, pushes],
            hand,
            torn,
            kernels: Kernels::new(device, &layout, model.side),
            layout,
            sheet_workgroups: sheet_vertices.div_ceil(WORKGROUP_SIZE),
        })
    }

    /// Records one step. Nothing here waits for the GPU or reads from it.
    pub fn step(&mut self, encoder: &mut wgpu::CommandEncoder) -> wgccd::Result<()> {
        let positions = GpuPositions::new(&self.positions).stride(STRIDE);
        let goals = GpuPositions::new(&self.goals).stride(STRIDE);
        if self.collisions.repulsion {
            self.scene.record(encoder, &mut self.near, &GpuStep::pose(positions).separation(REACH))?;
        }

        let bindings = self.bind();
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &bindings, &[]);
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
        pass.set_bind_group(0, &bindings, &[]);
        let Kernels { take_safe_step, take_whole_step, .. } = &self.kernels;
        self.for_each_vertex(
            &mut pass,
            if self.collisions.safe_step { take_safe_step } else { take_whole_step },
        );
        Ok(())
    }

    /// It is made at each step, since a query that has grown has new buffers.
    fn bind(&self) -> wgpu::BindGroup {
        let own = [&self.positions, &self.goals].into_iter().chain(&self.scratch);
        let results = [self.near.summary(), self.near.list(), self.safe.vertex_times()];
        let entries: Vec<_> = (0..)
            .zip(own.chain(results).chain([&self.hand, &self.torn]))
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() })
            .collect();
        let descriptor = wgpu::BindGroupDescriptor { label: None, layout: &self.layout, entries: &entries };
        self.engine.device().create_bind_group(&descriptor)
    }

    fn for_each_vertex(&self, pass: &mut wgpu::ComputePass, kernel: &wgpu::ComputePipeline) {
        pass.set_pipeline(kernel);
        pass.dispatch_workgroups(self.sheet_workgroups, 1, 1);
    }
}

/// The simulator's own buffers, the results that it only reads, and what a user does to the cloth.
fn layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let entry = |binding| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::COMPUTE,
        ty: wgpu::BindingType::Buffer {
            ty: match binding {
                0..8 => wgpu::BufferBindingType::Storage { read_only: binding >= 5 },
                _ => wgpu::BufferBindingType::Uniform,
            },
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        count: None,
    };
    let entries: Vec<_> = (0..10).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries })
}

impl Kernels {
    fn new(device: &wgpu::Device, layout: &wgpu::BindGroupLayout, side: u32) -> Self {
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
            take_safe_step: kernel("take_safe_step"),
            take_whole_step: kernel("take_whole_step"),
        }
    }
}
