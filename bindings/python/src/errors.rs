//! The exception for each of the crate's errors.

use std::any::Any;

use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyValueError};
use pyo3::{PyErr, import_exception};
use wgccd::Error;
use wgccd::io::{self, ErrorKind};

import_exception!(wgccd._errors, DeviceError);
import_exception!(wgccd._errors, DeviceLostError);
import_exception!(wgccd._errors, FormatError);
import_exception!(wgccd._errors, InternalError);
import_exception!(wgccd._errors, LimitError);
import_exception!(wgccd._errors, NoAdapterError);
import_exception!(wgccd._errors, StaleHandleError);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::NoAdapter => NoAdapterError::new_err(message),
        Error::Device(_) => DeviceError::new_err(message),
        Error::DeviceLost => DeviceLostError::new_err(message),
        Error::OutOfMemory => PyMemoryError::new_err(message),
        Error::StaleBody | Error::StaleElement => StaleHandleError::new_err(message),
        // The crate's message names its own way to raise this limit.
        Error::Limit { what, limit } if what.starts_with("results") => LimitError::new_err(format!(
            "past the limit of {limit} results; scene.set_budget(results=...) raises it"
        )),
        Error::Limit { .. } => LimitError::new_err(message),
        Error::Interrupted => PyKeyboardInterrupt::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn file_exception(error: io::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io(kind) => std::io::Error::new(kind, error.to_string()).into(),
        ErrorKind::TooLarge => LimitError::new_err(error.to_string()),
        _ => FormatError::new_err(error.to_string()),
    }
}

pub fn panic_exception(payload: Box<dyn Any + Send>) -> PyErr {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
    InternalError::new_err(format!("a bug in wgccd or in the driver: {}", text.unwrap_or("no message")))
}
