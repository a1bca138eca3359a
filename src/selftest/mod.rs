//! Checks the promise on an adapter, against an oracle that tests all pairs in exact arithmetic.
//!
//! Each answer is held against the promise, never against another answer's bits: no driver promises
//! that two kernels round alike.
//!
//! ```no_run
//! let report = wgccd::selftest::run(&wgccd::Engine::new()?, 1);
//! assert!(report.passed(), "{report:?}");
//! # Ok::<(), wgccd::Error>(())
//! ```

mod judge;
mod pairs;
mod scenes;

use crate::Engine;
use crate::blocking::block;

#[derive(Clone, Copy)]
enum Check {
    HardCases,
    RandomPairs,
    RandomScenes,
    GeneratedScenes,
}

/// Each part, with its name and what it counts.
const CHECKS: [(Check, &str, &str); 4] = [
    (Check::HardCases, "hard cases", "pair"),
    (Check::RandomPairs, "random pairs", "pair"),
    (Check::RandomScenes, "random scenes", "contact"),
    (Check::GeneratedScenes, "generated scenes", "contact"),
];

impl Check {
    async fn run(self, engine: &Engine, seed: u64) -> Result<usize, String> {
        let verdict = match self {
            Self::HardCases => pairs::hard(engine).await,
            Self::RandomPairs => pairs::random(engine, seed).await,
            Self::RandomScenes => scenes::random(engine, seed).await,
            Self::GeneratedScenes => scenes::generated(engine, seed).await,
        };
        verdict.map_err(|fault| fault.to_string())
    }
}

/// What a self-test found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// In the order in which they ran.
    pub parts: Vec<Part>,
}

impl Report {
    /// Whether every answer kept the promise.
    pub fn passed(&self) -> bool {
        self.parts.iter().all(|part| part.outcome.is_ok())
    }
}

/// One kind of case.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Such as "random pairs".
    pub name: &'static str,
    /// What it counts: "pair" or "contact".
    pub unit: &'static str,
    /// How many were checked, or the first wrong answer or failure of the device, in words.
    pub outcome: Result<usize, String>,
}

/// Runs every part, which takes some seconds. The seed picks the random cases.
pub fn run(engine: &Engine, seed: u64) -> Report {
    Report { parts: parts(engine, seed).collect() }
}

/// As [`run`], with each part run when it is asked for, so that a caller can show progress.
pub fn parts(engine: &Engine, seed: u64) -> impl ExactSizeIterator<Item = Part> {
    CHECKS.into_iter().map(move |(check, name, unit)| {
        let outcome = block(async { Ok(check.run(engine, seed).await) });
        Part { name, unit, outcome: outcome.unwrap_or_else(|error| Err(error.to_string())) }
    })
}

/// [`parts`], with a future for each.
pub fn parts_async(engine: &Engine, seed: u64) -> impl ExactSizeIterator<Item = impl Future<Output = Part>> {
    CHECKS.into_iter().map(move |(check, name, unit)| async move {
        Part { name, unit, outcome: check.run(engine, seed).await }
    })
}
