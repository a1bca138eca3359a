//! The elementary test of `shaders/narrow/` in f64, for the pairs that f32 could not clear. The same
//! error bounds hold with the smaller unit.

mod advance;
mod certificate;
mod measure;
mod nearest;
mod polygon;
mod stopping;

pub use advance::{settle, time_to_root};
pub use measure::{Batch, Measured, Verdict, measure_with_care};
pub use nearest::{Nearest, nearest};
pub use polygon::{Corners, each, largest, least, operands, weights};
pub use stopping::{DRIFT_OF_RESULT, drift, separation_kept, stop};
