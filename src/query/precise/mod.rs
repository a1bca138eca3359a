//! The elementary test of `shaders/narrow/` in f64, for the pairs that f32 could not clear. The same
//! error bounds hold with the smaller unit.

mod advance;
mod certificate;
mod measure;
mod nearest;
mod polygon;
mod stopping;

pub use advance::settle;
pub use measure::{Measured, measure};
pub use stopping::{drift, separation_kept, stop};
