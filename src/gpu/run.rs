//! Runs a query for the host: one submission and one wait, unless a queue overflows.

use std::borrow::Cow;

use super::mapping::Mapping;
use super::outputs::{LEDGER_BYTES, Ledger, Outputs};
use super::record::Recorder;
use super::{Scene, wgpu};
use crate::decode::Decode;
use crate::error::check_limit;
use crate::layout::{self, COMPLETE, HitRecord, LIST_OVERFLOW, WORK_OVERFLOW};
use crate::limits::RESULTS;
use crate::pipeline::{Config, Job, Kernel, Pass, Query, Queue};
use crate::step::{Pose, round_up};
use crate::topology::{Topology, moves_slowly};
use crate::{Error, Result, Step};

/// What a query found, apart from its list.
pub struct Times {
    pub first: f32,
    pub of_vertices: Vec<f32>,
}

/// Takes each part of a list while it is mapped.
pub type Sink<'a> = &'a mut dyn FnMut(&[HitRecord], &Topology);

/// What to clear before some passes run.
#[derive(Clone, Copy, PartialEq)]
pub enum Clear {
    Everything,
    /// All counters but the earliest time.
    Counts,
}

impl Scene {
    /// Sends a checked step to the device.
    pub(super) fn upload_step(&mut self, query: Query, step: &Step) -> Result<Job> {
        let locate = |vertex| step.locate(vertex);
        self.rebuild_chosen(&locate);
        self.synchronise(Some(&locate))?;
        let rounded;
        let (start, end, rounded_input): (&[u8], &[u8], bool) = match (step.start, step.end) {
            (Pose::Single(start), Pose::Single(end)) => {
                (bytemuck::cast_slice(start), bytemuck::cast_slice(end), false)
            }
            _ => {
                rounded = step.rounded();
                (bytemuck::cast_slice(&rounded.0), bytemuck::cast_slice(&rounded.1), true)
            }
        };
        self.work.bytes_uploaded += self.workspace.write("start_words", &self.engine, start)?;
        self.work.bytes_uploaded += self.workspace.write("end_words", &self.engine, end)?;
        let Topology { mesh, tree, .. } = &self.topology;
        Ok(Job {
            is_slow: matches!(query, Query::Contacts | Query::FirstTime)
                && moves_slowly(mesh, tree, &locate, step.farthest()),
            separation: round_up(step.separation),
            strides: [3 + u32::from(rounded_input), 3],
            rounded_input,
            ..Job::new(query, self.vertex_count())
        })
    }

    /// Runs a job, and gives its whole list to `decode` at once.
    pub(super) fn run<L: Default>(&mut self, job: &Job, decode: Decode<L>) -> Result<(Times, L)> {
        let mut list = L::default();
        let (config, passes, ledger, mut times) = loop {
            let (config, passes) = self.plan(job)?;
            self.listed = 0;
            let sink: Sink = &mut |hits, topology| list = decode(hits, topology);
            let (ledger, times) = self.submit(job, &config, &passes, Clear::Everything, sink)?;
            // An unfinished query that has just given up O-Sets starts again without them.
            if !self.gives_up_orphans(job.query, &config, &ledger) || ledger.summary.status == COMPLETE {
                break (config, passes, ledger, times);
            }
        };
        match ledger.summary.status {
            COMPLETE => self.tally(&ledger, &passes),
            status if status & (WORK_OVERFLOW | LIST_OVERFLOW) != 0 => {
                let mut whole = Vec::new();
                let sink: Sink = &mut |hits, _| whole.extend_from_slice(hits);
                times = self.run_in_batches(job, &config, &passes, &ledger, sink)?;
                list = decode(&whole, &self.topology);
            }
            _ => return Err(Error::DeviceLost),
        }
        if config.list {
            self.recent_results = self.listed.max(self.recent_results / 8 * 7);
        }
        if passes.iter().any(|pass| pass.kernel == Kernel::Refit) {
            self.learn(job.query, &config, &ledger);
        }
        Ok((times, list))
    }

    /// Adds the work of these passes to the query's.
    pub(super) fn tally(&mut self, ledger: &Ledger, passes: &[Pass]) {
        let count = |slot: u32| u64::from(ledger.counters[slot as usize]);
        let find = |kernel: Kernel| passes.iter().find(|pass| pass.kernel == kernel && !pass.config.sample);
        let visited = |pass: &Pass| match &pass.items {
            Some(items) => items.len() as u64,
            None => pass.input.map_or(0, |queue| count(queue.slot())),
        };
        if find(Kernel::Descend).is_some() {
            self.work.node_tests += count(layout::NODE_TESTS);
            self.work.patches_culled += count(layout::PATCHES_CULLED);
            self.work.front_size += count(layout::FRONT_SIZE);
            self.triangles_culled += ledger.counters[layout::TRIANGLES_CULLED as usize];
        }
        if let Some(pass) = find(Kernel::Leaves) {
            self.work.leaf_pairs += visited(pass);
            self.work.element_tests += count(layout::ELEMENT_TESTS);
            self.work.element_pairs += count(Queue::ELEMENTS.slot());
        }
        if let Some(pass) = find(Kernel::Advance).or(find(Kernel::Cross)) {
            self.work.feature_pairs += visited(pass);
            self.work.iterations += count(layout::ITERATIONS);
        }
    }

