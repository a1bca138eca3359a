//! The elementary test on lone pairs.

use super::judge::{SEPARATIONS, Verdict, about, singles};
use crate::testkit::oracle::{self, Answer, Kind, cases};
use crate::testkit::random::Random;
use crate::{Engine, Pair, Status, Step};

/// For each kind of pair, separation and precision.
const RANDOM_PAIRS: usize = 150;

pub async fn hard(engine: &Engine) -> Verdict<usize> {
    judge(engine, cases::multiplied().into_iter().map(|case| case.pair).collect()).await
}

pub async fn random(engine: &Engine, seed: u64) -> Verdict<usize> {
    let (mut random, mut pairs) = (Random::new(seed), Vec::new());
    for kind in Kind::ALL {
        for separation in SEPARATIONS {
            pairs.extend(cases::generated(kind, separation, RANDOM_PAIRS, random.bits()));
        }
    }
    let rounded = pairs.iter().copied().map(cases::rounded).collect();
    Ok(judge(engine, pairs).await? + judge(engine, rounded).await?)
}

async fn judge(engine: &Engine, mut pairs: Vec<oracle::Pair>) -> Verdict<usize> {
    pairs.sort_by(|a, b| a.separation.total_cmp(&b.separation));
    for batch in pairs.chunk_by(|a, b| a.separation == b.separation) {
        let (start, end): (Vec<_>, Vec<_>) =
            batch.iter().flat_map(|pair| pair.start.into_iter().zip(pair.end)).unzip();
        let singles = singles(&start, &end);
        let step = singles.as_ref().map_or(Step::new(&start, &end), |[start, end]| Step::new(start, end));
        let numbered = |(pair, first): (&oracle::Pair, u32)| {
            Pair::new(pair.kind.into(), [0, 1, 2, 3].map(|k| first + k))
        };
        let numbered: Vec<_> = batch.iter().zip((0..).step_by(4)).map(numbered).collect();
        let impacts = engine.test_pairs_async(&numbered, &step.separation(batch[0].separation)).await?;
        for (pair, impact) in batch.iter().zip(impacts) {
            let answer = impact.map(|hit| Answer { time: hit.time, resolved: hit.status == Status::Contact });
            pair.judge(answer).map_err(|fault| about(format_args!("{pair:?}"), fault))?;
        }
    }
    Ok(pairs.len())
}
