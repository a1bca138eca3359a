//! Which kernels a query runs, in what order and over which queues. Nothing here touches a device.

mod config;
mod passes;
mod policy;
mod queues;
mod source;
#[cfg(test)]
mod tests;

pub use config::{Config, Job, Query};
pub use passes::{Kernel, Pass, passes};
pub use policy::{Policy, Techniques};
pub use queues::{Capacities, Queue, spare_bytes};
pub use source::{Binding, Source};
