//! From files and generated scenes to the steps that the engine is asked about.

pub mod clip;
pub mod cut;
mod files;
pub mod flags;
pub mod frame;
pub mod motion;
pub mod surroundings;
