//! An all-pairs reference in exact arithmetic, which shares no logic with the engine.
//!
//! The distance between two moving features is a piecewise rational function of time. The oracle writes
//! down each piece's polynomials with integer coefficients and isolates their real roots. Floating point
//! only discards pieces that are out of reach beyond doubt. Coordinates must be finite.

mod boxes;
pub mod cases;
mod discrete;
mod features;
mod judge;
mod number;
mod pair;
mod piece;
mod point;
mod polynomial;
mod roots;
mod solid;
mod step;
#[cfg(test)]
mod tests;

pub use discrete::{crossings, edge_meets_face, overlaps, repeated_faces, rod_crossings};
pub use features::{Features, Kind, PairId};
pub use judge::{Answer, Failure, Fault, Report, Tolerance};
pub use pair::Pair;
pub use point::{Point, narrow, widen};
pub use roots::Bracket;
pub use solid::{first_inversion, solid_contains};
pub use step::Step;
