//! How much of a step may be taken.

use super::contacts::Contact;
use super::planes::Flight;
use super::search::{Request, Search};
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
    /// whatever the others do, except in a [precise](crate::Step::precise) step. It is empty if the step
    /// [does without](crate::Step::vertex_fractions). A plane that moves may take the least of them.
    pub vertex_fractions: Vec<f32>,
    /// The pair that sets `fraction`, which is nine tenths of its time; `None` for a clear step. Its
    /// status says whether it was unresolved.
    pub limit: Option<Contact>,
}

/// The share of the way to a contact that a safe step takes, so that the next has room to start.
pub const SAFE_SHARE: f32 = 0.9;

/// The answer has no way to say that it is approximate.
const CULLING: Option<Allowance> = Some(Allowance { dual_cones: false, ..Allowance::ALL });

pub static FRACTION: Question = Question {
    traits: Traits {
        prunes: true,
        culling: CULLING,
        time_share: SAFE_SHARE,
        drifts: true,
        list: earliest::LIST,
        ..Traits::named("safe fraction")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindSafeFraction),
};

const EACH_VERTEX: Traits = Traits {
    motion: Motion::Independent,
    // A patch is clear only for vertices that keep the same time. The fractions depend on which pairs
    // survive culling, so that must not change on the way, nor with earlier queries.
    culling: Some(Allowance { cones: false, front: false, giving_up: false, ..Allowance::ALL }),
    vertex_times: VertexTimes::Always,
    time_share: SAFE_SHARE,
    drifts: true,
    ..Traits::named("vertex fractions")
};

pub static VERTEX_FRACTIONS: Question =
    Question { traits: EACH_VERTEX, passes: |stages| stages.test_feature_pairs(Kernel::FindVertexFractions) };

/// Both in one search, for a query on the GPU, which cannot look at the first before it asks the second.
pub static BOTH: Question = Question {
    traits: Traits { list: earliest::LIST, name: "safe step", ..EACH_VERTEX },
    passes: |stages| stages.test_feature_pairs(Kernel::FindSafeStep),
};

pub static PRECISE: Question = Question {
    traits: Traits {
        prunes: true,
        culling: CULLING,
        list: List::ForHost,
        drifts: true,
        is_precise: true,
        ..Traits::named("precise safe step")
    },
    passes: |stages| stages.test_feature_pairs(Kernel::FindFirstTime),
};

pub async fn ask(scene: &mut impl Search, step: &Step<'_>) -> Result<SafeStep> {
    let (fraction, limit) =
        if step.is_precise() { precise_fraction(scene, step).await? } else { fraction(scene, step).await? };
    let vertex_fractions = if !step.vertex_fractions {
        Vec::new()
    } else if fraction < 1.0 && !step.is_precise() {
        scene.list(Request::new(&VERTEX_FRACTIONS, step), |_: &[u32], _| ()).await?.vertex_times
    } else {
        vec![fraction; step.end.len()]
    };
    Ok(SafeStep { fraction, vertex_fractions, limit })
}

async fn fraction(scene: &mut impl Search, step: &Step<'_>) -> Result<(f32, Option<Contact>)> {
    let found = earliest::find(scene, &FRACTION, step, |hit, topology| Some(hit.contact(topology))).await?;
    // Each step has an origin of its own, about which f32 may not see the gap that an earlier one left.
    if found.time == 0.0 && starts_far(step, |vertex| scene.topology().mesh.is_named(vertex)) {
        return precise_fraction(scene, &step.precise(true)).await;
    }
    Ok((found.time, found.list))
}

async fn precise_fraction(scene: &mut impl Search, step: &Step<'_>) -> Result<(f32, Option<Contact>)> {
    let found = earliest::find(scene, &PRECISE, step, |hit, topology| {
        crate::interrupt::carry_on()?;
        let rough = hit.contact(topology);
        if let Some(flight) = Flight::of(rough, step, topology) {
            return flight.stop();
        }
        let separation = rough.separation(step, topology).iter().sum();
        precise::stop(rough.pair(), step, separation, hit.impact()).map(|impact| rough.with(impact))
    })
    .await?;
    Ok((found.list.map_or(1.0, |limit| round_down(limit.time * f64::from(SAFE_SHARE))), found.list))
}
