//! Picks the pair that comes first, for the queries that want only that one.

use super::contacts::{Contact, ContactHit};
use super::ordering::Ordered;
use super::search::{Found, Request, Search};
use crate::pipeline::{List, Question};
use crate::rounding::round_up;
use crate::topology::Topology;
use crate::{Result, Step};

pub const LIST: List = List::Earliest { condense };

/// Of pairs with one time, the lowest comes first, so that the answer does not depend on the threads.
fn order(hit: &ContactHit) -> (u32, u128) {
    (hit.time.abs().to_bits(), hit.key())
}

fn condense(bytes: &mut Vec<u8>) -> bool {
    let mut hits: Vec<ContactHit> = bytemuck::pod_collect_to_vec(bytes);
    let first = hits.iter().filter(|hit| !hit.is_doubtful()).map(order).min();
    hits.retain(|hit| first.is_none_or(|first| order(hit) <= first));
    *bytes = bytemuck::pod_collect_to_vec(&hits);
    first.is_some_and(|(time, _)| time == 0)
}

/// The first pair that `settle` keeps. It may give a hit a later time, but no earlier one.
pub async fn find(
    scene: &mut impl Search,
    question: &'static Question,
    step: &Step<'_>,
    settle: impl Fn(&ContactHit, &Topology) -> Option<Contact>,
) -> Result<Found<Option<Contact>>> {
    let pick = |hits: &[ContactHit], topology: &Topology| {
        let mut hits: Vec<&ContactHit> = hits.iter().collect();
        hits.sort_unstable_by_key(|hit| order(hit));
        let mut first: Option<(Contact, u128)> = None;
        for hit in hits {
            let beats = |time: f64| first.is_none_or(|(first, key)| (time, hit.key()) < (first.time, key));
            if !beats(hit.time.into()) {
                break;
            }
            if let Some(contact) = settle(hit, topology).filter(|contact| beats(contact.time)) {
                first = Some((contact, hit.key()));
            }
        }
        first.map(|(contact, _)| contact)
    };
    let found = scene.list(Request::new(question, step), pick).await?;
    let least_window = found.list.map_or(1.0, |first| round_up(first.time));
    if question.traits.is_precise && least_window > found.time {
        // The device pruned by a pair that touches later than it seemed to, or never.
        return scene.list(Request { least_window, ..Request::new(question, step) }, pick).await;
    }
    Ok(found)
}
