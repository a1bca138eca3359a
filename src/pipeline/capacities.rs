//! How large each queue is, and how large it may grow.

use super::job::Job;
use super::ledger::Ledger;
use super::pass::Pass;
use super::queue::Queue;
use crate::Budget;
use crate::bvh::LEAVES;
use crate::topology::Topology;

/// The room to add to a new buffer: one `part` of it, or as much again while that is little. New
/// memory takes long to clear, and a small scene can double in one fracture.
pub fn spare_bytes(bytes: u64, part: u64) -> u64 {
    (bytes / part).max(bytes.min(2 << 20))
}

/// The entries in each queue; 0 for one that has not been needed.
pub struct Capacities {
    entries: [u32; Queue::COUNT],
    /// What the last query put in each queue, for each element.
    loads: [f32; Queue::COUNT],
    /// How much of each queue its consumer last took at once without overflowing another.
    pub pieces: [u32; Queue::COUNT],
    /// How much larger than now the scene may be at its next query.
    pub foresight: f32,
    /// The elements at the last two queries.
    recent_sizes: [usize; 2],
    pub budget: Budget,
    pub cap: Option<u32>,
    largest_binding: u64,
}

impl Capacities {
    /// Few enough for one dispatch to end well within a watchdog's patience, and for no counter to wrap.
    const MOST: u64 = 1 << 24;
    /// Few enough for an indirect dispatch over the list.
    const MOST_HITS: u64 = 65_535 * 64;

    const HEADROOM: f32 = 1.3;
    /// A solver's steps differ more from one to the next.
    const SOLVER_HEADROOM: f32 = 2.0;

    pub fn new(largest_binding: u64) -> Self {
        Self {
            entries: [0; Queue::COUNT],
            loads: [0.0; Queue::COUNT],
            pieces: [u32::MAX; Queue::COUNT],
            foresight: 1.0,
            recent_sizes: [0; 2],
            budget: Budget::default(),
            cap: None,
            largest_binding,
        }
    }

    pub fn of(&self, queue: Queue) -> u32 {
        self.entries[queue.index()]
    }

    /// What the last query put in the queue, or failing that its capacity.
    pub fn likely(&self, queue: Queue) -> u32 {
        let last = (self.loads[queue.index()] * self.recent_sizes[1] as f32) as u32;
        if last > 0 { last } else { self.of(queue) }
    }

    pub fn reset(&mut self) {
        (self.entries, self.pieces) = ([0; Queue::COUNT], [u32::MAX; Queue::COUNT]);
    }

    /// The most that the queue may hold, as the others stand.
    pub fn ceiling(&self, queue: Queue) -> u32 {
        // Each keeps a share whatever the others take, or batches would crawl through the last to grow.
        let held = |other: Queue| (u64::from(self.of(other)) * other.cost()).max(self.budget.bytes / 128);
        let others: u64 = Queue::all().filter(|&other| other != queue).map(held).sum();
        // The two halves of the front share a buffer.
        let binding = self.largest_binding / if queue.is_front() { 2 } else { 1 };
        let bytes = self.budget.bytes.saturating_sub(others).min(self.budget.bytes / 3).min(binding);
        let most = if queue == Queue::HITS { Self::MOST_HITS } else { Self::MOST };
        let entries = (bytes / queue.cost()).min(most) as u32;
        entries.min(self.cap.unwrap_or(u32::MAX)).max(queue.least()).max(self.of(queue))
    }

    /// Makes room for `count` entries and some to spare, as far as allowed. Returns whether they fit.
    pub fn grow(&mut self, queue: Queue, count: u64) -> bool {
        if count > u64::from(self.of(queue)) || self.of(queue) == 0 {
            let spare = spare_bytes(count * queue.entry_bytes(), 4) / queue.entry_bytes();
            // A small budget has no room to double in.
            let spare = spare.min((count / 4).max(self.budget.bytes / 128 / queue.cost()));
            self.entries[queue.index()] = (count + spare + 1024).min(self.ceiling(queue).into()) as u32;
        }
        if queue.is_front() {
            // Each half of the front's buffer serves as either.
            let room = self.of(queue);
            self.entries[Queue::OLD_FRONT.index()..=Queue::FRONT.index()].fill(room);
        }
        count <= u64::from(self.of(queue))
    }

