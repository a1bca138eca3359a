//! The file readers alone. They are included by path, so that fuzzing does not build wgpu.

#[path = "../src/element.rs"]
mod element;
#[path = "../src/io/mod.rs"]
pub mod io;
#[path = "../src/testkit/queries.rs"]
pub mod queries;
#[path = "../src/testkit/readers.rs"]
pub mod readers;

pub use element::Element;
