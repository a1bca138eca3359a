//! Pairs of features, as they are given and as they are reported.

use wgccd::{Contact, Feature, Impact, NearPair, Pair, PairKind, Status};
use WgccdPairKind::*;

use crate::arguments::{list, meaning};
use crate::bodies::WgccdBodyId;
use crate::status::Outcome;

/// Which two features a pair is made of, and so how to read its four vertices.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum WgccdPairKind {
    /// `{v, a, b, c}`
    WGCCD_VERTEX_FACE = 0,
    /// `{a, b, c, d}`, for the edges `a b` and `c d`.
    WGCCD_EDGE_EDGE = 1,
    /// `{v, a, b, b}`: a particle or a rod's vertex with a segment, or in two dimensions any vertex and edge.
    WGCCD_VERTEX_EDGE = 2,
    /// `{a, b, b, b}`: two particles.
    WGCCD_VERTEX_VERTEX = 3,
    /// `{v, v, v, v}`. The second body is the plane. Behind it, the distance is negative.
    WGCCD_VERTEX_PLANE = 4,
}

const KINDS: [(WgccdPairKind, PairKind); 5] = [
    (WGCCD_VERTEX_FACE, PairKind::VertexFace),
    (WGCCD_EDGE_EDGE, PairKind::EdgeEdge),
    (WGCCD_VERTEX_EDGE, PairKind::VertexEdge),
    (WGCCD_VERTEX_VERTEX, PairKind::VertexVertex),
    (WGCCD_VERTEX_PLANE, PairKind::VertexPlane),
];

impl From<PairKind> for WgccdPairKind {
    fn from(kind: PairKind) -> Self {
        KINDS.iter().find(|&&(_, own)| own == kind).expect("every kind of pair is listed").0
    }
}

/// Two features of your own choice.
#[repr(C)]
pub struct WgccdPair {
    /// A `WgccdPairKind`.
    pub kind: u32,
    /// The places that a kind repeats are ignored.
    pub vertices: [u32; 4],
}

pub unsafe fn given_pairs(pairs: *const WgccdPair, count: usize) -> Outcome<Vec<Pair>> {
    let kinds = KINDS.map(|(kind, own)| (kind as u32, own));
    let pair = |it: &WgccdPair| Ok(Pair::new(meaning("kind", it.kind, "WgccdPairKind", kinds)?, it.vertices));
    list("pairs", pairs, count, i32::MAX as usize)?.iter().map(pair).collect()
}

/// A pair with a plane has none that elements could have.
pub fn features(Pair { kind, vertices: [a, b, c, d], .. }: Pair) -> Option<[Feature; 2]> {
    match kind {
        PairKind::VertexFace => Some([Feature::Vertex(a), Feature::Face([b, c, d])]),
        PairKind::EdgeEdge => Some([Feature::Edge([a, b]), Feature::Edge([c, d])]),
        PairKind::VertexEdge => Some([Feature::Vertex(a), Feature::Edge([b, c])]),
        PairKind::VertexVertex => Some([Feature::Vertex(a), Feature::Vertex(b)]),
        _ => None,
    }
}

/// Records have it as a whole word, so that they have no padding and can be compared as bytes.
pub fn unresolved(status: Status) -> u32 {
    (status != Status::Contact).into()
}

/// A pair of features that comes within its separation.
#[repr(C)]
pub struct WgccdContact {
    pub kind: WgccdPairKind,
    /// 1 if the test ran out of iterations. The pair may then never touch; treat it as a contact.
    pub unresolved: u32,
    /// Ascending within each feature. Of two like features, the lower comes first.
    pub vertices: [u32; 4],
    /// The body of each feature.
    pub bodies: [WgccdBodyId; 2],
    /// No later than the pair's first contact, and below 1.
    pub time: f64,
    /// Barycentric coordinates of the nearest points at `time`, one for each of `vertices`.
    pub weights: [f32; 4],
    /// Unit, from the second feature toward the first. In two dimensions the last coordinate is 0.
    pub normal: [f32; 3],
    /// Between the features at `time`, with no thickness taken off.
    pub distance: f32,
}

impl From<Contact> for WgccdContact {
    fn from(
        Contact { kind, vertices, bodies, time, status, weights, normal, distance, .. }: Contact,
    ) -> Self {
        let (kind, unresolved, bodies) = (kind.into(), unresolved(status), bodies.map(Into::into));
        Self { kind, unresolved, vertices, bodies, time, weights, normal, distance }
    }
}

/// A pair that is within a distance, measured in f64. The fields mean what those of `WgccdContact` do.
#[repr(C)]
pub struct WgccdNearPair {
    pub kind: WgccdPairKind,
    pub unresolved: u32,
    pub vertices: [u32; 4],
    pub bodies: [WgccdBodyId; 2],
    pub weights: [f64; 4],
    pub normal: [f64; 3],
    pub distance: f64,
}

impl From<NearPair> for WgccdNearPair {
    fn from(NearPair { kind, vertices, bodies, status, weights, normal, distance, .. }: NearPair) -> Self {
        let (kind, unresolved, bodies) = (kind.into(), unresolved(status), bodies.map(Into::into));
        Self { kind, unresolved, vertices, bodies, weights, normal, distance }
    }
}

/// When and where a `WgccdPair` meets. The fields mean what those of `WgccdContact` do.
#[repr(C)]
#[derive(Default)]
pub struct WgccdImpact {
    /// 0 if the pair is clear. Its time is then infinite, and all else is 0.
    pub hit: u32,
    pub unresolved: u32,
    pub time: f64,
    pub weights: [f32; 4],
    pub normal: [f32; 3],
    pub distance: f32,
}

impl From<Option<Impact>> for WgccdImpact {
    fn from(impact: Option<Impact>) -> Self {
        match impact {
            Some(Impact { time, status, weights, normal, distance, .. }) => {
                Self { hit: 1, unresolved: unresolved(status), time, weights, normal, distance }
            }
            None => Self { time: f64::INFINITY, ..Self::default() },
        }
    }
}
