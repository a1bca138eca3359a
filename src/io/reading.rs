//! Reads one frame on its own.

use std::path::Path;

use super::detect::Format;
use super::error::Error;
use super::finishing::{compare, finish};
use super::frame::Frame;
use super::loading::parse;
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

/// Reads a frame from memory.
pub fn from_bytes(bytes: &[u8], format: Format) -> Result<Frame, Error> {
    from_bytes_with(bytes, format, &Options::default(), None)
}

/// Reads a frame from memory, as the one after `earlier`.
pub fn from_bytes_with(
    bytes: &[u8],
    format: Format,
    options: &Options,
    earlier: Option<&Frame>,
) -> Result<Frame, Error> {
    let mesh = parse(bytes, format, options.request())?;
    let mut frame = finish(mesh, options, earlier.map(|earlier| &*earlier.precedent), |_| Vec::new())?;
    if let Some(earlier) = earlier {
        compare(earlier, &mut frame, options);
    }
    Ok(frame)
}
