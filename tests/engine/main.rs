//! The engine against the exact oracle, through the public API.

mod bad_input;
mod borrowed;
mod capacity;
mod checks;
mod coherence;
mod cones;
mod contacts;
mod edits;
mod embedding;
mod faults;
mod filters;
mod gpu;
mod model;
mod pairs;
mod poses;
mod precise;
mod safe_step;
mod shapes;
mod switches;
mod volumes;
mod world;

use std::sync::LazyLock;

use wgccd::Engine;
use wgccd::tuning::Tuning;

/// Shared, so that each kernel is compiled once.
fn engine() -> &'static Engine {
    static ENGINE: LazyLock<Engine> = LazyLock::new(|| Engine::new().expect("the tests need an adapter"));
    &ENGINE
}

fn tuned(change: impl FnOnce(&mut Tuning)) -> Tuning {
    let mut tuning = Tuning::default();
    change(&mut tuning);
    tuning
}
