//! Submits passes for the host, waits, and reads back what they left.

use super::engine::Engine;
use super::mapping::{Mapping, Part, Staging, cast, length};
use super::outputs::Outputs;
use super::record::Recorder;
use super::timer::Timer;
use super::wgpu;
use super::workspace::Workspace;
use crate::blocking::is_blocking;
use crate::error::check_limit;
use crate::layout::{ECHO, FRONT_SIDE};
use crate::limits::RESULTS;
use crate::pipeline::{Kernel, Ledger, Pass, Plan, Queue, watchdog};
use crate::query::Entry;
use crate::tuning::Work;
use crate::{Error, Result, interrupt};

/// What one run of passes left.
pub struct Outcome {
    pub ledger: Ledger,
    pub vertex_times: Vec<f32>,
    /// All of the front, if it was asked for and was no longer than expected.
    pub front: Option<Vec<Entry>>,
}

pub struct Runner {
    engine: Engine,
    outputs: Outputs,
    trusts_outputs: bool,
    staging: Option<Staging>,
    /// About how long the last lists were.
    recent_results: u64,
    pub timestamps: bool,
    pub work: Work,
    /// The number of the last run of passes.
    ticket: u32,
    /// The most work in one submission.
    pub most_load: u64,
    /// The most pairs at time 0 that batches search for the lowest. More can take for ever.
    pub most_ties: u64,
}

impl Runner {
    pub fn new(engine: &Engine) -> Result<Self> {
        let (engine, outputs) = (engine.clone(), Outputs::new(&engine.gpu, 0, 0)?);
        Ok(Self {
            engine,
            outputs,
            trusts_outputs: true,
            staging: None,
            recent_results: 0,
            timestamps: false,
            work: Work::default(),
            ticket: 0,
            most_load: watchdog::MOST_LOAD,
            most_ties: 1 << 20,
        })
    }

    /// Has the next run make its buffers anew.
    pub fn distrust(&mut self) {
        (self.trusts_outputs, self.staging) = (false, None);
    }

    /// Runs a whole plan, with one wait. If everything fitted, `decode` gets the bytes of its hits.
    pub async fn attempt<List>(
        &mut self,
        workspace: &Workspace,
        plan: &Plan,
        decode: impl Fn(&[u8]) -> List,
    ) -> Result<(Outcome, Option<List>)> {
        // The list's length is not known yet, so the copy is as long as recent lists have been.
        let likely =
            if plan.job.traits.has_list() { self.recent_results + self.recent_results / 4 + 256 } else { 0 };
        let copied = likely.min(plan.list_room.into()).min(plan.list_limit as u64);
        let decode_copy = |ledger: &Ledger, hits: &[u8]| {
            let length = u64::from(ledger.summary.count) * Queue::HITS.entry_bytes();
            hits.get(..length as usize).filter(|_| ledger.is_complete()).map(&decode)
        };
        let (outcome, mut list) = self.submit(workspace, plan, None, copied, decode_copy).await?;
        let count = outcome.ledger.summary.count.into();
        if outcome.ledger.is_complete() && list.is_none() {
            list = Some(self.read_hits(workspace, plan, 0, count, &decode).await?);
        }
        if outcome.ledger.is_complete() && plan.job.traits.has_list() {
            self.expect_results(count);
        }
        Ok((outcome, list))
    }

    /// Runs some passes of a plan that an earlier submission began.
    pub async fn resume(&mut self, workspace: &Workspace, plan: &Plan, passes: &[Pass]) -> Result<Outcome> {
        let passes = Self::echoing(plan, passes);
        Ok(self.submit(workspace, plan, Some(&passes), 0, |_, _| ()).await?.0)
    }

    /// The passes, with one to echo the ticket if none of them does.
    pub fn echoing(plan: &Plan, passes: &[Pass]) -> Vec<Pass> {
        let is_silent = passes.iter().all(|pass| pass.kernel != Kernel::PublishSummary);
        let echo = is_silent.then(|| Pass::over(Kernel::EchoTicket, plan.config, 0..1));
        passes.iter().cloned().chain(echo).collect()
    }

    /// Notes the length of a list, as a guess at the next.
    pub fn expect_results(&mut self, count: u64) {
        self.recent_results = count.max(self.recent_results / 8 * 7);
    }

    /// Shows `look` the first `count` hits, which follow `listed` others in the query's list.
    pub async fn read_hits<T>(
        &mut self,
        workspace: &Workspace,
        plan: &Plan,
        listed: u64,
        count: u64,
        look: impl FnOnce(&[u8]) -> T,
    ) -> Result<T> {
        check_limit(RESULTS, (listed + count) as usize, plan.list_limit)?;
        self.read(self.engine.gpu.encoder(), &[self.hits(workspace, count)], |parts| look(parts[0])).await
    }

