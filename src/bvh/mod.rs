//! The shape of the bounding-volume tree: building it, placing new elements, and restructuring it.
//! Nothing here knows of queries.

mod build;
mod place;
mod regrowth;
mod restructure;
mod tree;

pub use build::Locate;
pub use place::{place, rebuild, sort_out};
pub use regrowth::Regrowth;
pub use restructure::{Observation, Restructuring, Traversal};
pub use tree::{LEAVES, ROOT, Tree};
