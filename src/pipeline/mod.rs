//! Which kernels a query runs, in what order and over which queues. Nothing here touches a device,
//! or knows one query from another.

mod capacities;
mod config;
mod job;
mod kernel;
mod ledger;
mod pass;
mod plan;
mod planes;
mod planner;
mod queue;
mod source;
mod store;
mod traits;
mod tree_passes;
pub mod variants;
pub mod watchdog;

pub use capacities::{Capacities, spare_bytes};
pub use config::Config;
pub use job::{Input, Job};
pub use kernel::Kernel;
#[cfg(test)]
pub use kernel::PARTS;
pub use ledger::Ledger;
pub use pass::{Pass, Split};
pub use plan::{Plan, Question, Stages};
pub use planes::move_of;
pub use planner::{Adapter, Planner};
pub use queue::Queue;
pub use source::{Access, Binding, Source};
pub use store::{Slot, Store};
pub use traits::{List, Motion, Traits, VertexTimes};
