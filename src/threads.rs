//! Work for further threads, where there are any.

use std::sync::{Mutex, PoisonError};

/// Runs both, the first on a thread of its own if that is `wanted` and there is one to be had.
pub fn side_by_side<T>(wanted: bool, mut first: impl FnMut() + Send, second: impl FnOnce() -> T) -> T {
    let (spawned, value) = std::thread::scope(|scope| {
        (wanted && std::thread::Builder::new().spawn_scoped(scope, &mut first).is_ok(), second())
    });
    if !spawned {
        first();
    }
    value
}

/// What `append` adds for each of the `parts` in turn, which is about `size` entries in all.
pub fn concatenate<Part: Sync, T: Copy + Send>(
    parts: &[Part],
    size: usize,
    threads: usize,
    append: impl Fn(&Part, &mut Vec<T>) + Sync,
) -> Vec<T> {
    // The caller works from the front, straight into the list. Other threads work from the back.
    let parts = Mutex::new(parts.iter().enumerate());
    let left = || parts.lock().unwrap_or_else(PoisonError::into_inner);
    let help = || {
        let (mut made, mut spans) = (Vec::with_capacity(size / threads), Vec::new());
        for (place, part) in std::iter::from_fn(|| left().next_back()) {
            let start = made.len();
            append(part, &mut made);
            spans.push((place, start..made.len()));
        }
        (made, spans)
    };
    let mut made = Vec::with_capacity(size);
    let helped: Vec<_> = std::thread::scope(|scope| {
        let others: Vec<_> =
            (1..threads).flat_map(|_| std::thread::Builder::new().spawn_scoped(scope, help)).collect();
        std::iter::from_fn(|| left().next()).for_each(|(_, part)| append(part, &mut made));
        let ended = others.into_iter().map(|other| other.join());
        ended.map(|result| result.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    });
    let mut rest: Vec<_> = (helped.iter())
        .flat_map(|(made, spans)| spans.iter().map(|(place, span)| (place, &made[span.clone()])))
        .collect();
    rest.sort_unstable_by_key(|part| part.0);
    rest.into_iter().for_each(|(_, part)| made.extend_from_slice(part));
    made
}
