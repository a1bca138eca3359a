//! The queues that carry work from one kernel to the next.

use crate::layout::{FIRST_QUEUE, FRONT_QUEUE, HIT_QUEUE, HIT_WORDS, MAX_DEPTH, OLD_FRONT_QUEUE};

/// The most bytes that an entry of a list on the GPU has.
pub const LARGEST_ENTRY: usize = 80;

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
    /// The front before a search and after it. They are counted as queues, and lie in the front's own buffer.
    pub const OLD_FRONT: Self = Self(MAX_DEPTH + 7);
    pub const FRONT: Self = Self(MAX_DEPTH + 8);
    /// The pairs of the front that this query must test.
    pub const DUE: Self = Self(MAX_DEPTH + 9);
    pub const HITS: Self = Self(MAX_DEPTH + 10);
    pub const COUNT: usize = MAX_DEPTH as usize + 11;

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

    pub fn is_front(self) -> bool {
        self == Self::OLD_FRONT || self == Self::FRONT
    }

    /// Its place among the counters.
    pub const fn slot(self) -> u32 {
        FIRST_QUEUE + 2 * self.0
    }

    pub fn entry_bytes(self) -> u64 {
        match self {
            Self::HITS => 4 * u64::from(HIT_WORDS),
            _ if self >= Self::TESTS => 16,
            _ => 8,
        }
    }

    /// Each hit needs its place in the list too.
    pub fn cost(self) -> u64 {
        match self {
            Self::HITS => self.entry_bytes() + LARGEST_ENTRY as u64,
            _ => self.entry_bytes(),
        }
    }

    /// The most that one entry upstream can add, so that batches can always get through.
    pub fn least(self) -> u32 {
        if self == Self::FACES { 144 } else { 16 }
    }
}

// Kernels name these three.
const _: () = assert!(
    Queue::OLD_FRONT.slot() == OLD_FRONT_QUEUE
        && Queue::FRONT.slot() == FRONT_QUEUE
        && Queue::HITS.slot() == HIT_QUEUE
);
