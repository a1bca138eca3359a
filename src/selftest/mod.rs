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

use judge::Verdict;

use crate::Engine;

/// A part's name, what it counts, and what runs it with a seed.
type Check = (&'static str, &'static str, fn(&Engine, u64) -> Verdict<usize>);

const CHECKS: [Check; 4] = [
    ("hard cases", "pair", pairs::hard),
    ("random pairs", "pair", pairs::random),
    ("random scenes", "contact", scenes::random),
    ("generated scenes", "contact", scenes::generated),
];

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
    CHECKS.into_iter().map(move |(name, unit, check)| Part {
        name,
        unit,
        outcome: check(engine, seed).map_err(|fault| fault.to_string()),
    })
}
