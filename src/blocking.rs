//! Makes a blocking call of an `async` one, so that both are the same code.

use std::cell::Cell;
use std::task::{Context, Poll, Waker};

use crate::{Error, Result};

/// A browser answers only once the caller has returned to its event loop.
pub const IN_BROWSER: bool = cfg!(target_family = "wasm");

thread_local! {
    static IS_BLOCKING: Cell<bool> = const { Cell::new(false) };
}

/// Puts back what was there before, also after a panic.
struct Outer(bool);

impl Drop for Outer {
    fn drop(&mut self) {
        IS_BLOCKING.set(self.0);
    }
}

/// Runs `work` to its end, with each wait for the device made on this thread.
/// In a browser, work that has to wait is dropped.
pub fn block<T>(work: impl Future<Output = Result<T>>) -> Result<T> {
    if IN_BROWSER {
        return match std::pin::pin!(work).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => result,
            Poll::Pending => Err(Error::CannotBlock),
        };
    }
    let _outer = Outer(IS_BLOCKING.replace(true));
    pollster::block_on(work)
}

/// Whether the caller is inside [`block`], and can wait there.
pub fn is_blocking() -> bool {
    IS_BLOCKING.get()
}
