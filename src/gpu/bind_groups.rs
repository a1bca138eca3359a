//! Keeps bind groups, so that a recording creates nothing unless it binds other buffers.

use std::collections::HashMap;

use super::constants::Constants;
use super::device::Gpu;
use super::probe::Event;
use super::storage::Resource;
use super::wgpu;
use crate::Result;
use crate::layout::Params;

#[derive(Default)]
pub struct BindGroups {
    known: HashMap<wgpu::BindGroupLayout, Vec<Bound>>,
    /// What all of them bind first, at an offset that each dispatch gives.
    constants: Option<Constants>,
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

    /// Starts a recording of so many passes, and returns the place for their parameters.
    pub fn begin_turn(&mut self, gpu: &Gpu, scene_bytes: u64, passes: usize) -> Result<&mut Constants> {
        self.turn += 1;
        // A bind group keeps alive the buffers that the scene has outgrown.
        let outgrown = std::mem::replace(&mut self.scene_bytes, scene_bytes) != scene_bytes;
        self.known.retain(|_, bound| {
            bound.retain(|bound| !outgrown && bound.last_used + Self::LIFETIME > self.turn);
            !bound.is_empty()
        });
        let kept = self.constants.take().filter(|constants| constants.hold(passes));
        Ok(self.constants.insert(kept.map_or_else(|| Constants::new(gpu, passes), Ok)?))
    }

    /// The parameters in `uniform` are the first binding of every kernel, and `others` follow.
    pub fn get(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        uniform: &wgpu::Buffer,
        others: Vec<Resource>,
    ) -> Result<wgpu::BindGroup> {
        const SIZE: wgpu::BufferSize = wgpu::BufferSize::new(size_of::<Params>() as u64).unwrap();
        let resources: Vec<_> =
            [Resource::Range(uniform.clone(), 0, SIZE)].into_iter().chain(others).collect();
        let known = self.known.entry(layout.clone()).or_default();
        let place = known.iter().position(|bound| bound.resources == resources).unwrap_or(known.len());
        if place == known.len() {
            let group = bind_group(gpu, layout, &resources)?;
            known.push(Bound { resources, group, last_used: 0 });
        }
        known[place].last_used = self.turn;
        Ok(known[place].group.clone())
    }
}

fn bind_group(gpu: &Gpu, layout: &wgpu::BindGroupLayout, resources: &[Resource]) -> Result<wgpu::BindGroup> {
    let all = resources.iter().map(Resource::as_binding).zip(0..);
    let entries: Vec<_> = all.map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
    let descriptor = wgpu::BindGroupDescriptor { label: None, layout, entries: &entries };
    gpu.probe.note(Event::BindGroup);
    gpu.guarded(|| Ok(gpu.device.create_bind_group(&descriptor)))
}
