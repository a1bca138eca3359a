//! How much of a step may be taken.

use super::contacts::Contact;
use super::search::Search;
use super::{earliest, precise};
use crate::culling::Allowance;
use crate::narrowing::starts_far;
use crate::pipeline::{Kernel, List, Motion, Question, Traits, VertexTimes};
use crate::rounding::round_down;
use crate::{Result, Step};

/// How much of a step may be taken, with `start + fraction * (end - start)` evaluated in f32, or in
/// f64 for f64 positions if the step is [precise](crate::Step::precise). f64 is also needed if they
/// start more than 1,024 times as far from the origin as the scene is large, and are not all f32 numbers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SafeStep {
    /// All vertices may take this fraction together, or any smaller one.
    pub fraction: f32,
    /// Or each vertex may take its own: the straight move there is free of contact too. If
    /// `fraction` is 1, all of these are. Otherwise each vertex may also take less than its own,
    /// whatever the others do, except in a [precise](crate::Step::precise) step.
    pub vertex_fractions: Vec<f32>,
    /// The pair that sets `fraction`, which is nine tenths of its time; `None` for a clear step. Its
    /// status says whether it was unresolved.
    pub limit: Option<Contact>,
}

/// The share of the way to a contact that a safe step takes, so that the next has room to start.
const SAFE_SHARE: f32 = 0.9;

pub static QUESTION: Question = Question {
    traits: Traits {
        motion: Motion::Independent,
        // A patch is clear only for vertices that keep the same time. The fractions depend on which
        // pairs survive culling, and must not depend on earlier queries.
        culling: Some(Allowance { cones: false, giving_up: false, ..Allowance::ALL }),
        vertex_times: VertexTimes::Always,
        time_share: SAFE_SHARE,
        drifts: true,
        list: earliest::LIST,
        ..Traits::named("safe step")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindSafeStep),
};

pub static PRECISE: Question = Question {
    traits: Traits {
        prunes: true,
        // The answer has no way to say that it is approximate.
        culling: Some(Allowance { dual_cones: false, ..Allowance::ALL }),
        list: List::ForHost,
        drifts: true,
        is_precise: true,
        ..Traits::named("precise safe step")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindFirstTime),
};

pub fn ask(scene: &mut impl Search, step: &Step) -> Result<SafeStep> {
    if step.is_precise() {
        return ask_precisely(scene, step);
    }
    let found = earliest::find(scene, &QUESTION, step, |hit, topology| Some(hit.contact(topology)))?;
    let rough = SafeStep { fraction: found.time, vertex_fractions: found.vertex_times, limit: found.list };
    // Each step has an origin of its own, about which f32 may not see the gap that an earlier one left.
    if rough.fraction == 0.0 && starts_far(step, |vertex| scene.topology().mesh.is_named(vertex)) {
        let fine = ask_precisely(scene, step)?;
        let vertex_fractions =
            if fine.limit.is_none() { fine.vertex_fractions } else { rough.vertex_fractions };
        return Ok(SafeStep { vertex_fractions, ..fine });
    }
    Ok(rough)
}

fn ask_precisely(scene: &mut impl Search, step: &Step) -> Result<SafeStep> {
    let found = earliest::find(scene, &PRECISE, step, |hit, topology| {
        let rough = hit.contact(topology);
        let separation = rough.separation(step, topology).iter().sum();
        precise::stop(rough.pair(), step, separation, hit.impact()).map(|impact| rough.with(impact))
    })?;
    let fraction = found.list.map_or(1.0, |limit| round_down(limit.time * f64::from(SAFE_SHARE)));
    Ok(SafeStep { fraction, vertex_fractions: vec![fraction; step.end.len()], limit: found.list })
}
