//! The elementary test on lone pairs.

use std::collections::BTreeMap;

use wgccd::testkit::oracle;
use wgccd::{Engine, Impact, Pair};

use super::precision::Precision;
use crate::poses::Poses;

/// The engine's answer for each pair, from one batch for each separation.
pub fn test_pairs(
    engine: &Engine,
    pairs: &[oracle::Pair],
    precision: Precision,
) -> wgccd::Result<Vec<Option<Impact>>> {
    let mut batches = BTreeMap::<u64, Vec<usize>>::new();
    for (place, pair) in pairs.iter().enumerate() {
        batches.entry(pair.separation.to_bits()).or_default().push(place);
    }
    let mut answers = vec![None; pairs.len()];
    for (separation, places) in batches {
        let batch = || places.iter().map(|&place| &pairs[place]);
        let poses = Poses::new(
            batch().flat_map(|pair| pair.start).collect(),
            batch().flat_map(|pair| pair.end).collect(),
        );
        let numbered = |(pair, first): (&oracle::Pair, u32)| {
            Pair::new(pair.kind.into(), [0, 1, 2, 3].map(|k| first + k))
        };
        let numbered: Vec<_> = batch().zip((0..).step_by(4)).map(numbered).collect();
        let step = precision.of(poses.step().separation(f64::from_bits(separation)));
        for (&place, answer) in places.iter().zip(engine.test_pairs(&numbered, &step)?) {
            answers[place] = answer;
        }
    }
    Ok(answers)
}
