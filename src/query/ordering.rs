//! Turns hits, which come in no order, into a list by kind and then by vertices.

use std::sync::{LazyLock, Mutex};

use super::contacts::ContactHit;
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
    // Only the caller hears of a stop, after which its `make` skips through all that is left.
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

#[test]
fn a_long_list_is_whole_and_in_order_even_after_a_stop() {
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
