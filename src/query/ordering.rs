//! Turns hits, which come in no order, into a list by kind and then by vertices.

use std::ops::Range;
use std::sync::LazyLock;

use crate::layout::{INDEX_BITS, INDEX_MASK};
use crate::threads::concatenate;

/// In a loop this short the cache misses overlap.
const CHUNK: u32 = 256;
/// Up to this many keys are ranked by comparing every two, which has no branch to guess.
const FEW: usize = 32;

/// A hit with a place in a list.
pub trait Ordered: Copy + Sync {
    /// Its kind, above its first vertex.
    fn lead(&self) -> u32;
    /// Orders the hits of one kind, by their first vertex before all else. Of equal ones, one is listed.
    fn key(&self) -> u128;
}

/// What it takes to make an entry from a hit. Each is the hits that take several times as long as starting a thread.
#[derive(Clone, Copy)]
pub enum Effort {
    Slight = 8192,
    Much = 2048,
}

impl Effort {
    fn threads(self, hits: usize) -> usize {
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        (hits / self as usize).clamp(1, *CORES)
    }
}

/// What `make` gives for each pair.
pub fn in_order<Hit: Ordered, T: Copy + Send>(
    hits: &[Hit],
    effort: Effort,
    make: impl Fn(&Hit) -> Option<T> + Sync,
) -> Vec<T> {
    in_chunks(hits, effort, |chunk, made| {
        for hit in chunk {
            if let Some(entry) = make(hit) {
                made.push(entry);
            }
        }
    })
}

/// What `append` adds for the pairs, which it is given in order, some hundreds at a time.
pub fn in_chunks<Hit: Ordered, T: Copy + Send>(
    hits: &[Hit],
    effort: Effort,
    append: impl Fn(&[&Hit], &mut Vec<T>) + Sync,
) -> Vec<T> {
    let Buckets { places, ends, chunks } = Buckets::of(hits);
    // Only the caller's thread hears of a stop, after which its `append` skips through all that is left.
    concatenate(&chunks, hits.len(), effort.threads(hits.len()), |buckets, made| {
        let (start, end) = (ends[buckets.start] as usize, ends[buckets.end] as usize);
        let gathered: Vec<Hit> = places[start..end].iter().map(|&place| hits[place as usize]).collect();
        let keys: Vec<u128> = gathered.iter().map(Hit::key).collect();
        let mut order = vec![None; keys.len()];
        for bucket in ends[buckets.start..=buckets.end].windows(2) {
            let own = bucket[0] as usize - start..bucket[1] as usize - start;
            rank(&keys[own.clone()], &gathered[own.clone()], &mut order[own]);
        }
        append(&order.into_iter().flatten().collect::<Vec<_>>(), made);
    })
}

/// Writes the hits to `order` by their keys. Each repeat leaves an entry of it as it was.
#[inline]
fn rank<'a, Hit>(keys: &[u128], hits: &'a [Hit], order: &mut [Option<&'a Hit>]) {
    if keys.len() <= FEW {
        for (key, hit) in keys.iter().zip(hits) {
            order[keys.iter().filter(|&other| other < key).count()] = Some(hit);
        }
    } else {
        let mut sorted: Vec<_> = keys.iter().copied().zip(hits).collect();
        sorted.sort_unstable_by_key(|entry| entry.0);
        sorted.dedup_by_key(|entry| entry.0);
        order.iter_mut().zip(sorted).for_each(|(entry, (_, hit))| *entry = Some(hit));
    }
}

/// The hits by their leads, a few in each bucket however many vertices there are.
struct Buckets {
    places: Vec<u32>,
    /// 0, and then where in `places` each bucket ends that is not empty.
    ends: Vec<u32>,
    /// Runs of buckets with about [`CHUNK`] hits.
    chunks: Vec<Range<usize>>,
}

impl Buckets {
    fn of(hits: &[impl Ordered]) -> Self {
        let mut buckets: Vec<u32> = hits.iter().map(Ordered::lead).collect();
        let used = buckets.iter().fold(0, |all, lead| all | lead);
        let shift = ((used & INDEX_MASK) / (hits.len() as u32 + 1) + 1).next_power_of_two().ilog2();
        let span = ((used & INDEX_MASK) >> shift) + 1;
        let mut starts = vec![0u32; (((used >> INDEX_BITS) + 1) * span) as usize];
        for lead in &mut buckets {
            *lead = (*lead >> INDEX_BITS) * span + ((*lead & INDEX_MASK) >> shift);
            starts[*lead as usize] += 1;
        }
        let (mut ends, mut filled, mut total) = (vec![0; starts.len().min(hits.len()) + 2], 0, 0);
        for start in &mut starts {
            let count = std::mem::replace(start, total);
            total += count;
            ends[filled + 1] = total;
            filled += usize::from(count > 0);
        }
        ends.truncate(filled + 1);
        let mut places = vec![0; hits.len()];
        for (&bucket, place) in buckets.iter().zip(0..) {
            places[starts[bucket as usize] as usize] = place;
            starts[bucket as usize] += 1;
        }
        let after =
            |first: usize| first + ends[first..filled].partition_point(|&end| end < ends[first] + CHUNK);
        let runs = std::iter::successors(Some(0..after(0)), |run| Some(run.end..after(run.end)));
        let chunks = runs.take_while(|run| !run.is_empty()).collect();
        Self { places, ends, chunks }
    }
}

#[test]
fn a_long_list_is_whole_and_in_order_even_after_a_stop() {
    use super::contacts::ContactHit;
    use crate::layout::KIND_SHIFT;
    let hit = |number: u32| {
        let mixed = (number % 70_001).wrapping_mul(2_654_435_761);
        // Every third is at one vertex, and the last 9,999 are repeats.
        let first = if mixed.is_multiple_of(3) { 7 } else { mixed % 5000 };
        let vertices = [first | (mixed >> 31) << KIND_SHIFT, mixed >> 20, mixed >> 8, mixed % 11];
        ContactHit { vertices, ..ContactHit::default() }
    };
    let hits: Vec<_> = (0..80_000).map(hit).collect();
    let expected: std::collections::BTreeSet<_> = hits.iter().map(ContactHit::key).collect();
    for effort in [Effort::Slight, Effort::Much] {
        let after_a_stop = || {
            assert!(crate::interrupt::check().is_err());
            in_order(&hits, effort, |hit| Some(hit.key()))
        };
        assert!(crate::interruptible(|| true, after_a_stop).iter().eq(&expected));
    }
}
