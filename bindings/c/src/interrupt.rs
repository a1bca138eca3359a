//! Lets C end a long call early.

use std::cell::Cell;
use std::ffi::c_void;
use std::rc::Rc;

use crate::status::Outcome;

/// Returns true to end the call. It must not throw or jump out.
pub type WgccdShouldStop = Option<unsafe extern "C" fn(context: *mut c_void) -> bool>;

thread_local! {
    static HOOK: Cell<(WgccdShouldStop, *mut c_void)> = const { Cell::new((None, std::ptr::null_mut())) };
    /// The caller's function may run queries of its own, which must not call it again.
    static IS_ASKING: Cell<bool> = const { Cell::new(false) };
}

/// From now on, this thread's queries, warm-ups and self-tests end with `WGCCD_INTERRUPTED` once
/// `should_stop(context)` has returned true. NULL undoes it. `context` must last until then.
///
/// It is called on this thread, and often. To stop from another thread, let it read an atomic flag.
/// Work that is already on the device runs to its end. No answer is ever partial.
#[no_mangle]
pub unsafe extern "C" fn wgccd_set_interrupt(should_stop: WgccdShouldStop, context: *mut c_void) {
    HOOK.set((should_stop, context));
}

pub fn watched<T>(work: impl FnOnce() -> Outcome<T>) -> Outcome<T> {
    if HOOK.get().0.is_none() || IS_ASKING.get() {
        return work();
    }
    let has_stopped = Rc::new(Cell::new(false));
    let note = has_stopped.clone();
    let should_stop = move || {
        let (hook, context) = HOOK.get();
        IS_ASKING.set(true);
        // SAFETY: the caller of `wgccd_set_interrupt` vouched for both.
        note.set(hook.is_some_and(|hook| unsafe { hook(context) }));
        IS_ASKING.set(false);
        note.get()
    };
    let value = wgccd::interruptible(should_stop, work)?;
    // A self-test would report its interruption as a failed part.
    if has_stopped.get() {
        return Err(wgccd::Error::Interrupted.into());
    }
    Ok(value)
}
