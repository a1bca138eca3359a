//! Runs the crate's work without the GIL, open to Ctrl-C, and with panics caught.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::errors::panic_exception;
use crate::process::{Call, check_open, claim_process};

/// Looking for signals takes the GIL, which a busy thread keeps for 5 ms.
const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

pub fn caught<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| Err(panic_exception(payload)))
}

/// For work that uses a driver. What a signal handler raises ends it, and is raised in its place.
pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> PyResult<T> + Send) -> PyResult<T> {
    claim_process()?;
    // Held until the GIL is back, so that the interpreter is still there to give it.
    let _call = Call::begin()?;
    py.detach(|| {
        let raised = Rc::new(Cell::new(None));
        let (note, mut looked) = (raised.clone(), Instant::now());
        let should_stop = move || {
            if looked.elapsed() < BETWEEN_LOOKS {
                return false;
            }
            let outcome = check_open().and_then(|()| Python::attach(|py| py.check_signals()));
            looked = Instant::now();
            outcome.map_err(|error| note.set(Some(error))).is_err()
        };
        let result = caught(|| wgccd::interruptible(should_stop, work));
        raised.take().map_or(result, Err)
    })
}
