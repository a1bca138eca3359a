//! The side of a caller whose positions are on the GPU.

use wgccd::wgpu::util::DeviceExt;
use wgccd::wgpu::{self, BufferUsages};
use wgccd::{Engine, GpuPositions, GpuQuery, GpuStep, Report, Result, Scene};

use crate::world::{World, narrow};

pub fn storage(engine: &Engine, words: &[f32]) -> wgpu::Buffer {
    let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
    let contents = bytemuck::cast_slice(words);
    engine.device().create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
}

pub fn encoder(engine: &Engine) -> wgpu::CommandEncoder {
    engine.device().create_command_encoder(&Default::default())
}

pub fn download(engine: &Engine, buffer: &wgpu::Buffer) -> Vec<u32> {
    let staging = engine.device().create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: buffer.size(),
        usage: BufferUsages::MAP_READ | BufferUsages::COPY_DST,
        mapped_at_creation: false,
    });
    let mut encoder = encoder(engine);
    encoder.copy_buffer_to_buffer(buffer, 0, &staging, 0, buffer.size());
    let (sender, receiver) = std::sync::mpsc::channel();
    encoder
        .map_buffer_on_submit(&staging, wgpu::MapMode::Read, .., move |result| sender.send(result).unwrap());
    engine.queue().submit([encoder.finish()]);
    engine.device().poll(wgpu::PollType::wait_indefinitely()).unwrap();
    receiver.recv().unwrap().unwrap();
    bytemuck::pod_collect_to_vec(&staging.get_mapped_range(..).unwrap())
}

/// A device of the caller's own, with no features and the default limits.
pub fn plain_device() -> (wgpu::Device, wgpu::Queue) {
    pollster::block_on(Engine::adapters()[0].request_device(&Default::default())).unwrap()
}

/// A world's two poses, packed.
pub struct Poses(pub [wgpu::Buffer; 2]);

impl Poses {
    pub fn new(engine: &Engine, world: &World) -> Self {
        Self([&world.start, &world.end].map(|pose| storage(engine, narrow(pose).as_flattened())))
    }

    pub fn step(&self) -> GpuStep<'_> {
        GpuStep::new(GpuPositions::new(&self.0[0]), GpuPositions::new(&self.0[1]))
    }
}

/// Records, submits and reads one query.
pub fn run(engine: &Engine, scene: &mut Scene, query: &mut GpuQuery, step: &GpuStep) -> Result<Report> {
    let mut encoder = encoder(engine);
    scene.record(&mut encoder, query, step)?;
    let readback = query.read(&mut encoder)?;
    engine.queue().submit([encoder.finish()]);
    readback.wait()
}

/// As `run`, growing the query until everything fits.
pub fn run_whole(engine: &Engine, scene: &mut Scene, query: &mut GpuQuery, step: &GpuStep) -> Report {
    for _ in 0..8 {
        let report = run(engine, scene, query, step).unwrap();
        if report.overflow.is_none() {
            return report;
        }
        scene.grow(query, &report).unwrap();
    }
    panic!("the query still overflows after growing 8 times")
}
