//! Cuts a query's passes into submissions that end within a watchdog's patience.

use std::ops::Range;

use super::kernel::Kernel;
use super::pass::Pass;
use crate::layout::ITERATIONS;

/// The most work in a submission of several passes: as many items as the longest queue has.
pub const MOST_LOAD: u64 = 1 << 24;
/// The elementary test iterates, so each of its pairs counts as this many items.
const ELEMENTARY_WEIGHT: u64 = 4;

/// The most work that a pass can have. The `capacity` of its input follows the last query's count,
/// and unlike that count it bounds this query's too.
pub fn load(pass: &Pass, capacity: u32) -> u64 {
    let items = pass.items.as_ref().map_or(capacity, |items| items.len() as u32).div_ceil(pass.own.thinning);
    u64::from(items) * if pass.own.tally == ITERATIONS { ELEMENTARY_WEIGHT } else { 1 }
}

/// Runs of passes with at most `most` work each. A pass with more runs alone.
pub fn submissions(loads: impl Iterator<Item = (Kernel, u64)>, most: u64) -> Vec<Range<usize>> {
    let (mut runs, mut total, mut is_closing) = (Vec::<Range<usize>>::new(), 0, false);
    for (place, (kernel, load)) in loads.enumerate() {
        total += load;
        match runs.last_mut() {
            // Nothing checks the passes after the summary, so they stand or fall with it.
            Some(run) if total <= most || is_closing => run.end += 1,
            _ => {
                runs.push(place..place + 1);
                total = load;
            }
        }
        is_closing |= kernel == Kernel::PublishSummary;
    }
    runs
}

#[test]
fn submissions_are_as_full_as_the_bound_allows() {
    let searching = [4, 6, 1, 30, 2].map(|load| (Kernel::CullFaces, load));
    let closing = [(Kernel::PublishSummary, 1), (Kernel::PublishTimes, 9)];
    assert_eq!(submissions(searching.into_iter().chain(closing), 10), [0..2, 2..3, 3..4, 4..7]);
}
