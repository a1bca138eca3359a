//! From the nodes, cells and fields that a reader finds to a checked mesh.

pub(crate) mod builder;
pub(crate) mod fields;
pub(crate) mod markers;
pub(crate) mod mesh;
pub(crate) mod numbering;
pub(crate) mod request;
