//! Every pair that comes into contact during a step.

use super::ordering::{Effort, Ordered, in_order};
use super::planes::Flight;
use super::precise;
use super::search::{Request, Search};
use super::shortlist::Entry;
use crate::layout::{EDGE_EDGE, INDEX_BITS, INDEX_MASK, KIND_SHIFT, VERTEX_PLANE, records};
use crate::pipeline::{Kernel, List, Question, Traits, VertexTimes};
use crate::topology::Topology;
use crate::{BodyId, Feature, Impact, Pair, PairKind, Result, Status, Step};

/// A pair of features that comes within its separation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// How to read `vertices`.
    pub kind: PairKind,
    /// Ascending within each feature. Of two like features, the lower comes first.
    pub vertices: [u32; 4],
    /// The body of each feature.
    pub bodies: [BodyId; 2],
    /// No later than the pair's first contact, and below 1.
    pub time: f64,
    /// Whether the test finished.
    pub status: Status,
    /// Barycentric coordinates of the nearest points at `time`, one for each of `vertices`.
    /// Each feature's sum to 1.
    pub weights: [f32; 4],
    /// Unit, from the second feature toward the first. Its sign means nothing for a pair that
    /// starts out touching.
    pub normal: [f32; 3],
    /// Between the features at `time`, with no thickness taken off.
    pub distance: f32,
}

impl Contact {
    /// The two features.
    pub fn features(&self) -> [Feature; 2] {
        self.kind.features(self.vertices)
    }

    pub(crate) fn pair(&self) -> Pair {
        Pair::new(self.kind, self.vertices)
    }

    /// The three parts of its separation: the step's, and each side's thickness. For a pair that a precise
    /// step only keeps from coming closer, the first is all of it.
    #[inline(always)]
    pub(crate) fn separation(&self, step: &Step, topology: &Topology) -> [f64; 3] {
        let thickness = |side: usize| topology.mesh.options_of(self.bodies[side].index).thickness;
        let parts = [step.separation, thickness(0), thickness(1)];
        let kept = (step.no_closer && self.kind != PairKind::VertexPlane)
            .then(|| precise::separation_kept(self.pair(), step, parts.iter().sum()));
        kept.flatten().map_or(parts, |kept| [kept, 0.0, 0.0])
    }

    pub(crate) fn with(self, Impact { time, status, weights, normal, distance }: Impact) -> Self {
        Self { time, status, weights, normal, distance, ..self }
    }
}

/// Every contact of a step, or every pair that is near in a pose.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Contacts {
    /// Each pair once, sorted by kind and then by vertices.
    pub pairs: Vec<Contact>,
    /// Dual cones were asked for and used, so contacts may be missing.
    pub approximate: bool,
}

impl Contacts {
    /// The earliest time among the pairs.
    pub fn first_time(&self) -> Option<f64> {
        self.pairs.iter().map(|contact| contact.time).reduce(f64::min)
    }
}

pub const LIST: List =
    List::ForBoth { writer: Kernel::WriteContacts, entry_bytes: size_of::<ContactEntry>() };

pub static QUESTION: Question = Question {
    traits: Traits { list: LIST, vertex_times: VertexTimes::OnGpu, ..Traits::named("contacts") },
    passes: |stages| stages.test_feature_pairs(Kernel::FindContacts),
};

pub async fn ask(scene: &mut impl Search, step: &Step<'_>) -> Result<Contacts> {
    list(scene, &QUESTION, step).await
}

/// Runs a question whose hits are contacts, and settles those that need it.
pub async fn list(scene: &mut impl Search, question: &'static Question, step: &Step<'_>) -> Result<Contacts> {
    let effort = if step.is_precise() { Effort::Much } else { Effort::Slight };
    let settled = |hits: &[_], topology: &_| in_order(hits, effort, |hit| settle(hit, step, topology));
    let found = scene.list(Request::new(question, step), settled).await?;
    Ok(Contacts { pairs: found.list, approximate: found.approximate })
}

/// The hit as a contact, tested again if the step is precise or f32 was in doubt.
#[inline(always)]
pub fn settle(hit: &ContactHit, step: &Step, topology: &Topology) -> Option<Contact> {
    if step.is_precise() || hit.is_doubtful() {
        test_again(hit, step, topology)
    } else {
        Some(hit.contact(topology))
    }
}

