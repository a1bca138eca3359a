//! The first time of contact in a step.

use super::contacts::{self, Contacts};
use super::search::{Request, Search};
use crate::pipeline::{Kernel, Question, Traits};
use crate::{Result, Step};

/// The first time of contact in a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FirstTime {
    /// Nothing touches before this time. `None` for a clear step.
    pub time: Option<f64>,
    /// Dual cones were asked for and used, so an earlier contact may have been missed.
    pub approximate: bool,
}

pub static QUESTION: Question = Question {
    traits: Traits { prunes: true, ..Traits::named("first time") },
    passes: |stages| stages.test_feature_pairs(Kernel::FindFirstTime),
};

pub fn ask(scene: &mut impl Search, step: &Step) -> Result<FirstTime> {
    if step.is_precise() {
        return precisely(scene, &contacts::QUESTION, step, 0.0);
    }
    let found = scene.times(Request::new(&QUESTION, step))?;
    Ok(FirstTime { time: (found.time < 1.0).then_some(found.time.into()), approximate: found.approximate })
}

/// Settles the contacts that `question` lists, earliest first, with each moving vertex allowed to
/// stray by its rounding in units of `unit`.
pub fn precisely(
    scene: &mut impl Search,
    question: &'static Question,
    step: &Step,
    unit: f64,
) -> Result<FirstTime> {
    let drift = |vertex: u32| unit * step.drift(vertex);
    let widest = if unit > 0.0 { (0..step.end.len() as u32).map(drift).fold(0.0, f64::max) } else { 0.0 };
    let Contacts { mut pairs, approximate } =
        contacts::list(scene, question, &step.separation(step.separation + 2.0 * widest))?;
    pairs.sort_by(|a, b| a.time.total_cmp(&b.time));
    let mut first = 1.0;
    for contact in pairs {
        if contact.time >= first {
            break;
        }
        let own: f64 = contact
            .features()
            .iter()
            .map(|f| f.vertices().iter().map(|&v| drift(v)).fold(0.0, f64::max))
            .sum();
        first = contacts::settle(&contact, &step.separation(step.separation + own), scene.topology())
            .map_or(first, |c| c.time.min(first));
    }
    Ok(FirstTime { time: (first < 1.0).then_some(first), approximate })
}
