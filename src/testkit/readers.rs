//! The parts of the file readers that are outside the API.

pub use crate::io::detect::Format;
pub use crate::io::formats::tetgen::companion;
pub use crate::io::reading::from_bytes;
pub use crate::io::sequence::pvd::pvd_from_bytes;
