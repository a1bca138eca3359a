//! What the commands print and write.

pub mod console;
pub mod file;
pub mod flags;
pub mod listing;
pub mod picture;
mod pieces;
pub mod ply;
mod raster;
pub mod report;
pub mod spool;
#[cfg(test)]
mod tests;
pub mod words;
pub mod work;
