//! What a timed step gave.

use std::hash::{DefaultHasher, Hash, Hasher};

use wgccd::NearPair;

use crate::engine::ask::Answer;

pub enum Reply {
    Step(Answer),
    /// The safe fraction, and the near pairs.
    Iteration(f32, Vec<NearPair>),
}

impl Reply {
    pub fn pair_count(&self) -> Option<usize> {
        match self {
            Self::Step(answer) => answer.contacts.as_ref().map(Vec::len),
            Self::Iteration(_, near) => Some(near.len()),
        }
    }

    pub fn is_approximate(&self) -> bool {
        matches!(self, Self::Step(Answer { approximate: true, .. }))
    }

    pub fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        match self {
            Self::Step(answer) => {
                answer.first_time.map(f64::to_bits).hash(&mut hasher);
                for contact in answer.contacts.iter().flatten() {
                    (contact.kind, contact.vertices, contact.time.to_bits(), contact.status)
                        .hash(&mut hasher);
                }
            }
            Self::Iteration(fraction, near) => {
                fraction.to_bits().hash(&mut hasher);
                near.iter()
                    .for_each(|pair| (pair.kind, pair.vertices, pair.distance.to_bits()).hash(&mut hasher));
            }
        }
        hasher.finish()
    }
}
