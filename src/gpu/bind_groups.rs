//! Keeps bind groups, so that a recording that repeats creates nothing.

use std::collections::HashMap;

use super::device::Gpu;
use super::storage::Resource;
use super::wgpu;
use crate::Result;
use crate::layout::Params;

/// A dispatch's parameters never change once it is bound, so any number of recordings can share a
/// submission.
#[derive(Default)]
pub struct BindGroups {
    known: HashMap<(wgpu::BindGroupLayout, [u32; size_of::<Params>() / 4]), Vec<Bound>>,
    /// The scene's memory when these were made.
    scene_bytes: u64,
    turn: u64,
}

struct Bound {
    resources: Vec<Resource>,
    group: wgpu::BindGroup,
    last_used: u64,
}

impl BindGroups {
    /// How many recordings an unused bind group outlasts.
    const LIFETIME: u64 = 64;

    pub fn begin_turn(&mut self, scene_bytes: u64) {
        self.turn += 1;
        // A bind group keeps alive the buffers that the scene has outgrown.
        let outgrown = std::mem::replace(&mut self.scene_bytes, scene_bytes) != scene_bytes;
        self.known.retain(|_, bound| {
            bound.retain(|bound| !outgrown && bound.last_used + Self::LIFETIME > self.turn);
            !bound.is_empty()
        });
    }

    /// The parameters are the first binding of every kernel, and `resources` are the others.
    pub fn get(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        params: Params,
        resources: Vec<Resource>,
    ) -> Result<wgpu::BindGroup> {
        let known = self.known.entry((layout.clone(), bytemuck::cast(params))).or_default();
        let place = known.iter().position(|bound| bound.resources == resources).unwrap_or(known.len());
        if place == known.len() {
            let group = bind_group(gpu, layout, &params, &resources)?;
            known.push(Bound { resources, group, last_used: 0 });
        }
        known[place].last_used = self.turn;
        Ok(known[place].group.clone())
    }
}

fn bind_group(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    params: &Params,
    resources: &[Resource],
) -> Result<wgpu::BindGroup> {
    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let uniform = gpu.buffer("params", size_of::<Params>() as u64, usage)?;
    gpu.guarded(|| {
        gpu.queue.write_buffer(&uniform, 0, bytemuck::bytes_of(params));
        let all = [uniform.as_entire_binding()].into_iter().chain(resources.iter().map(Resource::as_binding));
        let entries: Vec<_> =
            all.zip(0..).map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
        Ok(gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        }))
    })
}
