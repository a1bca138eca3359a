//! How much of a step may be taken.

use super::search::{Request, Search};
use super::{contacts, first_time};
use crate::culling::Allowance;
use crate::pipeline::{Kernel, Motion, Question, Traits, VertexTimes};
use crate::pose::Pose;
use crate::rounding::round_down;
use crate::{Result, Step};

/// How much of a step may be taken, with `start + fraction * (end - start)` evaluated in f32, or in
/// f64 for a [precise](crate::Step::precise) step of f64 positions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SafeStep {
    /// All vertices may take this fraction together, or any smaller one.
    pub fraction: f32,
    /// Or each vertex may take its own: the straight move there is free of contact too. If
    /// `fraction` is 1, all of these are. Otherwise each vertex may also take less than its own,
    /// whatever the others do, except in a [precise](crate::Step::precise) step.
    pub vertex_fractions: Vec<f32>,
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
        drift_unit: f32::EPSILON,
        ..Traits::named("safe step")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindSafeStep),
};

/// The contacts that a precise safe step settles. It has no way to say that it is approximate.
static CONTACTS: Question = Question {
    traits: Traits {
        culling: Some(Allowance { cones: false, ..Allowance::ALL }),
        list: contacts::LIST,
        ..Traits::named("precise safe step")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindContacts),
};

pub fn ask(scene: &mut impl Search, step: &Step) -> Result<SafeStep> {
    if !step.is_precise() {
        let found = scene.times(Request::new(&QUESTION, step))?;
        return Ok(SafeStep { fraction: found.time, vertex_fractions: found.vertex_times });
    }
    let unit = if matches!(step.end, Pose::Single(_)) { f32::EPSILON.into() } else { f64::EPSILON };
    let first = first_time::precisely(scene, &CONTACTS, step, unit)?;
    let fraction = first.time.map_or(1.0, |time| round_down(time * f64::from(SAFE_SHARE)));
    Ok(SafeStep { fraction, vertex_fractions: vec![fraction; step.end.len()] })
}