    /// Makes room for what overflowed in a run, and for what that probably hid. Returns how many hits
    /// to expect, or `None` if some queue cannot hold what it was given.
    pub fn make_room(&mut self, ledger: &Ledger) -> Option<u64> {
        let (mut hidden, mut fits, mut wanted) = (1.0, true, 0);
        for queue in Queue::all() {
            let [count, visited] = [ledger.written(queue), ledger.visited(queue)].map(f64::from);
            wanted = (count * hidden * if count > visited { 1.5 } else { 1.0 }) as u64;
            if count > 0.0 {
                self.grow(queue, wanted);
                fits &= count <= f64::from(self.of(queue));
                hidden = (hidden * count / visited.max(1.0)).min(64.0);
            }
        }
        fits.then_some(wanted)
    }

    pub fn observe(&mut self, ledger: &Ledger, elements: usize) {
        for queue in Queue::all().skip(1) {
            self.loads[queue.index()] = ledger.written(queue) as f32 / elements as f32;
        }
    }

    /// A scene that has just grown may do so again. Making room one query later keeps that out of
    /// the steps that have edits to pay for. A recording that repeats must create nothing, though.
    pub fn foresee(&mut self, elements: usize, resident: bool) {
        let [before, last] = self.recent_sizes;
        self.recent_sizes = [last, elements];
        let grew = !resident && before > 0 && last > before && elements == last;
        self.foresight = if grew { (last as f32 / before as f32).min(2.0) } else { 1.0 };
    }

    /// Gives each queue of these passes a size to start from.
    pub fn provide_for<'a>(
        &mut self,
        passes: impl DoubleEndedIterator<Item = &'a Pass>,
        topology: &Topology,
        job: &Job,
    ) {
        let (results, headroom) =
            (job.capacity, if job.is_solving() { Self::SOLVER_HEADROOM } else { Self::HEADROOM });
        if self.loads[Queue::SIFTED.index()] == 0.0 {
            // Until there was something to sift out, this is what went to the elementary test.
            self.loads[Queue::SIFTED.index()] = self.loads[Queue::FEATURES.index()];
        }
        if job.is_solving() {
            // Its last query may have needed no search. One finds about two pairs for each that the front keeps.
            let found = 2.0 * self.loads[Queue::FRONT.index()];
            self.loads[Queue::FEATURES.index()] = self.loads[Queue::FEATURES.index()].max(found);
        }
        for queue in passes.rev().flat_map(|pass| pass.outputs.into_iter().chain([pass.input])).flatten() {
            // A larger front would start empty.
            if queue.is_front() && self.of(queue) > 0 && job.front.is_some_and(|front| front.skips_search) {
                continue;
            }
            // Growing ahead of need spares the next step an overflow, also when it adds elements.
            let expected = headroom * self.loads[queue.index()] * topology.tree.len() as f32;
            let wanted = expected.max(estimate(queue, topology, results) as f32);
            self.grow(queue, (self.foresight * wanted).ceil() as u64);
        }
    }
}

/// Enough for a calm scene, and for about `results` results.
fn estimate(queue: Queue, topology: &Topology, results: u32) -> u64 {
    let elements = topology.tree.len() as u64;
    let level = |level: u32| topology.tree.levels.get(level).len() as u64;
    let crowding = if topology.cells.has_solids() { 4 } else { 1 };
    let results = u64::from(results);
    match queue {
        _ if queue == Queue::nodes(0) => 1,
        Queue::LEAVES => 9 * crowding * level(LEAVES) + 4 * results,
        Queue::ELEMENTS => 8 * crowding * elements + 16 * results,
        Queue::FACES => 32 * elements + 16 * results,
        Queue::NESTED => elements + results,
        // Excluded pairs are close, so those of long lists get this far.
        Queue::FEATURES => crowding * elements + 8 * results + 32 * topology.exclusions.long_lists as u64,
        Queue::TESTS | Queue::SIFTED => crowding * elements + 8 * results,
        Queue::OLD_FRONT | Queue::FRONT | Queue::DUE => 2 * crowding * elements + 8 * results,
        Queue::HITS => results,
        _ => {
            let depth = queue.index() as u32;
            let nodes = level(depth) + level(depth - 1);
            (8 * crowding * nodes + results).min(16 * nodes * nodes)
        }
    }
}

#[test]
fn no_queue_is_starved_by_those_that_grew_first() {
    let mut capacities = Capacities::new(u64::MAX);
    for queue in Queue::all() {
        capacities.grow(queue, u32::MAX.into());
    }
    let bytes = |queue: Queue| u64::from(capacities.of(queue)) * queue.entry_bytes();
    assert!(Queue::all().all(|queue| capacities.of(queue) > 30_000));
    assert!(Queue::all().map(bytes).sum::<u64>() <= capacities.budget.bytes);
}
