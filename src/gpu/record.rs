//! Records passes into an encoder.

use std::ops::Range;

use super::constants::Loan;
use super::engine::Engine;
use super::outputs::Outputs;
use super::probe::Event;
use super::storage::Resource;
use super::wgpu;
use super::workspace::Workspace;
use crate::layout::{COUNTERS, EARLIEST, Params, Summary};
use crate::pipeline::{Binding, Kernel, Ledger, Pass, Plan, Queue, Slot, Split, Store, watchdog};
use crate::{Error, Result};

/// What recording a job needs.
pub struct Recorder<'a> {
    pub engine: &'a Engine,
    pub workspace: &'a Workspace,
    pub outputs: &'a mut Outputs,
    pub plan: &'a Plan,
    /// The caller's buffers, in place of the scene's own.
    pub positions: Option<&'a [Resource; 2]>,
    /// The number that the last stage is to echo, or 0 if nobody looks.
    pub ticket: u32,
}

/// Passes that are ready to record.
pub struct Recording {
    pub dispatches: Vec<Dispatch>,
    params: Loan,
}

pub struct Dispatch {
    pub kernel: Kernel,
    /// The most work that it can have.
    pub load: u64,
    pipeline: wgpu::ComputePipeline,
    group: wgpu::BindGroup,
    workgroups: u32,
    /// Of its parameters in the uniform buffer.
    offset: u32,
}

