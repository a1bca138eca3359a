//! Work for a second thread, where there is one.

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
