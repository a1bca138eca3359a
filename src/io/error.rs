//! What goes wrong with a file, and where.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

pub(super) type Result<T> = std::result::Result<T, FormatError>;

/// The class of a [`FormatError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// The operating system refused.
    Io(io::ErrorKind),
    /// The file holds less than it declares.
    CutOff,
    /// The file breaks the rules of its format.
    Malformed,
    /// The format, version or cell type is not one that we read.
    Unsupported,
    /// A coordinate is NaN or infinite.
    NotFinite,
    /// An element names a vertex that is not there.
    OutOfRange,
    /// The data does not fit in memory or in 32-bit vertex numbers.
    TooLarge,
    /// The request does not fit the files: frames that do not match, a missing field, an output over an input.
    Mismatch,
}

/// A file that could not be read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError {
    /// The class of fault.
    pub kind: ErrorKind,
    /// The file, unless the bytes came from memory.
    pub path: Option<PathBuf>,
    /// The line, counted from 1, if the fault is in text.
    pub line: Option<usize>,
    /// The cause, for a person.
    pub cause: String,
}

impl ErrorKind {
    pub(super) fn because(self, cause: impl Into<String>) -> FormatError {
        FormatError { kind: self, path: None, line: None, cause: cause.into() }
    }
}

impl FormatError {
    /// Names the file, unless one is named already.
    pub fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(super) fn within(mut self, part: impl fmt::Display) -> Self {
        self.cause = format!("{part}: {}", self.cause);
        self
    }
}

impl From<io::Error> for FormatError {
    fn from(error: io::Error) -> Self {
        ErrorKind::Io(error.kind()).because(error.to_string())
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.line) {
            (Some(path), Some(line)) => write!(out, "{}, line {line}: ", path.display())?,
            (Some(path), None) => write!(out, "{}: ", path.display())?,
            (None, Some(line)) => write!(out, "line {line}: ")?,
            (None, None) => {}
        }
        out.write_str(&self.cause)
    }
}

impl std::error::Error for FormatError {}

/// A piece of a file, made short and harmless to a terminal.
pub(super) fn quote(bytes: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 40;
    let bytes = bytes.as_ref();
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST)]);
    format!("`{}{}`", start.escape_debug(), if bytes.len() > LONGEST { "..." } else { "" })
}

/// Reserves room, or fails with an error where a plain `reserve` would abort.
pub(super) fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    values.try_reserve(more).map_err(|_| {
        let mebibytes = more.saturating_mul(size_of::<T>()) >> 20;
        ErrorKind::TooLarge.because(format!("there is not enough memory for {mebibytes} MiB of data"))
    })
}
