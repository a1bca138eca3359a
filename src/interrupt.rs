//! Lets the caller end a long query early.

use std::cell::Cell;

use crate::{Error, Result};

/// The host settles this many pairs between two looks, so that looking costs nothing.
const STRIDE: u32 = 64;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unwatched,
    /// With the pairs left until the next look.
    Watched(u32),
    Stopped,
}

type ShouldStop = Box<dyn FnMut() -> bool>;

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::Unwatched) };
    static SHOULD_STOP: Cell<Option<ShouldStop>> = const { Cell::new(None) };
}

/// Puts back what was there before, also after a panic.
struct Outer(State, Option<ShouldStop>);

impl Outer {
    fn replace(state: State, should_stop: Option<ShouldStop>) -> Self {
        Self(STATE.replace(state), SHOULD_STOP.replace(should_stop))
    }
}

impl Drop for Outer {
    fn drop(&mut self) {
        STATE.set(self.0);
        SHOULD_STOP.set(self.1.take());
    }
}

/// Runs `work`, and ends its queries from the host with [`Error::Interrupted`] once `should_stop` has
/// returned true. Their scenes stay usable, and no answer is ever partial.
///
/// `should_stop` is called on this thread, and often: before each submission, batch and kernel of a
/// warm-up, and while the host settles pairs. A submission that is under way runs to its end.
///
/// ```no_run
/// # use std::time::{Duration, Instant};
/// # fn ask(scene: &mut wgccd::Scene, step: &wgccd::Step) -> wgccd::Result<wgccd::Contacts> {
/// let deadline = Instant::now() + Duration::from_secs(1);
/// wgccd::interruptible(move || Instant::now() > deadline, || scene.contacts(step))
/// # }
/// ```
pub fn interruptible<T>(should_stop: impl FnMut() -> bool + 'static, work: impl FnOnce() -> T) -> T {
    let _outer = Outer::replace(State::Watched(STRIDE), Some(Box::new(should_stop)));
    work()
}

pub fn is_watched() -> bool {
    STATE.get() != State::Unwatched
}

/// Asks the caller, and fails if the work is to stop.
pub fn check() -> Result<()> {
    if let State::Watched(_) = STATE.get() {
        // The caller's function may run queries of its own.
        let mut own = Outer::replace(State::Unwatched, None);
        let stops = own.1.as_mut().is_some_and(|should_stop| should_stop());
        own.0 = if stops { State::Stopped } else { State::Watched(STRIDE) };
    }
    check_whole()
}

/// For a loop over pairs: `None` tells it to skip this one. [`check_whole`] must follow the loop.
pub fn carry_on() -> Option<()> {
    match STATE.get() {
        State::Unwatched => {}
        State::Watched(left @ 1..) => STATE.set(State::Watched(left - 1)),
        _ => check().ok()?,
    }
    Some(())
}

/// Fails if a pair may have been skipped.
pub fn check_whole() -> Result<()> {
    if STATE.get() == State::Stopped { Err(Error::Interrupted) } else { Ok(()) }
}
