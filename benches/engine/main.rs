//! Criterion benchmarks. Each checks its answers, outside the time that it reports.
//!
//! ```sh
//! cargo bench -- stages/rods
//! ```

mod coherence;
mod edits;
mod elementary;
mod setup;
mod stages;

use std::time::{Duration, Instant};

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, SamplingMode};
use wgccd::Engine;

fn main() {
    let engine = Engine::new().unwrap();
    let adapter = engine.device().adapter_info();
    eprintln!("adapter: {} on {}", adapter.name, adapter.backend);
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    for bench in [stages::bench, elementary::bench, setup::bench, edits::bench, coherence::bench] {
        bench(&mut criterion, &engine);
    }
    criterion.final_summary();
}

/// A group for work that takes milliseconds.
fn group<'a>(criterion: &'a mut Criterion, name: &str) -> BenchmarkGroup<'a, WallTime> {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    group
}

/// Reports what `measure` says that it took, which leaves out its preparations and checks.
fn measure(group: &mut BenchmarkGroup<WallTime>, name: &str, mut measure: impl FnMut() -> Duration) {
    group.bench_function(name, |bencher| bencher.iter_custom(|count| (0..count).map(|_| measure()).sum()));
}

fn timed<T>(work: impl FnOnce() -> wgccd::Result<T>) -> (T, Duration) {
    let began = Instant::now();
    (work().unwrap(), began.elapsed())
}
