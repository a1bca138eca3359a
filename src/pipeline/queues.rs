//! The queues between kernels, and how large each may grow.

use super::Pass;
use crate::Budget;
use crate::layout::{ContactRecord, FIRST_QUEUE, HitRecord, MAX_DEPTH};
use crate::topology::{LEAVES, Topology};

/// Work flows from lower queues to higher ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Queue(u32);

impl Queue {
    pub const LEAVES: Self = Self(MAX_DEPTH);
    pub const ELEMENTS: Self = Self(MAX_DEPTH + 1);
    pub const FACES: Self = Self(MAX_DEPTH + 2);
    /// Pairs of elements of which one may hold a vertex of the other.
    pub const NESTED: Self = Self(MAX_DEPTH + 3);
    /// Pairs of faces, each with the number of one test between them.
    pub const TESTS: Self = Self(MAX_DEPTH + 4);
    pub const FEATURES: Self = Self(MAX_DEPTH + 5);
    pub const SIFTED: Self = Self(MAX_DEPTH + 6);
    pub const HITS: Self = Self(MAX_DEPTH + 7);
    pub const COUNT: usize = MAX_DEPTH as usize + 8;

    /// Pairs of nodes at one depth.
    pub fn nodes(depth: u32) -> Self {
        Self(depth)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u32).map(Self)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Its place among the counters.
    pub fn slot(self) -> u32 {
        FIRST_QUEUE + 2 * self.0
    }

    pub fn entry_bytes(self) -> u64 {
        match self {
            Self::HITS => size_of::<HitRecord>() as u64,
            Self::TESTS | Self::FEATURES | Self::SIFTED => 16,
            _ => 8,
        }
    }

    /// Each hit needs its place in the list too, and each pair of leaves its place in the front.
    fn cost(self) -> u64 {
        match self {
            Self::HITS => self.entry_bytes() + size_of::<ContactRecord>() as u64,
            Self::LEAVES => 2 * self.entry_bytes(),
            _ => self.entry_bytes(),
        }
    }

    /// The most that one entry upstream can add, so that batches can always get through.
    fn least(self) -> u32 {
        if self == Self::FACES { 144 } else { 16 }
    }

    /// Enough for a calm scene, and for about `results` results.
    fn estimate(self, topology: &Topology, results: u32) -> u64 {
        let elements = topology.tree.len() as u64;
        let level = |level: u32| topology.tree.levels.get(level).len() as u64;
        let crowding = if topology.cells.has_solids() { 4 } else { 1 };
        let results = u64::from(results);
        match self {
            Self(0) => 1,
            Self::LEAVES => 9 * crowding * level(LEAVES) + 4 * results,
            Self::ELEMENTS => 8 * crowding * elements + 16 * results,
            Self::FACES => 32 * elements + 16 * results,
            Self::NESTED => elements + results,
            // Excluded pairs are close, so those of long lists get this far.
            Self::FEATURES => crowding * elements + 8 * results + 32 * topology.exclusions.long_lists as u64,
            Self::TESTS | Self::SIFTED => crowding * elements + 8 * results,
            Self::HITS => results,
            Self(depth) => {
                let nodes = level(depth) + level(depth - 1);
                (8 * crowding * nodes + results).min(16 * nodes * nodes)
            }
        }
    }
}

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

    pub fn reset(&mut self) {
        (self.entries, self.pieces) = ([0; Queue::COUNT], [u32::MAX; Queue::COUNT]);
    }

    /// The most that the queue may hold, as the others stand.
    pub fn ceiling(&self, queue: Queue) -> u32 {
        // Each keeps a share whatever the others take, or batches would crawl through the last to grow.
        let held = |other: Queue| (u64::from(self.of(other)) * other.cost()).max(self.budget.bytes / 128);
        let others: u64 = Queue::all().filter(|&other| other != queue).map(held).sum();
        let bytes =
            self.budget.bytes.saturating_sub(others).min(self.budget.bytes / 3).min(self.largest_binding);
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
        count <= u64::from(self.of(queue))
    }

    pub fn observe(&mut self, counters: &[u32], elements: usize) {
        for queue in Queue::all().skip(1) {
            self.loads[queue.index()] = counters[queue.slot() as usize] as f32 / elements as f32;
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
    pub fn provide_for(&mut self, passes: &[Pass], topology: &Topology, results: u32) {
        if self.loads[Queue::SIFTED.index()] == 0.0 {
            // Until there was something to sift out, this is what went to the elementary test.
            self.loads[Queue::SIFTED.index()] = self.loads[Queue::FEATURES.index()];
        }
        for queue in
            passes.iter().rev().flat_map(|pass| pass.outputs.into_iter().chain([pass.input])).flatten()
        {
            // Growing ahead of need spares the next step an overflow, also when it adds elements.
            let expected = Self::HEADROOM * self.loads[queue.index()] * topology.tree.len() as f32;
            let wanted = expected.max(queue.estimate(topology, results) as f32);
            self.grow(queue, (self.foresight * wanted).ceil() as u64);
        }
    }
}