    /// Runs some passes and waits. `sink` gets the records that they complete.
    pub(super) fn submit(
        &mut self,
        job: &Job,
        config: &Config,
        passes: &[Pass],
        clear: Clear,
        sink: Sink,
    ) -> Result<(Ledger, Times)> {
        let timed_vertices = if config.vertex_times { self.vertex_count() } else { 0 };
        if !self.outputs.hold(0, timed_vertices) {
            self.outputs = Outputs::new(&self.engine, 0, timed_vertices)?;
        }
        let publishes = passes.iter().any(|pass| pass.kernel == Kernel::Publish);
        let times_bytes = if publishes { 4 * timed_vertices as u64 } else { 0 };
        // The list's length is not known yet, so the copy is as long as recent lists have been.
        let likely = self.recent_results + self.recent_results / 4 + 256;
        let is_whole = config.list && clear == Clear::Everything;
        let copied = if is_whole { likely.min(self.workspace.capacities.of(Queue::HITS).into()) } else { 0 };

        let mut encoder = self.engine.device.create_command_encoder(&Default::default());
        let timer = self.timer(passes.len())?;
        let mut recorder = Recorder {
            engine: &self.engine,
            workspace: &self.workspace,
            outputs: &mut self.outputs,
            job,
            positions: None,
        };
        let dispatches = recorder.bind(passes)?;
        match clear {
            Clear::Everything => recorder.begin(&mut encoder, config),
            Clear::Counts => {
                encoder.clear_buffer(&self.workspace.counters, 4 * u64::from(layout::EARLIEST + 1), None)
            }
        }
        recorder.dispatch(&mut encoder, &dispatches, timer.as_ref().map(|(set, _)| set));
        self.work.dispatches += dispatches.len() as u64;
        let Outputs { summary, vertex_times, .. } = &self.outputs;
        let mut parts =
            vec![(summary.clone(), LEDGER_BYTES), self.hits(copied), (vertex_times.clone(), times_bytes)];
        if let Some((set, stamps)) = timer {
            encoder.resolve_query_set(&set, 0..2 * passes.len() as u32, &stamps, 0);
            parts.push((stamps, 16 * passes.len() as u64));
        }

        let period = f64::from(self.engine.queue.get_timestamp_period());
        let most = copied.min(self.workspace.capacities.budget.results as u64);
        let (ledger, times, count, stamps) = self.read(encoder, &parts, |parts, topology| {
            let ledger: Ledger = bytemuck::pod_read_unaligned(parts[0]);
            let count = if ledger.summary.status == COMPLETE { ledger.summary.count.into() } else { 0 };
            if count <= most && is_whole {
                sink(&hits_in(parts[1])[..count as usize], topology);
            }
            let times =
                Times { first: ledger.summary.time, of_vertices: bytemuck::pod_collect_to_vec(parts[2]) };
            let stamps: Vec<[u64; 2]> =
                parts.get(3).map_or(Vec::new(), |bytes| bytemuck::pod_collect_to_vec(bytes));
            (ledger, times, count, stamps)
        })?;
        for (dispatch, [before, after]) in dispatches.iter().zip(stamps) {
            self.work.add_time(dispatch.stage, after.saturating_sub(before) as f64 * period * 1e-6);
        }
        if is_whole && count > most {
            self.read_hits(count, sink)?;
        } else if is_whole {
            self.listed = count;
        }
        Ok((ledger, times))
    }

    /// Adds the first `count` in the queue of hits to the list.
    pub(super) fn read_hits(&mut self, count: u64, sink: Sink) -> Result<()> {
        self.listed += count;
        check_limit(RESULTS, self.listed as usize, self.workspace.capacities.budget.results)?;
        let encoder = self.engine.device.create_command_encoder(&Default::default());
        self.read(encoder, &[self.hits(count)], |parts, topology| sink(&hits_in(parts[0]), topology))
    }

    /// The first `count` hits as a part to read. With none, any buffer will do.
    fn hits(&self, count: u64) -> (wgpu::Buffer, u64) {
        let buffer = self.workspace.queue(Queue::HITS).buffer().unwrap_or(&self.outputs.list);
        (buffer.clone(), count * Queue::HITS.entry_bytes())
    }

    fn timer(&self, passes: usize) -> Result<Option<(wgpu::QuerySet, wgpu::Buffer)>> {
        let device = &self.engine.device;
        if !self.tuning.timestamps
            || passes == 0
            || !device.features().contains(wgpu::Features::TIMESTAMP_QUERY)
        {
            return Ok(None);
        }
        let descriptor = wgpu::QuerySetDescriptor {
            label: None,
            ty: wgpu::QueryType::Timestamp,
            count: 2 * passes as u32,
        };
        let usage = wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC;
        Ok(Some((
            device.create_query_set(&descriptor),
            self.engine.buffer("timestamps", 16 * passes as u64, usage)?,
        )))
    }

    /// Submits the encoder, waits, and shows `look` the first bytes of each buffer.
    pub(super) fn read<T>(
        &mut self,
        mut encoder: wgpu::CommandEncoder,
        parts: &[(wgpu::Buffer, u64)],
        look: impl FnOnce(&[&[u8]], &Topology) -> T,
    ) -> Result<T> {
        let mapping = Mapping::record(&self.engine, &mut encoder, parts, self.staging.take())?;
        self.engine.guarded(|| Ok(self.engine.queue.submit([encoder.finish()])))?;
        self.engine.wait()?;
        self.work.submissions += 1;
        self.work.bytes_read += parts.iter().map(|(_, size)| size).sum::<u64>();
        let (value, staging) = mapping.finish(|parts| look(parts, &self.topology))?;
        self.staging = Some(staging);
        Ok(value)
    }
}

fn hits_in(bytes: &[u8]) -> Cow<'_, [HitRecord]> {
    bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::from)
}
