//! What the binary, the tests and the benchmarks share. Not part of the library's API.

mod exact_queries;
pub mod oracle;
pub mod queries;
pub mod random;
pub mod readers;
pub mod scenes;
pub mod stage;

pub use crate::mesh::faces;
