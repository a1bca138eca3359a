//! The parts of the file readers that are outside the API.

pub use crate::io::detect::Format;
use crate::io::finishing::{compare, finish};
pub use crate::io::formats::cache::{Cache, Window};
pub use crate::io::formats::lists::list_from_bytes;
use crate::io::loading::parse;
use crate::io::{Error, Frame, Options};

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
