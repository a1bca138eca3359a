//! From bytes to words, numbers and tags, whatever the format.

pub(crate) mod cursor;
pub(crate) mod scalar;
pub(crate) mod text;
pub(crate) mod xml;
