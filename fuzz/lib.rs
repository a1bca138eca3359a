//! The file readers alone. They are included by path, so that fuzzing does not build wgpu.

#[path = "../src/element.rs"]
mod element;
#[path = "../src/io/mod.rs"]
pub mod formats;

pub use element::Element;
