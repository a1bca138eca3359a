//! Exact answers to the benchmark's queries. Their reader must not need `exact`, or it could not be fuzzed alone.

use super::queries::Query;
use crate::exact::Sweep;
use crate::{Impact, PairKind};

impl Query {
    /// The exact mode's answer for the file's own rationals, which need not be floats.
    pub fn exact_answer(&self, kind: PairKind, separation: f64) -> Option<Impact> {
        let sweep = Sweep::of_fractions(kind, &self.fractions, separation);
        Some(sweep.impact_at(sweep.first_time()?))
    }
}
