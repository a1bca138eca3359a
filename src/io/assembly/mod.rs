//! From the nodes and cells that a reader finds to a checked frame.

pub(crate) mod builder;
pub(crate) mod markers;
pub(crate) mod numbering;
