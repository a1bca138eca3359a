//! The shaders under the worst arithmetic that WGSL allows, and without each of their margins.

mod checks;
mod mutations;
mod patches;
mod rewrite;
mod rounding;
mod samples;
mod worst;

use std::sync::LazyLock;

use wgccd::Engine;

/// The shipped kernels in the adapter's own arithmetic.
static SHIPPED: LazyLock<Engine> = LazyLock::new(|| Engine::new().expect("an adapter"));
