//! The questions that a scene answers. Each file says all that the host knows of one: its answer,
//! its traits, its passes, its hits and their decoding.

pub mod arcs;
pub mod contacts;
mod earliest;
pub mod first_time;
pub mod given_pairs;
pub mod intersections;
pub mod inversions;
pub mod near;
mod ordering;
mod planes;
mod precise;
mod resident;
pub mod safe_step;
mod search;
mod shortlist;

pub use search::{Found, Request, Search};
pub use shortlist::{Entry, Shortlist};

/// Every question that a scene's methods ask from the host, by the query that asks it.
/// A warm-up compiles their kernels.
pub static QUESTIONS: &[(resident::Query, &crate::pipeline::Question)] = {
    use resident::Query::*;
    &[
        (Contacts, &contacts::QUESTION),
        (FirstTime, &first_time::QUESTION),
        (FirstTime, &first_time::PRECISE),
        (SafeStep, &safe_step::FRACTION),
        (SafeStep, &safe_step::VERTEX_FRACTIONS),
        (SafeFraction, &safe_step::FRACTION),
        (SafeFraction, &safe_step::PRECISE),
        (SafeStep, &safe_step::PRECISE),
        (Near, &near::QUESTION),
        (Intersections, &intersections::QUESTION),
        (Inversions, &inversions::QUESTION),
    ]
};

/// What the crate's root exports.
pub mod answers {
    pub use super::contacts::{Contact, Contacts};
    pub use super::first_time::FirstTime;
    pub use super::intersections::{BehindPlane, Crossing, Enclosed, Intersections, Overlap, RodCrossing};
    pub use super::inversions::Inversion;
    pub use super::near::{NearPair, NearPairs};
    pub use super::resident::Query;
    pub use super::safe_step::SafeStep;
}
