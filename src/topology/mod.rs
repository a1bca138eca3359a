//! Keeps the mesh, its tree and its culling tables in step with each other, by local changes.

#[cfg(feature = "testkit")]
mod consistency;
mod state;

pub use state::{Identity, Topology};
