//! Every pair that is within a distance in one pose. Its hits are those of [`contacts`].

use super::contacts::{self, Contact, ContactHit, Contacts};
use super::ordering::{Effort, in_chunks};
use super::planes::Flight;
use super::precise::{Batch, Measured, Verdict, measure_with_care};
use super::search::{Request, Search};
use super::shortlist::Entry;
use crate::pipeline::{Kernel, Motion, Question, Traits};
use crate::topology::Topology;
use crate::{BodyId, Feature, PairKind, Result, Status, Step};

/// A pair of features that is within a distance, measured in f64. The fields mean what those of
/// [`Contact`] do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NearPair {
    /// How to read `vertices`.
    pub kind: PairKind,
    /// Ascending within each feature. Of two like features, the lower comes first.
    pub vertices: [u32; 4],
    /// The body of each feature.
    pub bodies: [BodyId; 2],
    /// Unresolved only without the feature `exact`, for a pair that f64 cannot tell from the distance asked for.
    pub status: Status,
    /// Between the features, with no thickness taken off.
    pub distance: f64,
    /// Barycentric coordinates of the nearest points.
    pub weights: [f64; 4],
    /// Unit, from the second feature toward the first.
    pub normal: [f64; 3],
}

impl NearPair {
    /// The two features.
    pub fn features(&self) -> [Feature; 2] {
        self.kind.features(self.vertices)
    }
}

/// The same pair in f32, at time 0.
impl From<NearPair> for Contact {
    fn from(NearPair { kind, vertices, bodies, status, distance, weights, normal }: NearPair) -> Self {
        let (weights, normal) = (weights.map(|x| x as f32), normal.map(|x| x as f32));
        Self { kind, vertices, bodies, time: 0.0, status, weights, normal, distance: distance as f32 }
    }
}

/// The pairs that are within a distance in a pose, measured in f64.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct NearPairs {
    /// Each pair once, sorted by kind and then by vertices.
    pub pairs: Vec<NearPair>,
    /// Dual cones were asked for and used, so pairs may be missing.
    pub approximate: bool,
}

pub static QUESTION: Question = Question {
    traits: Traits { motion: Motion::Still, list: contacts::LIST, ..Traits::named("near") },
    passes: |stages| stages.test_feature_pairs(Kernel::FindNear),
};

static PRECISE: Question =
    Question { traits: Traits { is_precise: true, ..QUESTION.traits }, passes: QUESTION.passes };

pub async fn ask(scene: &mut impl Search, pose: &Step<'_>) -> Result<Contacts> {
    contacts::list(scene, &QUESTION, pose).await
}

pub async fn ask_precisely(scene: &mut impl Search, pose: &Step<'_>) -> Result<NearPairs> {
    let request = Request::new(&PRECISE, pose);
    let listed = |entries: &[Entry], topology: &Topology| {
        in_chunks(entries, Effort::Much, |chunk, pairs| measure_all(chunk, pose, topology, pairs))
    };
    if let Some(pairs) = scene.recall(request, listed) {
        return Ok(NearPairs { pairs, approximate: false });
    }
    let measured = |hits: &[ContactHit], topology: &_| {
        listed(&hits.iter().map(|hit| hit.vertices).collect::<Vec<_>>(), topology)
    };
    let found = scene.list(request, measured).await?;
    Ok(NearPairs { pairs: found.list, approximate: found.approximate })
}

fn measure_all(entries: &[&Entry], pose: &Step, topology: &Topology, pairs: &mut Vec<NearPair>) {
    let hit = |&&vertices: &&Entry| ContactHit { vertices, ..ContactHit::default() };
    let mut roughs = Vec::with_capacity(Batch::SIZE);
    let kinds = entries.chunk_by(|a, b| hit(a).kind() == hit(b).kind());
    for entries in kinds.flat_map(|alike| alike.chunks(Batch::SIZE)) {
        let (kind, hits) = (PairKind::of(hit(&entries[0]).kind()), entries.iter().map(hit));
        if kind == PairKind::VertexPlane {
            pairs.extend(hits.filter_map(|hit| {
                crate::interrupt::carry_on()?;
                Flight::of(hit.contact(topology), pose, topology)?.measure()
            }));
            continue;
        }
        let batch = Batch::new(kind, hits.clone().map(|hit| hit.corners()), pose);
        // In a loop this short the cache misses overlap.
        roughs.clear();
        roughs.extend(hits.map(|hit| hit.contact(topology)));
        for (row, rough @ &Contact { vertices, bodies, .. }) in roughs.iter().enumerate() {
            let Some(()) = crate::interrupt::carry_on() else { return };
            let separation = rough.separation(pose, topology);
            match batch.judge(row, kind, separation.iter().sum()) {
                Verdict::Within(Measured { distance, weights, normal, .. }) => {
                    let status = Status::Contact;
                    pairs.push(NearPair { kind, vertices, bodies, status, distance, weights, normal });
                }
                Verdict::Beyond => {}
                Verdict::Doubtful => pairs.extend(settle(rough, pose, separation)),
            }
        }
    }
}

fn settle(rough: &Contact, pose: &Step, separation: [f64; 3]) -> Option<NearPair> {
    let Contact { kind, vertices, bodies, .. } = *rough;
    let Measured { distance, weights, normal, is_within, is_good } =
        measure_with_care(rough.pair(), pose, separation.iter().sum())?;
    let pair = NearPair { kind, vertices, bodies, status: Status::Contact, distance, weights, normal };
    if is_within && is_good {
        return Some(pair);
    }
    #[cfg(feature = "exact")]
    return crate::exact::measure(kind, vertices.map(|vertex| pose.start.at(vertex).into()), separation).map(
        |crate::exact::Measure { distance, weights, normal }| NearPair { distance, weights, normal, ..pair },
    );
    #[cfg(not(feature = "exact"))]
    Some(NearPair { status: if is_within { Status::Contact } else { Status::Unresolved }, ..pair })
}