    /// Runs the `resumed` passes, or else the whole plan. `look` sees the first `hits` hits.
    async fn submit<T>(
        &mut self,
        workspace: &Workspace,
        plan: &Plan,
        resumed: Option<&[Pass]>,
        hits: u64,
        look: impl FnOnce(&Ledger, &[u8]) -> T,
    ) -> Result<(Outcome, T)> {
        interrupt::check()?;
        let (engine, passes) = (self.engine.clone(), resumed.unwrap_or(&plan.passes));
        let publisher = passes.iter().find(|pass| pass.kernel == Kernel::PublishTimes);
        let timed_vertices = publisher.and_then(|pass| pass.items.clone()).map_or(0, |items| items.len());
        if !(self.trusts_outputs && self.outputs.hold(0, timed_vertices)) {
            (self.outputs, self.trusts_outputs) = (Outputs::new(&engine.gpu, 0, timed_vertices)?, true);
        }
        let timer = Timer::new(&engine.gpu, if self.timestamps { passes.len() } else { 0 })?;
        let mut encoder = engine.gpu.encoder();
        // Cleared counters echo 0.
        self.ticket = self.ticket.checked_add(1).unwrap_or(1);
        let (outputs, ticket) = (&mut self.outputs, self.ticket);
        let mut recorder = Recorder { engine: &engine, workspace, outputs, plan, positions: None, ticket };
        let recording = recorder.bind(passes)?;
        match resumed {
            None => recorder.begin(&mut encoder, &recording),
            Some(_) => recorder.resume(&mut encoder, &recording),
        }
        let loads = recording.dispatches.iter().map(|dispatch| (dispatch.kernel, dispatch.load));
        for part in watchdog::submissions(loads, self.most_load) {
            if part.start > 0 {
                engine.gpu.submit(std::mem::replace(&mut encoder, engine.gpu.encoder()))?;
                self.work.submissions += 1;
                // Work that is already queued could not be stopped. A future goes on, so that it is never
                // dropped halfway through a plan.
                if interrupt::is_watched() && is_blocking() {
                    engine.gpu.wait().and_then(|()| interrupt::check())?;
                }
            }
            recorder.dispatch(&mut encoder, &recording, part, timer.as_ref().map(|timer| &timer.queries));
        }
        recorder.end(&mut encoder);
        self.work.dispatches += passes.len() as u64;

        let mut parts = vec![
            (self.outputs.summary.clone(), 0..Ledger::BYTES),
            self.hits(workspace, hits),
            (self.outputs.vertex_times.clone(), 0..4 * timed_vertices as u64),
        ];
        // Only the device knows which half a front is in, unless it is all new.
        let front = plan.job.front.unwrap_or_default();
        parts.extend(workspace.front_halves(front.copied).take(if front.renews_all { 1 } else { 2 }));
        let answer = self
            .read(encoder, &parts, |parts| {
                let ledger: Ledger = bytemuck::pod_read_unaligned(parts[0]);
                if ledger.counter(ECHO) != ticket {
                    return Err(Error::DeviceLost);
                }
                let half =
                    parts.get(3 + ledger.counter(FRONT_SIDE) as usize).filter(|_| ledger.is_complete());
                let front_bytes = u64::from(ledger.written(Queue::FRONT)) * Queue::FRONT.entry_bytes();
                let front = half
                    .and_then(|half| half.get(..front_bytes as usize))
                    .map(|bytes| cast(bytes).into_owned());
                let outcome = Outcome { ledger, vertex_times: cast(parts[2]).into_owned(), front };
                Ok((outcome, look(&ledger, parts[1])))
            })
            .await??;
        if let Some(timer) = timer {
            self.add_times(&timer, passes).await?;
        }
        Ok(answer)
    }

    /// Metal may resolve stale timestamps until the work that wrote them is over, so this follows the wait.
    async fn add_times(&mut self, timer: &Timer, passes: &[Pass]) -> Result<()> {
        let gpu = self.engine.gpu.clone();
        let mut encoder = gpu.encoder();
        let part = timer.resolve(&mut encoder);
        let times = self.read(encoder, &[part], |parts| Timer::milliseconds(&gpu, parts[0])).await?;
        passes.iter().zip(times).for_each(|(pass, ms)| self.work.add_time(pass.kernel.name(), ms));
        Ok(())
    }

    /// The first `count` hits as a part to read. With none, any buffer will do.
    fn hits(&self, workspace: &Workspace, count: u64) -> Part {
        let buffer = workspace.queue(Queue::HITS).buffer().unwrap_or(&self.outputs.list);
        (buffer.clone(), 0..count * Queue::HITS.entry_bytes())
    }

    /// Submits the encoder, waits, and shows `look` each of the parts.
    pub async fn read<T>(
        &mut self,
        mut encoder: wgpu::CommandEncoder,
        parts: &[Part],
        look: impl FnOnce(&[&[u8]]) -> T,
    ) -> Result<T> {
        let gpu = &self.engine.gpu;
        let mapping = Mapping::record(gpu, &mut encoder, parts, self.staging.take())?;
        gpu.submit(encoder)?;
        gpu.wait_for(&mapping.arrival).await?;
        self.work.submissions += 1;
        self.work.bytes_read += parts.iter().map(length).sum::<u64>();
        let (value, staging) = mapping.finish(look)?;
        self.staging = Some(staging);
        Ok(value)
    }

    pub fn bytes(&self) -> u64 {
        self.outputs.bytes() + self.staging.as_ref().map_or(0, |staging| staging.buffer.size())
    }
}
