//! Continuous collision detection that never misses, for deforming meshes, on any GPU.

mod element;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod tools;

pub use element::Element;
