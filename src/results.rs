//! The answers to queries. Lists are sorted, so the same input gives the same bytes.

use crate::{BodyId, ElementId};

/// Which two features a pair is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum PairKind {
    /// Vertices `[v, a, b, c]`.
    VertexFace,
    /// Vertices `[a, b, c, d]`, for the edges `a b` and `c d`.
    EdgeEdge,
    /// A particle and a segment, `[v, a, b, b]`.
    VertexEdge,
    /// Two particles, `[a, b, b, b]`.
    VertexVertex,
}

/// A vertex, an edge or a triangular face, by vertex number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Feature {
    /// One vertex.
    Vertex(u32),
    /// The two ends of an edge.
    Edge([u32; 2]),
    /// The three corners of a face.
    Face([u32; 3]),
}

impl Feature {
    /// The feature's vertex numbers.
    pub fn vertices(&self) -> &[u32] {
        match self {
            Self::Vertex(vertex) => std::slice::from_ref(vertex),
            Self::Edge(vertices) => vertices,
            Self::Face(vertices) => vertices,
        }
    }
}

/// How a test that could not clear a pair ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// At the reported time the pair is in contact, or within the tolerance of it.
    Contact,
    /// The test ran out of iterations. The pair is apart before the reported time and may never
    /// touch; treat it as a contact.
    Unresolved,
}

/// Two features for [`Engine::test_pairs`](crate::Engine::test_pairs).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pair {
    /// How to read `vertices`. The places that a kind repeats are ignored.
    pub kind: PairKind,
    /// Indices into the step's positions.
    pub vertices: [u32; 4],
}

impl Pair {
    /// The pair of this kind on these vertices.
    pub fn new(kind: PairKind, vertices: [u32; 4]) -> Self {
        Self { kind, vertices }
    }
}

/// When and where a [`Pair`] meets. The fields mean what those of [`Contact`] do.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Impact {
    /// No later than the first contact.
    pub time: f64,
    /// Whether the test finished.
    pub status: Status,
    /// Barycentric coordinates of the nearest points.
    pub weights: [f32; 4],
    /// Unit, from the second feature toward the first.
    pub normal: [f32; 3],
    /// Between the features at `time`.
    pub distance: f32,
}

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
        let [a, b, c, d] = self.vertices;
        match self.kind {
            PairKind::VertexFace => [Feature::Vertex(a), Feature::Face([b, c, d])],
            PairKind::EdgeEdge => [Feature::Edge([a, b]), Feature::Edge([c, d])],
            PairKind::VertexEdge => [Feature::Vertex(a), Feature::Edge([b, c])],
            PairKind::VertexVertex => [Feature::Vertex(a), Feature::Vertex(b)],
        }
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

/// The first time of contact in a step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FirstTime {
    /// Nothing touches before this time. `None` for a clear step.
    pub time: Option<f64>,
    /// Dual cones were asked for and used, so an earlier contact may have been missed.
    pub approximate: bool,
}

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

/// An edge that crosses or touches a face with which it shares no vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// Ascending.
    pub edge: [u32; 2],
    /// Ascending.
    pub face: [u32; 3],
    /// The edge's body, then the face's.
    pub bodies: [BodyId; 2],
    /// The share of the edge, from its first vertex, that is clear of the face.
    pub along: f32,
    /// Whether the test finished.
    pub status: Status,
}

/// A vertex inside, or on, a solid of another body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enclosed {
    /// The vertex.
    pub vertex: u32,
    /// The solid.
    pub element: ElementId,
    /// The vertex's body, then the solid's.
    pub bodies: [BodyId; 2],
}

/// Where a pose is already tangled.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Intersections {
    /// Sorted by edge and then by face.
    pub crossings: Vec<Crossing>,
    /// Sorted by vertex and then by element.
    pub enclosed: Vec<Enclosed>,
}

impl Intersections {
    /// Whether the pose is untangled.
    pub fn is_empty(&self) -> bool {
        self.crossings.is_empty() && self.enclosed.is_empty()
    }
}

/// A solid that goes flat or turns inside out.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inversion {
    /// The solid.
    pub element: ElementId,
    /// No later than the first time at which the three edges at one of its corners span no volume.
    pub time: f64,
}
