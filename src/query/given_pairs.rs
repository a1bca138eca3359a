//! The elementary test on the caller's own pairs. Its hits are those of `contacts`.

use super::contacts::ContactHit;
use super::precise;
use super::search::{Request, Search};
use crate::layout::{ITERATIONS, KIND_SHIFT};
use crate::pipeline::{Kernel, List, Pass, Question, Queue, Traits};
use crate::{Error, Impact, Pair, PairKind, Result, Step};

/// So many pairs, and their hits, fit any device and the default budget.
const MOST_AT_ONCE: usize = 1 << 20;

static QUESTION: Question = Question {
    traits: Traits { culling: None, list: List::ForHost, ..Traits::named("given pairs") },
    passes: |stages| {
        let pass = Pass::over(Kernel::TestGivenPairs, stages.config, 0..stages.job.given_pairs);
        stages.push(pass.filling(Queue::HITS).tallying(ITERATIONS));
    },
};

/// Checks the pairs against `count` vertices, and fills in the places that their kinds repeat.
pub fn spell(pairs: &[Pair], count: usize) -> Result<Vec<Pair>> {
    let spelled = |(element, pair): (usize, &Pair)| {
        let [a, b, c, d] = pair.vertices;
        let vertices = match pair.kind {
            PairKind::VertexEdge => [a, b, c, c],
            PairKind::VertexVertex => [a, b, b, b],
            PairKind::VertexPlane => return Err(Error::BadPlane("only a scene has planes to test against")),
            _ => [a, b, c, d],
        };
        match vertices.into_iter().find(|&vertex| vertex as usize >= count) {
            Some(vertex) => Err(Error::VertexOutOfRange { element, vertex, count }),
            None => Ok(Pair { vertices, ..*pair }),
        }
    };
    pairs.iter().enumerate().map(spelled).collect()
}

pub async fn ask(scene: &mut impl Search, pairs: &[Pair], step: &Step<'_>) -> Result<Vec<Option<Impact>>> {
    let mut answers = vec![None; pairs.len()];
    for (pairs, answers) in pairs.chunks(MOST_AT_ONCE).zip(answers.chunks_mut(MOST_AT_ONCE)) {
        let entry =
            |&Pair { kind, vertices: [a, b, c, d] }: &Pair| [a | (kind as u32) << KIND_SHIFT, b, c, d];
        let entries: Vec<[u32; 4]> = pairs.iter().map(entry).collect();
        let request = Request { given_pairs: &entries, ..Request::new(&QUESTION, step) };
        for hit in scene.list(request, |hits: &[ContactHit], _| hits.to_vec()).await?.list {
            let (place, rough) = (hit.number as usize, hit.impact());
            answers[place] = if step.is_precise() { settle(pairs[place], step, rough) } else { Some(rough) };
        }
    }
    Ok(answers)
}

fn settle(pair: Pair, step: &Step, rough: Impact) -> Option<Impact> {
    crate::interrupt::carry_on()?;
    let separation = precise::separation_kept(pair, step, step.separation).unwrap_or(step.separation);
    let impact = precise::settle(pair, step, separation, rough)?;
    #[cfg(feature = "exact")]
    if step.exact {
        let [start, end] = [step.start, step.end].map(|pose| pair.vertices.map(|v| pose.at(v).into()));
        return crate::exact::confirm(pair.kind, start, end, [separation, 0.0, 0.0], impact);
    }
    Some(impact)
}
