//! VTK's legacy and XML formats, which share their cell types.

mod arrays;
mod cells;
mod compression;
mod data;
pub(crate) mod legacy;
pub(crate) mod vtu;
