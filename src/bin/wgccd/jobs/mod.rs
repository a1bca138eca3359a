//! The work that two commands share.

mod outcome;
pub mod pose;
pub mod steps;
mod tangles;
