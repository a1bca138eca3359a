//! The first time of contact in a step.

use super::contacts::{self, Contact};
use super::earliest;
use super::search::Search;
use crate::pipeline::{Kernel, List, Question, Traits};
use crate::{Result, Step};

/// The first time of contact in a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FirstTime {
    /// Nothing touches before this time. `None` for a clear step.
    pub time: Option<f64>,
    /// Dual cones were asked for and used, so an earlier contact may have been missed.
    pub approximate: bool,
    /// The pair that has this time, or the lowest if several do. Its status says whether the time
    /// is that of a contact, or only as far as an unresolved pair was followed.
    pub limit: Option<Contact>,
}

pub static QUESTION: Question = Question {
    traits: Traits { prunes: true, list: earliest::LIST, ..Traits::named("first time") },
    passes: |stages| stages.test_feature_pairs(Kernel::FindFirstTime),
};

pub static PRECISE: Question = Question {
    traits: Traits {
        prunes: true,
        is_precise: true,
        list: List::ForHost,
        ..Traits::named("precise first time")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindFirstTime),
};

pub async fn ask(scene: &mut impl Search, step: &Step<'_>) -> Result<FirstTime> {
    let question = if step.is_precise() { &PRECISE } else { &QUESTION };
    let found =
        earliest::find(scene, question, step, |hit, topology| contacts::settle(hit, step, topology)).await?;
    Ok(FirstTime {
        time: found.list.map(|first| first.time),
        approximate: found.approximate,
        limit: found.list,
    })
}
