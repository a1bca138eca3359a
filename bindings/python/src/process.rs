//! Keeps the driver out of a forked child, and out of the way of the process's exit.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU32, AtomicUsize};
use std::thread::{self, ThreadId};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PySystemExit};
use pyo3::prelude::*;

/// The process that first used a driver, or 0.
static OWNER: AtomicU32 = AtomicU32::new(0);
/// The thread that is shutting the interpreter down.
static CLOSER: OnceLock<ThreadId> = OnceLock::new();
static CALLS: AtomicUsize = AtomicUsize::new(0);

/// A child inherits a driver's state but not its threads, so that any call into it can hang.
#[pyfunction]
pub fn is_forked() -> bool {
    ![0, std::process::id()].contains(&OWNER.load(SeqCst))
}

/// Comes before any use of a driver.
#[pyfunction]
pub fn claim_process() -> PyResult<()> {
    if is_forked() {
        return Err(PyRuntimeError::new_err(
            "this process was forked after wgccd had opened a GPU driver, which does not survive a fork: \
             use multiprocessing.get_context(\"spawn\"), or fork before the first engine or scene is made",
        ));
    }
    OWNER.store(std::process::id(), SeqCst);
    Ok(())
}

/// Ends the calls of all other threads, and waits for them.
#[pyfunction]
pub fn close_process(py: Python<'_>) {
    CLOSER.get_or_init(|| thread::current().id());
    if OWNER.load(SeqCst) == std::process::id() {
        py.detach(|| {
            while CALLS.load(SeqCst) > 0 {
                thread::sleep(Duration::from_millis(1));
            }
        });
    }
}

/// Fails once another thread is shutting down, with the exception that ends a thread quietly.
pub fn check_open() -> PyResult<()> {
    match CLOSER.get() {
        Some(&closer) if closer != thread::current().id() => Err(PySystemExit::new_err(())),
        _ => Ok(()),
    }
}

/// A call under way, which an exit waits for.
pub struct Call(());

impl Call {
    pub fn begin() -> PyResult<Self> {
        CALLS.fetch_add(1, SeqCst);
        let call = Self(());
        check_open().map(|()| call)
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        CALLS.fetch_sub(1, SeqCst);
    }
}

/// Drops what holds a driver's objects. A forked child must leak them.
pub fn release<T>(value: T) {
    if is_forked() {
        std::mem::forget(value);
    } else {
        // A destructor has nobody to raise to, and the panic has been printed.
        let _ = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| drop(value)));
    }
}
