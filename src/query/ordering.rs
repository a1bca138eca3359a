//! Turns hits, which come in no order, into a list by kind and then by vertices.

use std::sync::{LazyLock, Mutex};

use super::contacts::ContactHit;
use crate::interrupt;
use crate::threads::side_by_side;

const PLACE_BITS: u32 = 29;
const KINDS: usize = 5;
/// In a loop this short the cache misses overlap.
const CHUNK: usize = 256;

/// What it takes to make an entry from a hit. Each is the hits that take several times as long as starting a thread.
#[derive(Clone, Copy)]
pub enum Effort {
    Slight = 16_384,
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
pub fn in_order<T: Copy + Send>(
    hits: &[ContactHit],
    effort: Effort,
    make: impl Fn(&ContactHit) -> Option<T> + Sync,
) -> Vec<T> {
    let (keys, threads) = (sorted_keys(hits), effort.threads(hits.len()));
    let extend = |made: &mut Vec<T>, gathered: &mut Vec<ContactHit>, keys: &[u128]| {
        gathered.clear();
        gathered.extend(keys.iter().map(|&key| hits[key as usize & ((1 << PLACE_BITS) - 1)]));
        for hit in gathered.iter() {
            if let Some(entry) = make(hit) {
                made.push(entry);
            }
        }
    };
    // The caller works from the front, straight into the list. Other threads work from the back.
    let chunks = Mutex::new(keys.chunks(CHUNK).enumerate());
    let left = || chunks.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let help = || {
        let (mut made, mut gathered) = (Vec::with_capacity(keys.len() / threads), Vec::new());
        let mut parts = Vec::new();
        for (place, keys) in std::iter::from_fn(|| left().next_back()) {
            let start = made.len();
            extend(&mut made, &mut gathered, keys);
            parts.push((place, start..made.len()));
        }
        (made, parts)
    };
    let (mut made, mut gathered) = (Vec::with_capacity(keys.len()), Vec::new());
    let helped: Vec<_> = std::thread::scope(|scope| {
        let others: Vec<_> =
            (1..threads).flat_map(|_| std::thread::Builder::new().spawn_scoped(scope, help)).collect();
        for (_, keys) in std::iter::from_fn(|| left().next()) {
            extend(&mut made, &mut gathered, keys);
            // Only the caller's thread hears of a stop.
            if interrupt::check_whole().is_err() {
                left().by_ref().for_each(drop);
            }
        }
        let ended = others.into_iter().map(|other| other.join());
        ended.map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    });
    let mut rest: Vec<_> = (helped.iter())
        .flat_map(|(made, parts)| parts.iter().map(|(place, range)| (place, &made[range.clone()])))
        .collect();
    rest.sort_unstable_by_key(|part| part.0);
    rest.into_iter().for_each(|(_, part)| made.extend_from_slice(part));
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
    sort_buckets(&mut keys, 0, &ends, Effort::Slight.threads(hits.len()));
    // Without representatives, each pair of elements that has a pair reports it.
    keys.dedup_by_key(|key| *key >> PLACE_BITS);
    keys
}

/// `keys` are those from place `start` on, and `ends` are the places at which their buckets end.
fn sort_buckets(keys: &mut [u128], start: u32, ends: &[u32], threads: usize) {
    if threads > 1 {
        let (early, late) = ends.split_at(ends.partition_point(|&end| end - start <= keys.len() as u32 / 2));
        let middle = early.last().map_or(start, |&end| end);
        let (first, second) = keys.split_at_mut((middle - start) as usize);
        return side_by_side(
            true,
            || sort_buckets(first, start, early, threads / 2),
            || sort_buckets(second, middle, late, threads / 2),
        );
    }
    let mut from = 0;
    for to in ends.iter().map(|end| (end - start) as usize) {
        keys[from..to].sort_unstable();
        from = to;
    }
}
