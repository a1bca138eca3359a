//! How a failure or a panic becomes a status and a message.

use std::any::Any;
use std::cell::RefCell;
use std::ffi::{c_char, CString};
use std::panic::{catch_unwind, AssertUnwindSafe};

use wgccd::Error;
use WgccdStatus::*;

/// How a call ended. Later versions may add more, so treat any but `WGCCD_OK` as a failure.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum WgccdStatus {
    /// It did what was asked.
    WGCCD_OK = 0,
    /// An argument is NULL, has the wrong length or an unknown value, or does not fit the scene.
    WGCCD_BAD_ARGUMENT = 1,
    /// The body or element was removed, or never was one.
    WGCCD_STALE_HANDLE = 2,
    /// Another call is using the scene, or this call does not fit whether a batch of edits is open.
    WGCCD_BAD_STATE = 3,
    /// The input, or its answer, is past a limit.
    WGCCD_PAST_LIMIT = 4,
    /// The function given to `wgccd_set_interrupt` ended the call. The scene stays usable.
    WGCCD_INTERRUPTED = 5,
    /// The machine has no adapter that runs compute shaders.
    WGCCD_NO_ADAPTER = 6,
    /// The device cannot be used, or refused a command.
    WGCCD_DEVICE_FAILED = 7,
    /// The device was lost or stopped the work. Make a new engine and new scenes.
    WGCCD_DEVICE_LOST = 8,
    /// The device could not allocate a buffer.
    WGCCD_OUT_OF_MEMORY = 9,
    /// A bug in wgccd or in the driver. A scene that it struck can only be destroyed.
    WGCCD_INTERNAL_ERROR = 10,
}

pub struct Failure {
    status: WgccdStatus,
    message: String,
}

pub type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub fn new(status: WgccdStatus, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn argument(message: impl Into<String>) -> Self {
        Self::new(WGCCD_BAD_ARGUMENT, message)
    }

    fn of_panic(payload: &(dyn Any + Send)) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        let text = text.unwrap_or("no message");
        Self::new(WGCCD_INTERNAL_ERROR, format!("a bug in wgccd or in the driver: {text}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::NoAdapter => WGCCD_NO_ADAPTER,
            Error::Device(_) => WGCCD_DEVICE_FAILED,
            Error::DeviceLost => WGCCD_DEVICE_LOST,
            Error::OutOfMemory => WGCCD_OUT_OF_MEMORY,
            Error::StaleBody | Error::StaleElement => WGCCD_STALE_HANDLE,
            Error::Interrupted => WGCCD_INTERRUPTED,
            // The crate's message names its own way to raise this limit.
            Error::Limit { what, limit } if what.starts_with("results") => {
                let message = format!("past the limit of {limit} results; wgccd_scene_set_budget raises it");
                return Self::new(WGCCD_PAST_LIMIT, message);
            }
            Error::Limit { .. } => WGCCD_PAST_LIMIT,
            _ => WGCCD_BAD_ARGUMENT,
        };
        Self::new(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}

/// Every exported function that can fail or panic runs inside this.
pub fn guarded(work: impl FnOnce() -> Outcome<()>) -> WgccdStatus {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => WGCCD_OK,
        Ok(Err(failure)) => noted(failure),
        Err(payload) => noted(Failure::of_panic(&*payload)),
    }
}

fn noted(Failure { status, message }: Failure) -> WgccdStatus {
    // A destructor in C++ may call after the thread's own variables have gone.
    _ = LAST_ERROR.try_with(|last| last.replace(c_string(&message)));
    status
}

/// Why this thread's last failed call failed, in UTF-8, or "" if none has. The text is for people, and its
/// wording may change. It lasts until the thread's next failure. Do not free it.
#[no_mangle]
pub extern "C" fn wgccd_last_error() -> *const c_char {
    static NONE: c_char = 0;
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(&NONE)
}
