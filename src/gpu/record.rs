//! Records passes into an encoder.

use std::collections::HashMap;

use super::outputs::Outputs;
use super::storage::Resource;
use super::workspace::Workspace;
use super::{Engine, wgpu};
use crate::layout::{COUNTERS, Params, Summary};
use crate::pipeline::{Config, Job, Kernel, Pass, Queue};
use crate::{Error, Result};

/// A dispatch's parameters never change once it is bound, so any number of recordings can share a
/// submission. One that repeats finds its bind group here, and creates nothing.
#[derive(Default)]
pub struct Bindings {
    known: HashMap<(Kernel, Config, [u32; size_of::<Params>() / 4]), Vec<Bound>>,
    /// The scene's memory when these were made.
    scene_bytes: u64,
    turn: u64,
}

struct Bound {
    resources: Vec<Resource>,
    group: wgpu::BindGroup,
    last_used: u64,
}

impl Bindings {
    /// How many recordings an unused bind group outlasts.
    const LIFETIME: u64 = 64;

    fn begin_turn(&mut self, scene_bytes: u64) {
        self.turn += 1;
        // A bind group keeps alive the buffers that the scene has outgrown.
        let outgrown = std::mem::replace(&mut self.scene_bytes, scene_bytes) != scene_bytes;
        self.known.retain(|_, bound| {
            bound.retain(|bound| !outgrown && bound.last_used + Self::LIFETIME > self.turn);
            !bound.is_empty()
        });
    }
}

/// What recording a job needs.
pub struct Recorder<'a> {
    pub engine: &'a Engine,
    pub workspace: &'a Workspace,
    pub outputs: &'a mut Outputs,
    pub job: &'a Job,
    /// The caller's buffers, in place of the scene's own.
    pub positions: Option<&'a [Resource; 2]>,
}

pub struct Dispatch {
    pub stage: &'static str,
    pipeline: wgpu::ComputePipeline,
    group: wgpu::BindGroup,
    workgroups: u32,
}

impl Recorder<'_> {
    /// Everything that can fail, done before the encoder is touched.
    pub fn bind(&mut self, passes: &[Pass]) -> Result<Vec<Dispatch>> {
        self.outputs.bindings.begin_turn(self.workspace.bytes());
        passes.iter().map(|pass| self.bind_pass(pass)).collect()
    }

    fn bind_pass(&mut self, pass: &Pass) -> Result<Dispatch> {
        let compiled = self.engine.kernels.get(self.engine, pass.kernel, pass.config)?;
        let capacity = match pass.input {
            Some(Queue::HITS) => self.job.list_capacity(&self.workspace.capacities),
            input => input.map_or(0, |queue| self.workspace.capacities.of(queue)),
        };
        let params = pass.params(self.job, capacity, self.workspace.version);
        // The parameters are the first binding of every kernel.
        let resources = compiled.bindings[1..].iter().map(|&(name, _)| {
            self.resource(pass, name).ok_or_else(|| Error::Device(format!("the scene has no {name} buffer")))
        });
        let resources = resources.collect::<Result<Vec<_>>>()?;

        let Bindings { known, turn, .. } = &mut self.outputs.bindings;
        let known = known.entry((pass.kernel, pass.config, bytemuck::cast(params))).or_default();
        let place = known.iter().position(|bound| bound.resources == resources).unwrap_or(known.len());
        if place == known.len() {
            let group = bind_group(self.engine, &compiled.layout, &params, &resources)?;
            known.push(Bound { resources, group, last_used: 0 });
        }
        known[place].last_used = *turn;
        let workgroups = pass.workgroups(capacity, self.engine.threads());
        let group = known[place].group.clone();
        Ok(Dispatch { stage: pass.kernel.name(), pipeline: compiled.pipeline, group, workgroups })
    }

    fn resource(&self, pass: &Pass, name: &str) -> Option<Resource> {
        let queue = |queue: Option<Queue>| self.workspace.queue(queue?).resource.clone();
        let own = |buffer: &wgpu::Buffer| Some(Resource::Buffer(buffer.clone()));
        match (name, self.positions) {
            ("input", _) => queue(pass.input),
            ("output", _) => queue(pass.outputs[0]),
            ("side_output", _) => queue(pass.outputs[1]),
            ("summary", _) => own(&self.outputs.summary),
            ("results", _) => own(&self.outputs.list),
            ("vertex_times", _) => own(&self.outputs.vertex_times),
            ("start_words", Some([start, _])) => Some(start.clone()),
            ("end_words", Some([_, end])) => Some(end.clone()),
            _ => self.workspace.resource(name),
        }
    }

    /// Clears the counters, and makes the results read as unsafe until the last passes have run.
    pub fn begin(&self, encoder: &mut wgpu::CommandEncoder, config: &Config) {
        encoder.clear_buffer(&self.workspace.counters, 0, None);
        encoder.clear_buffer(&self.outputs.summary, 0, Some(std::mem::offset_of!(Summary, retired) as u64));
        encoder.clear_buffer(&self.outputs.vertex_times, 0, None);
        let scratch = [
            ("vertex_ranks", config.vertex_times),
            ("buckets", config.orders_list()),
            ("marks", config.cones || config.front),
        ];
        for (name, _) in scratch.into_iter().filter(|(_, used)| *used) {
            self.workspace
                .store(name)
                .buffer()
                .into_iter()
                .for_each(|buffer| encoder.clear_buffer(buffer, 0, None));
        }
    }

    /// With `timer`, writes a timestamp before and after each dispatch.
    pub fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        all: &[Dispatch],
        timer: Option<&wgpu::QuerySet>,
    ) {
        for (index, dispatches) in all.chunks(if timer.is_some() { 1 } else { usize::MAX }).enumerate() {
            let timestamp_writes = timer.map(|query_set| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(2 * index as u32),
                end_of_pass_write_index: Some(2 * index as u32 + 1),
            });
            let mut pass = encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgccd"), timestamp_writes });
            for dispatch in dispatches {
                pass.set_pipeline(&dispatch.pipeline);
                pass.set_bind_group(0, &dispatch.group, &[]);
                pass.dispatch_workgroups(dispatch.workgroups, 1, 1);
            }
        }
        let (after_summary, size) = (size_of::<Summary>() as u64, 4 * u64::from(COUNTERS));
        encoder.copy_buffer_to_buffer(
            &self.workspace.counters,
            0,
            &self.outputs.summary,
            after_summary,
            size,
        );
    }
}

fn bind_group(
    engine: &Engine,
    layout: &wgpu::BindGroupLayout,
    params: &Params,
    resources: &[Resource],
) -> Result<wgpu::BindGroup> {
    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let uniform = engine.buffer("params", size_of::<Params>() as u64, usage)?;
    engine.guarded(|| {
        engine.queue.write_buffer(&uniform, 0, bytemuck::bytes_of(params));
        let all = [uniform.as_entire_binding()].into_iter().chain(resources.iter().map(Resource::as_binding));
        let entries: Vec<_> =
            all.zip(0..).map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource }).collect();
        Ok(engine.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        }))
    })
}
