//! Bodies and elements: what the caller made, the edits to it, and its tables for the kernels.
//! Nothing here knows of the tree.

mod cells;
mod edit;
mod exclusions;
mod exemptions;
mod faces;
mod journal;
mod lives;
mod model;
mod records;
mod rods;
mod stand_ins;
mod tangles;

pub use cells::Cells;
pub use edit::Edit;
pub use exclusions::Exclusions;
pub use exemptions::Exemptions;
pub use faces::{face_name, faces, sorted};
pub use journal::Log;
#[cfg(feature = "testkit")]
pub use model::VACANT;
pub use model::{Mesh, STAND_IN, Slot};
pub use records::Records;
pub use rods::refresh_rods;
pub use stand_ins::refresh_stand_ins;
pub use tangles::Tangles;
