//! How the commands set up the engine and put questions to it.

pub mod ask;
pub mod device;
pub mod pairs;
pub mod precision;
pub mod settings;
mod techniques;
pub mod timing;
