//! Whether the answers for a step are right.

use anyhow::{Context, Result, ensure};
use wgccd::testkit::oracle;
use wgccd::testkit::random::Random;
use wgccd::{Contact, PairKind, Status};

use crate::engine::ask::Answer;
use crate::input::motion::Motion;

/// How many contacts of each step the oracle judges.
const JUDGED: usize = 64;
/// How near to its separation a turning pair must be at its time, relative to its size.
const ON_ARCS: f64 = 1e-8;

/// Holds the first time against the contacts, and a sample of those against the exact oracle.
/// Returns the sample's size.
pub fn judge(
    all: &Answer,
    first: &Answer,
    motion: &Motion,
    separation: f64,
    random: &mut Random,
) -> Result<usize> {
    ensure!(
        first.first_time == all.first_time || all.approximate || first.approximate,
        "wrong answer: the first time is {:?}, and that of the contacts is {:?}",
        first.first_time,
        all.first_time
    );
    let contacts = all.contacts.as_deref().unwrap_or_default();
    // The oracle knows no planes, whose contacts come last.
    let contacts = &contacts[..contacts.partition_point(|contact| contact.kind != PairKind::VertexPlane)];
    let count = contacts.len().min(JUDGED);
    for share in 0..count {
        let [from, to] = [share, share + 1].map(|share| share * contacts.len() / count);
        let contact = contacts[from + random.below(to - from)];
        let Contact { kind, vertices, time, status, .. } = contact;
        if motion.turns.iter().any(|turn| contact.bodies.contains(&turn.body)) {
            // The oracle knows no arcs, so it sees the pair where they have taken it.
            let pair = oracle::Pair::at_rest(kind.into(), motion.corners(&contact).map(Into::into), 0.0);
            let gap = (pair.distance_at(0.0) - separation) / (pair.extent() + separation);
            let is_right = (gap < ON_ARCS || status != Status::Contact) && (gap > -ON_ARCS || time == 0.0);
            ensure!(
                is_right,
                "wrong answer for {kind:?} {vertices:?}: at its time the gap is {gap:e} of its size"
            );
            continue;
        }
        let [start, end] = [0.0, 1.0].map(|time| vertices.map(|vertex| motion.poses.at(vertex, time).into()));
        oracle::Pair::new(kind.into(), start, end, separation)
            .judge(Some(oracle::Answer { time, resolved: status == Status::Contact }))
            .with_context(|| format!("wrong answer for {kind:?} {vertices:?}"))?;
    }
    Ok(count)
}
