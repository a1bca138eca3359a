//! Finishes a query whose queues overflowed, one pass at a time and depth first. A pass whose
//! output does not fit grows it, or past the budget takes its input in pieces.

use std::ops::Range;

use super::runner::{Outcome, Runner};
use super::workspace::Workspace;
use crate::layout::{Params, RANGE_VISITED};
use crate::pipeline::{Kernel, Ledger, List, Pass, Plan, Queue};
use crate::{Error, Result};

struct Batches<'a> {
    runner: &'a mut Runner,
    workspace: &'a mut Workspace,
    plan: &'a Plan,
    passes: &'a [Pass],
    /// The bytes of the hits so far.
    hits: Vec<u8>,
    /// All that went through each queue.
    totals: [u64; Queue::COUNT],
    /// A first time of 0 has been found, and very many pairs that have it.
    settled: bool,
}

/// Goes on from an attempt at the whole of a plan with no front. Returns the outcome and the bytes of all hits.
pub async fn finish(
    runner: &mut Runner,
    workspace: &mut Workspace,
    plan: &Plan,
    attempt: &Ledger,
) -> Result<(Outcome, Vec<u8>)> {
    // The points and the tree stand from the first attempt, and so does any time that it found.
    let passes: Vec<Pass> = plan.passes.iter().filter(|pass| !pass.is_sample).cloned().collect();
    let (hits, totals) = (Vec::new(), [0; Queue::COUNT]);
    let mut batches = Batches { runner, workspace, plan, passes: &passes, hits, totals, settled: false };
    if let Some((place, count)) = batches.resumable(attempt) {
        attempt.tally(&passes[..place], &mut batches.runner.work);
        batches.consume(&passes[place], 0..count).await?;
    } else {
        for source in passes.iter().filter(|pass| pass.outputs[0].is_some()) {
            if let Some(items) = source.items.clone() {
                batches.consume(source, items).await?;
            }
        }
    }
    batches.close().await
}

impl Batches<'_> {
    /// The first pass that left work undone, and the length of its input, if all that is left to do
    /// starts from that input.
    fn resumable(&self, attempt: &Ledger) -> Option<(usize, u32)> {
        let overflowed = |&queue: &Queue| attempt.written(queue) > self.workspace.capacities.of(queue);
        let unvisited = |queue: Queue| attempt.written(queue) != attempt.visited(queue);
        let fell_short =
            |pass: &Pass| pass.outputs.iter().flatten().any(overflowed) || pass.input.is_some_and(unvisited);
        let place = self.passes.iter().position(fell_short)?;
        let fills =
            |queue: Queue| self.passes.iter().filter(|pass| pass.outputs.contains(&Some(queue))).count();
        let forks = Queue::all().any(|queue| queue > Queue::LEAVES && fills(queue) > 1);
        let pass = &self.passes[place];
        let input = pass.input.filter(|&input| input >= Queue::LEAVES && pass.items.is_none() && !forks);
        input.filter(|input| !overflowed(input)).map(|input| (place, attempt.written(input)))
    }

    async fn consume(&mut self, pass: &Pass, items: Range<u32>) -> Result<()> {
        let known = pass.input.map_or(u32::MAX, |input| self.workspace.capacities.pieces[input.index()]);
        let (mut next, mut size) = (items.start, known);
        while next < items.end && !self.settled {
            let piece = next..items.end.min(next.saturating_add(size));
            let single = [Pass { items: Some(piece.clone()), ..pass.clone() }];
            let ledger = self.runner.resume(self.workspace, self.plan, &single).await?.ledger;
            if ledger.counter(RANGE_VISITED) != piece.len() as u32 {
                return Err(Error::DeviceLost);
            }
            // The later queue first: emptying the earlier one would overwrite it.
            let outputs = pass.outputs.into_iter().rev().flatten();
            let counts: Vec<(Queue, u32)> = outputs.map(|queue| (queue, ledger.written(queue))).collect();

            let capacities = &mut self.workspace.capacities;
            if counts.iter().any(|&(queue, count)| count > capacities.of(queue)) {
                for &(queue, count) in &counts {
                    if !capacities.grow(queue, count.into()) {
                        let fitting = piece.len() as u64 * u64::from(capacities.of(queue)) / u64::from(count);
                        size = size.min((fitting * 3 / 4).max(1) as u32);
                    }
                }
                let fits = counts.iter().all(|&(queue, count)| count <= capacities.of(queue));
                self.workspace.resize_queues()?;
                if !fits && pass.kernel == Kernel::DescendTop {
                    let plan = self.plan;
                    return Box::pin(self.consume(&plan.top_by_level[0], 0..1)).await;
                }
                continue;
            }
            ledger.tally(&single, &mut self.runner.work);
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
                self.totals[queue.index()] += u64::from(count);
                self.empty(queue, count).await?;
            }
            next = piece.end;
        }
        Ok(())
    }

    /// Hands the first `count` entries of a queue to the pass that takes them, or hits to the host.
    async fn empty(&mut self, queue: Queue, count: u32) -> Result<()> {
        match self.passes.iter().chain(&self.plan.top_by_level).find(|pass| pass.input == Some(queue)) {
            _ if count == 0 => Ok(()),
            Some(consumer) => Box::pin(self.consume(consumer, 0..count)).await,
            None if queue != Queue::HITS => Err(Error::DeviceLost),
            None => {
                let listed = self.hits.len() as u64 / queue.entry_bytes();
                let keep = |hits: &[u8]| self.hits.extend_from_slice(hits);
                self.runner.read_hits(self.workspace, self.plan, listed, count.into(), keep).await?;
                if let List::Earliest { condense } = self.plan.job.traits.list {
                    self.settled =
                        condense(&mut self.hits) && self.totals[queue.index()] > self.runner.most_ties;
                }
                Ok(())
            }
        }
    }

    async fn close(self) -> Result<(Outcome, Vec<u8>)> {
        // Each piece was checked as it ran, so there are no visits left to expect.
        let closing = self.passes.iter().skip_while(|pass| pass.kernel != Kernel::PublishSummary);
        let closing: Vec<Pass> = closing
            .map(|pass| Pass { own: Params { expected_visits: 0, ..pass.own }, ..pass.clone() })
            .collect();
        let outcome = self.runner.resume(self.workspace, self.plan, &closing).await?;
        if !outcome.ledger.is_complete() {
            return Err(Error::DeviceLost);
        }
        // So that a like step fits in one submission.
        for queue in Queue::all().filter(|queue| self.totals[queue.index()] > 0) {
            // A first-time query's counts vary with its sample, and may have been cut short.
            self.workspace
                .capacities
                .grow(queue, self.totals[queue.index()] << u32::from(self.plan.config.prune));
        }
        if self.plan.job.traits.has_list() {
            self.runner.expect_results(self.totals[Queue::HITS.index()]);
        }
        Ok((outcome, self.hits))
    }
}
