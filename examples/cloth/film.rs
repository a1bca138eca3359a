//! Runs the simulator for many steps, and reads them all back at the end.

use std::error::Error;

use wgccd::wgpu;

use super::simulator::{STRIDE, Simulator};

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

impl Simulator {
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