impl Recorder<'_> {
    /// Everything that can fail, done before the encoder is touched.
    pub fn bind(&mut self, passes: &[Pass]) -> Result<Recording> {
        let (gpu, ticket, receipt) = (&self.engine.gpu, self.ticket, self.workspace.receipts.latest);
        let prepare = |(pass, place): (&Pass, u32)| {
            let capacity = self.capacity(pass);
            let likely = pass.input.map_or(0, |queue| self.workspace.capacities.likely(queue));
            let Split { runs, turns, workgroups } = pass.split(place, [capacity, likely], gpu.threads());
            (Params { ticket, receipt, runs, turns, ..pass.params(&self.plan.job, capacity) }, workgroups)
        };
        let (params, sizes): (Vec<Params>, Vec<u32>) = passes.iter().zip(0..).map(prepare).unzip();
        let constants = self.outputs.bind_groups.begin_turn(gpu, self.workspace.bytes(), passes.len())?;
        let (params, uniform) = (constants.lend(gpu, &params)?, constants.uniform.clone());
        let placed = passes.iter().zip(sizes).zip((0..).step_by(constants.stride));
        let dispatches = placed.map(|((pass, size), offset)| self.bind_pass(pass, size, &uniform, offset));
        Ok(Recording { dispatches: dispatches.collect::<Result<_>>()?, params })
    }

    /// That of the pass's input.
    fn capacity(&self, pass: &Pass) -> u32 {
        match pass.input {
            Some(Queue::HITS) => self.plan.list_room,
            input => input.map_or(0, |queue| self.workspace.capacities.of(queue)),
        }
    }

    fn bind_pass(
        &mut self,
        pass: &Pass,
        workgroups: u32,
        uniform: &wgpu::Buffer,
        offset: u32,
    ) -> Result<Dispatch> {
        let (gpu, capacity) = (&self.engine.gpu, self.capacity(pass));
        let compiled = self.engine.kernels.get(gpu, pass.kernel, pass.config)?;
        let resource = |&Binding { slot, .. }: &Binding| {
            let missing = || Error::Device(format!("{} has no {slot:?} to bind", pass.kernel.name()));
            self.resource(pass, slot).ok_or_else(missing)
        };
        let resources = compiled.bindings[1..].iter().map(resource).collect::<Result<_>>()?;
        Ok(Dispatch {
            kernel: pass.kernel,
            load: watchdog::load(pass, capacity),
            group: self.outputs.bind_groups.get(gpu, &compiled.layout, uniform, resources)?,
            pipeline: compiled.pipeline,
            workgroups,
            offset,
        })
    }

    fn resource(&self, pass: &Pass, slot: Slot) -> Option<Resource> {
        let queue = |queue: Option<Queue>| self.workspace.queue(queue?).resource.clone();
        let whole = |buffer: &wgpu::Buffer| Some(Resource::Buffer(buffer.clone()));
        match (slot, self.positions) {
            (Slot::Params, _) => None,
            (Slot::Counters, _) => whole(&self.workspace.counters),
            (Slot::Input, _) if pass.input.is_none() => {
                self.workspace.store(Store::GivenPairs).resource.clone()
            }
            (Slot::Input, _) => queue(pass.input),
            (Slot::Output, _) => queue(pass.outputs[0]),
            (Slot::SideOutput, _) => queue(pass.outputs[1]),
            (Slot::Summary, _) => whole(&self.outputs.summary),
            (Slot::Results, _) => whole(&self.outputs.list),
            (Slot::UnresolvedFlags, _) => whole(self.outputs.unresolved.as_ref()?),
            (Slot::VertexTimes, _) => whole(&self.outputs.vertex_times),
            (Slot::Store(Store::StartWords), Some([start, _])) => Some(start.clone()),
            (Slot::Store(Store::EndWords), Some([_, end])) => Some(end.clone()),
            (Slot::Store(Store::Points), _) => self.workspace.store(pass.points()).resource.clone(),
            (Slot::Store(Store::Bodies), _) if self.plan.job.is_recast => {
                self.workspace.store(Store::RecastBodies).resource.clone()
            }
            (Slot::Store(store), _) => self.workspace.store(store).resource.clone(),
        }
    }

    /// Loads the parameters. That shares a command buffer with the clears that follow, so the
    /// ticket is echoed only if they ran. Returns whether to go on to them.
    fn load(&self, encoder: &mut wgpu::CommandEncoder, recording: &Recording) -> bool {
        let checker = recording.dispatches.iter().find(|dispatch| dispatch.kernel == Kernel::PublishSummary);
        let runs = self.engine.gpu.probe.note(Event::Clear);
        if runs {
            recording.params.load(&self.engine.gpu, encoder, checker.map(|dispatch| dispatch.offset));
        }
        runs
    }

    /// Clears the counters, and makes the results read as unsafe until the last passes have run.
    pub fn begin(&self, encoder: &mut wgpu::CommandEncoder, recording: &Recording) {
        if !self.load(encoder, recording) {
            return;
        }
        let Plan { job, config, .. } = self.plan;
        encoder.clear_buffer(&self.workspace.counters, 0, None);
        encoder.clear_buffer(&self.outputs.summary, 0, Some(std::mem::offset_of!(Summary, retired) as u64));
        encoder.clear_buffer(&self.outputs.vertex_times, 0, None);
        let scratch = [
            (Store::VertexRanks, config.vertex_times),
            (Store::Buckets, job.orders_list()),
            (Store::Verdicts, config.cones),
        ];
        for (store, used) in scratch {
            if let Some(buffer) = self.workspace.store(store).buffer().filter(|_| used) {
                encoder.clear_buffer(buffer, 0, None);
            }
        }
    }

    /// For passes that go on from an earlier submission: clears all counters but the earliest time.
    pub fn resume(&self, encoder: &mut wgpu::CommandEncoder, recording: &Recording) {
        if self.load(encoder, recording) {
            encoder.clear_buffer(&self.workspace.counters, 4 * u64::from(EARLIEST + 1), None);
        }
    }

    /// Records these of the dispatches. With `timer`, writes a timestamp before and after each dispatch.
    pub fn dispatch(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        recording: &Recording,
        part: Range<usize>,
        timer: Option<&wgpu::QuerySet>,
    ) {
        let groups = recording.dispatches[part.clone()].chunks(if timer.is_some() { 1 } else { usize::MAX });
        for (index, dispatches) in part.zip(groups) {
            let timestamp_writes = timer.map(|query_set| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(2 * index as u32),
                end_of_pass_write_index: Some(2 * index as u32 + 1),
            });
            let mut pass = encoder
                .begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgccd"), timestamp_writes });
            for dispatch in dispatches {
                pass.set_pipeline(&dispatch.pipeline);
                pass.set_bind_group(0, &dispatch.group, &[dispatch.offset]);
                pass.dispatch_workgroups(dispatch.workgroups, 1, 1);
            }
        }
    }

    /// Puts the counters after the summary, which makes the ledger.
    pub fn end(&self, encoder: &mut wgpu::CommandEncoder) {
        let (after_summary, size) = (Ledger::COUNTERS_AT, 4 * u64::from(COUNTERS));
        encoder.copy_buffer_to_buffer(
            &self.workspace.counters,
            0,
            &self.outputs.summary,
            after_summary,
            size,
        );
    }
}