fn test_again(hit: &ContactHit, step: &Step, topology: &Topology) -> Option<Contact> {
    crate::interrupt::carry_on()?;
    let rough = hit.contact(topology);
    if let Some(flight) = Flight::of(rough, step, topology) {
        return flight.contact(step);
    }
    let separation = rough.separation(step, topology);
    let settled = precise::settle(rough.pair(), step, separation.iter().sum(), hit.impact())?;
    if !step.is_precise() && (settled.time, settled.status) == (rough.time, rough.status) {
        return Some(rough);
    }
    #[cfg(feature = "exact")]
    if step.exact {
        let [start, end] = [step.start, step.end].map(|pose| rough.vertices.map(|v| pose.at(v).into()));
        return crate::exact::confirm(rough.kind, start, end, separation, settled)
            .map(|impact| rough.with(impact));
    }
    Some(rough.with(settled))
}

records! {
    ContactHit as "ContactHit" {
        vertices: [u32; 4],
        number: u32,
        time: f32,
        place: [f32; 2],
        normal: [f32; 3],
        distance: f32,
    }
    ContactEntry as "WgccdContact" {
        vertices: [u32; 4],
        weights: [f32; 4],
        normal: [f32; 3],
        time: f32,
        bodies: [u32; 2],
        distance: f32,
        kind: u32,
        unresolved: u32,
        padding: [u32; 3],
    }
}

impl ContactHit {
    #[inline]
    pub fn kind(&self) -> u32 {
        self.vertices[0] >> KIND_SHIFT
    }

    #[inline]
    pub fn corners(&self) -> [u32; 4] {
        self.vertices.map(|word| word & INDEX_MASK)
    }

    #[inline]
    pub fn is_doubtful(&self) -> bool {
        self.vertices[2] >> KIND_SHIFT != 0
    }

    #[inline(always)]
    pub fn contact(&self, topology: &Topology) -> Contact {
        let Impact { time, status, weights, normal, distance } = self.impact();
        let (kind, [first, .., last]) = (PairKind::of(self.kind()), self.corners());
        let (vertices, other) = match kind {
            PairKind::VertexPlane => ([first; 4], topology.mesh.body_id(last)),
            _ => (self.corners(), topology.body_of(last)),
        };
        let bodies = [topology.body_of(first), other];
        Contact { kind, vertices, bodies, time, status, weights, normal, distance }
    }

    #[inline]
    pub fn impact(&self) -> Impact {
        let Self { normal, time, place: [x, y], distance, .. } = *self;
        let weights = if self.kind() == EDGE_EDGE {
            [1.0 - x, x, 1.0 - y, y]
        } else {
            [1.0, (1.0 - x - y).max(0.0), x, y]
        };
        Impact {
            time: time.into(),
            status: Status::of(self.vertices[1] >> KIND_SHIFT),
            weights,
            normal,
            distance,
        }
    }
}

impl Ordered for ContactHit {
    #[inline]
    fn lead(&self) -> u32 {
        self.vertices.lead()
    }

    #[inline]
    fn key(&self) -> u128 {
        self.vertices.key()
    }
}

impl Ordered for Entry {
    #[inline]
    fn lead(&self) -> u32 {
        (self[0] >> KIND_SHIFT).min(PairKind::VertexPlane as u32) << INDEX_BITS | self[0] & INDEX_MASK
    }

    /// It orders the kinds too.
    #[inline]
    fn key(&self) -> u128 {
        self[1..].iter().fold(self.lead().into(), |key, word| key << 32 | u128::from(word & INDEX_MASK))
    }
}

/// Undoes `write_contacts`.
impl From<ContactEntry> for ContactHit {
    fn from(entry: ContactEntry) -> Self {
        let ContactEntry {
            vertices: [a, b, c, d],
            weights,
            normal,
            time,
            distance,
            kind,
            unresolved,
            bodies,
            ..
        } = entry;
        let place = [weights[if kind == EDGE_EDGE { 1 } else { 2 }], weights[3]];
        let last = if kind == VERTEX_PLANE { bodies[1] } else { d };
        let vertices = [a | kind << KIND_SHIFT, b | unresolved << KIND_SHIFT, c, last];
        Self { vertices, number: 0, time, place, normal, distance }
    }
}

pub fn decode(hits: &[ContactHit], topology: &Topology) -> Vec<Contact> {
    in_order(hits, Effort::Slight, |hit| Some(hit.contact(topology)))
}
