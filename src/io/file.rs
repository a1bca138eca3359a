//! What every reader asks of the file system.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::error::{Error, Result};

/// How much of a file is searched for what it is.
pub(crate) const HEAD_BYTES: usize = 4096;

pub(crate) fn load(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|error| Error::from(error).in_file(path))
}

/// The start of a plain file. A pipe can be read only once, so it gives nothing, as an unreadable file does.
pub(crate) fn head(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if path.is_file() {
        File::open(path).and_then(|file| file.take(HEAD_BYTES as u64).read_to_end(&mut bytes)).ok();
    }
    bytes
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}

pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
