//! The engine against the exact oracle, through the public API.

mod bad_input;
mod batches;
mod borrowed;
mod capacity;
mod checks;
mod closed_surfaces;
mod coherence;
mod cones;
mod constants;
mod contacts;
mod edits;
mod embedding;
mod exact;
mod exact_scenes;
mod excuses;
mod faults;
mod filters;
mod folds;
mod front;
mod front_guards;
mod front_sequences;
mod futures;
mod gpu;
mod interrupts;
mod intersections;
mod inversions;
mod limits;
mod line_search;
mod lives;
mod lookup;
mod lost_work;
mod model;
mod no_closer;
mod open_edit;
mod pairs;
mod partial_refit;
mod planes;
mod poses;
mod precise;
mod pressing;
mod rest;
mod rings;
mod safe_step;
mod scales;
#[cfg(feature = "selftest")]
mod selftest;
mod shapes;
mod size;
mod slivers;
mod submissions;
mod switches;
mod turns;
mod two_dimensions;
mod volumes;
mod warm_up;
mod world;

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use wgccd::Engine;
use wgccd::tuning::Tuning;

/// Shared, so that each kernel is compiled once.
fn engine() -> &'static Engine {
    static ENGINE: LazyLock<Engine> = LazyLock::new(|| Engine::new().expect("the tests need an adapter"));
    // wgpu's GL back end panics if a thread waits long for the context, so there the tests take turns.
    static TURNS: Mutex<()> = Mutex::new(());
    thread_local! {
        static TURN: MutexGuard<'static, ()> = TURNS.lock().unwrap_or_else(PoisonError::into_inner);
    }
    if ENGINE.device().adapter_info().backend == wgccd::wgpu::Backend::Gl {
        TURN.with(|_| ());
    }
    &ENGINE
}

fn tuned(change: impl FnOnce(&mut Tuning)) -> Tuning {
    let mut tuning = Tuning::default();
    change(&mut tuning);
    tuning
}
