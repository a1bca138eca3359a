//! Where a pose is already tangled. The device lists all that f32 cannot rule out, and the host
//! keeps what holds exactly.

mod answer;
mod excuse;
mod hits;
mod settle;
mod shapes;
mod signs;

pub use answer::{BehindPlane, Crossing, Enclosed, Intersections, Overlap, RodCrossing};
pub use excuse::excuse;
pub use hits::{CrossingEntry, decode};
#[cfg(not(feature = "exact"))]
pub use signs::is_behind;

use super::search::{Request, Search};
use crate::culling::Allowance;
use crate::layout::ITERATIONS;
use crate::pipeline::{Config, Kernel, List, Motion, Pass, Question, Queue, Stages, Traits};
use crate::topology::Topology;
use crate::{Result, Step};

pub static QUESTION: Question = Question {
    traits: Traits {
        motion: Motion::Still,
        is_thick: false,
        crossings: true,
        // The answer cannot say that it is approximate, and O-Sets and the front hold no pairs of an edge and a face.
        culling: Some(Allowance { dual_cones: false, orphans: false, front: false, ..Allowance::ALL }),
        list: List::ForBoth { writer: Kernel::WriteCrossings, entry_bytes: size_of::<CrossingEntry>() },
        ..Traits::named("intersections")
    },
    passes: |stages| {
        stages.search(narrow);
        stages.test_planes(Kernel::FindBehind);
    },
};

fn narrow(stages: &mut Stages) {
    let (config, cells) = (stages.config, 0..stages.topology.cells.count());
    if stages.topology.assignment.may_repeat_faces {
        stages.push(Pass::over(Kernel::AddRepeats, config, cells).filling(Queue::TESTS));
    }
    let mut tests = stages.pair_faces();
    // One at a time, since both together would bind too many buffers.
    for (is_needed, config, sifted) in [
        (config.skips_at_rest, Config { exclusions: false, ..config }, Queue::FEATURES),
        (config.exclusions, Config { skips_at_rest: false, ..config }, Queue::SIFTED),
    ] {
        if is_needed {
            stages.push(Pass::through(Kernel::SiftCrossings, config, tests).filling(sifted));
            tests = sifted;
        }
    }
    stages
        .push(Pass::through(Kernel::FindCrossings, config, tests).filling(Queue::HITS).tallying(ITERATIONS));
    if config.solids {
        stages.push(Pass::through(Kernel::FindEnclosed, config, Queue::NESTED).filling(Queue::HITS));
    }
}

pub async fn ask(scene: &mut impl Search, pose: &Step<'_>) -> Result<Intersections> {
    let exactly = |hits: &[_], topology: &Topology| settle::exactly(hits, topology, pose.start);
    Ok(scene.list(Request::new(&QUESTION, pose), exactly).await?.list)
}
