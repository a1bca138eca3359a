//! Turns hits, which come in no order, into a list by kind and then by vertices.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::contacts::ContactHit;
use crate::interrupt;

const PLACE_BITS: u32 = 29;
const KINDS: usize = 5;
/// In a loop this short the cache misses overlap.
const CHUNK: usize = 256;
/// Settling this many pairs takes several times as long as starting a thread.
const WORTH_A_THREAD: usize = 2048;

/// What it takes to make an entry from a hit.
#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    /// Less than to copy the entry from another thread.
    Slight,
    Much,
}

/// What `make` gives for each pair.
pub fn in_order<T: Send>(
    hits: &[ContactHit],
    effort: Effort,
    make: impl Fn(&ContactHit) -> Option<T> + Sync,
) -> Vec<T> {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
    let keys = sorted_keys(hits);
    let extend = |made: &mut Vec<T>, keys: &[u128]| {
        let gathered: Vec<_> = keys.iter().map(|&key| hits[key as usize & ((1 << PLACE_BITS) - 1)]).collect();
        made.extend(gathered.iter().filter_map(&make));
    };
    let mut made = Vec::with_capacity(keys.len());
    let threads = if effort == Effort::Much { (keys.len() / WORTH_A_THREAD).min(*CORES) } else { 1 };
    if threads < 2 {
        keys.chunks(CHUNK).for_each(|keys| extend(&mut made, keys));
        return made;
    }
    let (chunks, next): (Vec<_>, _) = (keys.chunks(CHUNK).collect(), AtomicUsize::new(0));
    let take_turns = || {
        let mut parts = Vec::new();
        loop {
            let place = next.fetch_add(1, Ordering::Relaxed);
            let Some(keys) = chunks.get(place) else { return parts };
            let mut part = Vec::with_capacity(CHUNK);
            extend(&mut part, keys);
            parts.push((place, part));
            // Only the caller's thread hears of a stop.
            if interrupt::check_whole().is_err() {
                next.store(chunks.len(), Ordering::Relaxed);
            }
        }
    };
    let mut parts = std::thread::scope(|scope| {
        let others: Vec<_> =
            (1..threads).flat_map(|_| std::thread::Builder::new().spawn_scoped(scope, take_turns)).collect();
        let mut parts = take_turns();
        for other in others {
            parts.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        parts
    });
    parts.sort_unstable_by_key(|part| part.0);
    parts.into_iter().for_each(|(_, mut part)| made.append(&mut part));
    made
}

/// The key of each pair once, over the place of a hit that has it. Sorting those and gathering once is
/// several times as fast as moving whole contacts.
fn sorted_keys(hits: &[ContactHit]) -> Vec<u128> {
    // Buckets by kind and first vertex hold a few hits each, however many vertices there are.
    let last = hits.iter().map(|hit| hit.lead()[1]).max().unwrap_or(0);
    let shift = (last / (hits.len() / 4 + 1) + 1).next_power_of_two().ilog2();
    let span = (last >> shift) + 1;
    let bucket = |[kind, vertex]: [usize; 2]| kind * span + (vertex >> shift);
    let mut ends = vec![0u32; KINDS * span];
    hits.iter().for_each(|hit| ends[bucket(hit.lead())] += 1);
    ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    let mut keys = vec![0; hits.len()];
    for (hit, place) in hits.iter().zip(0..) {
        let end = &mut ends[bucket(hit.lead())];
        keys[*end as usize] = hit.key() << PLACE_BITS | place;
        *end += 1;
    }
    let mut start = 0;
    for end in ends {
        keys[start..end as usize].sort_unstable();
        start = end as usize;
    }
    // Without representatives, each pair of elements that has a pair reports it.
    keys.dedup_by_key(|key| *key >> PLACE_BITS);
    keys
}
