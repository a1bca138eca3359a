//! Reads one frame on its own.

use std::path::Path;

use super::error::Error;
use super::frame::Frame;
use super::options::Options;
use super::sequence::Sequence;

/// Reads one frame from a mesh file, in the format that its contents show or, failing that, its extension names.
/// The path may also be a list or a folder of the parts of one frame.
pub fn read(path: impl AsRef<Path>) -> Result<Frame, Error> {
    read_with(path, &Options::default())
}

/// As [`read`], with options.
pub fn read_with(path: impl AsRef<Path>, options: &Options) -> Result<Frame, Error> {
    Sequence::read_lone(path.as_ref(), options)
}
