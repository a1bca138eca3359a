//! What the host derives so that kernels can skip pairs, and the choice among those techniques.
//! Nothing here knows of queries.

mod assignment;
mod contours;
mod forecast;
mod front_policy;
mod orphans;
mod outline;
mod pace;
mod policy;
mod rims;
mod rings;
mod stretches;
mod survey;

pub use assignment::Assignment;
pub use contours::Contours;
pub use front_policy::{Asked, FrontPolicy, FrontUse};
pub use orphans::Orphans;
pub use policy::{Allowance, Circumstances, Policy, Techniques};
pub use rims::Rims;
pub use rings::Rings;
pub use survey::{has_slivers, has_smooth_patches, moves_slowly};
