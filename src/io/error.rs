//! What goes wrong with a file, and where.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// The class of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused.
    Io(io::ErrorKind),
    /// The file holds less than it declares.
    CutOff,
    /// The file breaks the rules of its format.
    Malformed,
    /// The format, version or cell type is not one that is read.
    Unsupported,
    /// A coordinate is NaN or infinite.
    NotFinite,
    /// An element names a vertex that is not there.
    OutOfRange,
    /// The data does not fit in memory or in 32-bit vertex numbers.
    TooLarge,
    /// The request does not fit the files: frames that do not match, or a missing field or frame.
    Mismatch,
}

/// Why a frame or a sequence could not be read. Its message names the file, the line and the cause.
#[derive(Clone, Debug)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) path: Option<PathBuf>,
    pub(crate) line: Option<usize>,
    pub(crate) cause: String,
}

impl ErrorKind {
    pub(crate) fn because(self, cause: impl Into<String>) -> Error {
        Error { kind: self, path: None, line: None, cause: cause.into() }
    }
}

impl Error {
    /// The class of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file or folder at fault, if there is one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line, counted from 1, if the fault is in text.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// Names the file, unless one is named already.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    pub(crate) fn within(mut self, part: impl fmt::Display) -> Self {
        self.cause = format!("{part}: {}", self.cause);
        self
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        ErrorKind::Io(error.kind()).because(error.to_string())
    }
}

impl fmt::Display for Error {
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

impl std::error::Error for Error {}

/// A piece of a file, made short and harmless to a terminal.
pub(crate) fn quote(bytes: impl AsRef<[u8]>) -> String {
    const LONGEST: usize = 40;
    let bytes = bytes.as_ref();
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST)]);
    format!("`{}{}`", start.escape_debug(), if bytes.len() > LONGEST { "..." } else { "" })
}

/// Reserves room, or fails with an error where a plain `reserve` would abort.
pub(crate) fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    values.try_reserve(more).map_err(|_| {
        let mebibytes = more.saturating_mul(size_of::<T>()) >> 20;
        ErrorKind::TooLarge.because(format!("there is not enough memory for {mebibytes} MiB of data"))
    })
}
