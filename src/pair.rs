//! Features and pairs of them, and how one pair meets.

use crate::layout::{EDGE_EDGE, VERTEX_EDGE, VERTEX_FACE, VERTEX_VERTEX};

/// Which two features a pair is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum PairKind {
    /// Vertices `[v, a, b, c]`.
    VertexFace,
    /// Vertices `[a, b, c, d]`, for the edges `a b` and `c d`.
    EdgeEdge,
    /// A vertex and a segment, `[v, a, b, b]`. The vertex is a particle, or a rod's where no pair
    /// of the kinds above covers the two, as when an end folds onto the next segment. In two
    /// dimensions it is any vertex and any edge.
    VertexEdge,
    /// Two particles, `[a, b, b, b]`.
    VertexVertex,
    /// A vertex and a [`Plane`](crate::Plane), `[v, v, v, v]`. The second of the pair's bodies is the
    /// plane's, and both of its features are the vertex. Behind the plane, the distance is negative.
    VertexPlane,
}

impl PairKind {
    /// From the number that shaders know it by.
    pub(crate) fn of(number: u32) -> Self {
        match number {
            VERTEX_FACE => Self::VertexFace,
            EDGE_EDGE => Self::EdgeEdge,
            VERTEX_EDGE => Self::VertexEdge,
            VERTEX_VERTEX => Self::VertexVertex,
            _ => Self::VertexPlane,
        }
    }

    pub(crate) fn features(self, [a, b, c, d]: [u32; 4]) -> [Feature; 2] {
        match self {
            Self::VertexFace => [Feature::Vertex(a), Feature::Face([b, c, d])],
            Self::EdgeEdge => [Feature::Edge([a, b]), Feature::Edge([c, d])],
            Self::VertexEdge => [Feature::Vertex(a), Feature::Edge([b, c])],
            Self::VertexVertex | Self::VertexPlane => [Feature::Vertex(a), Feature::Vertex(b)],
        }
    }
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

impl Status {
    /// From a kernel's flag.
    pub(crate) fn of(unresolved: u32) -> Self {
        if unresolved == 0 { Self::Contact } else { Self::Unresolved }
    }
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

/// When and where a [`Pair`] meets. The fields mean what those of [`Contact`](crate::Contact) do.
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
