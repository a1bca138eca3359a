//! The parts of the file readers that are outside the API.

pub use crate::io::detect::Format;
pub use crate::io::formats::cache::{Cache, Window};
pub use crate::io::formats::lists::list_from_bytes;
pub use crate::io::formats::tetgen::companion;
pub use crate::io::reading::{from_bytes, from_bytes_with};
