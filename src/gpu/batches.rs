//! Finishes a query whose queues overflowed, one pass at a time and depth first. A pass whose
//! output does not fit grows it, or past the budget takes its input in pieces.

use std::ops::Range;

use super::Scene;
use super::outputs::Ledger;
use super::run::{Clear, Sink, Times};
use crate::layout::{COMPLETE, EARLIEST, RANGE_VISITED};
use crate::pipeline::{Config, Job, Kernel, Pass, Queue};
use crate::{Error, Result};

struct Batches<'a> {
    job: &'a Job,
    config: &'a Config,
    passes: &'a [Pass],
    sink: Sink<'a>,
    /// All that went through each queue.
    totals: [u64; Queue::COUNT],
    /// A first time of 0 has been found, which nothing can improve on.
    settled: bool,
}

/// The first pass whose output overflowed, and the length of its input, if all that is left to do
/// starts from that input.
fn resumable(passes: &[Pass], attempt: &Ledger) -> Option<(usize, u32)> {
    let counter = |queue: Queue, which: usize| attempt.counters[queue.slot() as usize + which];
    // No kernel visits the hits, so they always look like this; they come last, and are then to blame.
    let overflowed = |queue: &Queue| counter(*queue, 0) != counter(*queue, 1);
    let place = passes.iter().position(|pass| pass.outputs.iter().flatten().any(overflowed))?;
    let forks = passes.iter().any(|pass| matches!(pass.kernel, Kernel::Orphans | Kernel::Enclose));
    let input = passes[place]
        .input
        .filter(|&input| input >= Queue::LEAVES && passes[place].items.is_none() && !forks)?;
    Some((place, counter(input, 0)))
}

impl Scene {
    pub(super) fn run_in_batches(
        &mut self,
        job: &Job,
        config: &Config,
        passes: &[Pass],
        attempt: &Ledger,
        sink: Sink,
    ) -> Result<Times> {
        // The points and the tree stand from the first attempt, and so does any time that it found.
        // A front does not survive an overflow, so this is a plain traversal.
        let plain = passes
            .iter()
            .filter(|pass| !pass.config.sample && !matches!(pass.kernel, Kernel::Carry | Kernel::Keep));
        let passes: Vec<Pass> = plain
            .map(|pass| Pass { config: Config { front: false, ..pass.config }, ..pass.clone() })
            .collect();
        let mut batches =
            Batches { job, config, passes: &passes, sink, totals: [0; Queue::COUNT], settled: false };
        if let Some((place, count)) = resumable(&passes, attempt) {
            self.tally(attempt, &passes[..place]);
            self.consume(&mut batches, &passes[place], 0..count)?;
        } else {
            for source in passes.iter().filter(|pass| pass.outputs[0].is_some()) {
                if let Some(items) = source.items.clone() {
                    self.consume(&mut batches, source, items)?;
                }
            }
        }
        let totals = batches.totals;
        // Each piece was checked as it ran, so `finish` has no visits to expect.
        let closing = passes.iter().skip_while(|pass| pass.kernel != Kernel::Finish);
        let closing: Vec<Pass> = closing.map(|pass| Pass { detail: 0, ..pass.clone() }).collect();
        let (ledger, times) = self.submit(job, config, &closing, Clear::Counts, batches.sink)?;
        if ledger.summary.status != COMPLETE {
            return Err(Error::DeviceLost);
        }
        // So that a like step fits in one submission.
        for queue in Queue::all().filter(|queue| totals[queue.index()] > 0) {
            // A first-time query's counts vary with its sample, and may have been cut short.
            self.workspace.capacities.grow(queue, totals[queue.index()] << u32::from(config.prune));
        }
        Ok(times)
    }

    fn consume(&mut self, batches: &mut Batches, pass: &Pass, items: Range<u32>) -> Result<()> {
        let known = pass.input.map_or(u32::MAX, |input| self.workspace.capacities.pieces[input.index()]);
        let (mut next, mut size) = (items.start, known);
        while next < items.end && !batches.settled {
            let piece = next..items.end.min(next.saturating_add(size));
            let single = [Pass { items: Some(piece.clone()), ..pass.clone() }];
            let (ledger, _) =
                self.submit(batches.job, batches.config, &single, Clear::Counts, batches.sink)?;
            batches.settled = batches.config.prune && ledger.counters[EARLIEST as usize] == 1f32.to_bits();
            if !batches.settled && ledger.counters[RANGE_VISITED as usize] != piece.len() as u32 {
                return Err(Error::DeviceLost);
            }
            // The later queue first: emptying the earlier one would overwrite it.
            let outputs = pass.outputs.into_iter().rev().flatten();
            let counts: Vec<(Queue, u32)> =
                outputs.map(|queue| (queue, ledger.counters[queue.slot() as usize])).collect();

            let capacities = &mut self.workspace.capacities;
            if counts.iter().any(|&(queue, count)| count > capacities.of(queue)) {
                for &(queue, count) in &counts {
                    if !capacities.grow(queue, count.into()) {
                        let fitting = piece.len() as u64 * u64::from(capacities.of(queue)) / u64::from(count);
                        size = size.min((fitting * 3 / 4).max(1) as u32);
                    }
                }
                self.workspace.resize_queues(&self.engine)?;
                continue;
            }
            self.tally(&ledger, &single);
            let capacities = &mut self.workspace.capacities;
            if piece.len() as u32 == size
                && counts.iter().all(|&(queue, count)| count < capacities.of(queue) / 4)
            {
                size = size.saturating_mul(2);
            }
            if let Some(input) = pass.input {
                capacities.pieces[input.index()] = size;
            }
            for (queue, count) in counts {
                batches.totals[queue.index()] += u64::from(count);
                match batches.passes.iter().find(|pass| count > 0 && pass.input == Some(queue)) {
                    Some(_) if queue == Queue::HITS => self.read_hits(count.into(), batches.sink)?,
                    Some(consumer) => self.consume(batches, consumer, 0..count)?,
                    None => {}
                }
            }
            next = piece.end;
        }
        Ok(())
    }
}
