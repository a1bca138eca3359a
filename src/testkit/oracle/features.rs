//! The vertices, edges and faces of a list of elements, and the names of their pairs.

use std::collections::BTreeMap;

use crate::{Element, PairKind};

/// Which two features make a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    VertexFace,
    EdgeEdge,
    /// A segment element, and a point element or a vertex of a segment that no larger pair covers.
    VertexEdge,
    /// Two point elements.
    VertexVertex,
}

/// Writes both conversions between the oracle's kinds and the engine's.
macro_rules! convert {
    ($($from:ident => $to:ident),*) => {$(
        impl From<$from> for $to {
            fn from(kind: $from) -> Self {
                match kind {
                    $from::VertexFace => Self::VertexFace,
                    $from::EdgeEdge => Self::EdgeEdge,
                    $from::VertexEdge => Self::VertexEdge,
                    _ => Self::VertexVertex,
                }
            }
        }
    )*};
}

convert!(Kind => PairKind, PairKind => Kind);

impl Kind {
    pub const ALL: [Self; 4] = [Self::VertexFace, Self::EdgeEdge, Self::VertexEdge, Self::VertexVertex];

    /// How many of a pair's four vertices are used.
    pub fn vertex_count(self) -> usize {
        match self {
            Self::VertexFace | Self::EdgeEdge => 4,
            Self::VertexEdge => 3,
            Self::VertexVertex => 2,
        }
    }

    /// How many of them belong to the first feature.
    pub fn first_count(self) -> usize {
        if self == Self::EdgeEdge { 2 } else { 1 }
    }
}

/// A pair of features, by vertex numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PairId {
    pub kind: Kind,
    /// Each feature's vertices in rising order, the last repeated to fill the array. A lone vertex comes
    /// first; of two like features, the lower does.
    pub vertices: [u32; 4],
}

impl PairId {
    /// The pair's one spelling, from any order of each feature's vertices and of two like features.
    pub fn new(kind: Kind, vertices: [u32; 4]) -> Self {
        let [a, b, c, d] = vertices;
        let vertices = match kind {
            Kind::VertexFace => {
                let [b, c, d] = sorted([b, c, d]);
                [a, b, c, d]
            }
            Kind::EdgeEdge => {
                let [[a, b], [c, d]] = sorted([sorted([a, b]), sorted([c, d])]);
                [a, b, c, d]
            }
            Kind::VertexEdge => [a, b.min(c), b.max(c), b.max(c)],
            Kind::VertexVertex => [a.min(b), a.max(b), a.max(b), a.max(b)],
        };
        Self { kind, vertices }
    }

    /// The vertices of the first feature and of the second.
    pub fn features(&self) -> (&[u32], &[u32]) {
        self.vertices[..self.kind.vertex_count()].split_at(self.kind.first_count())
    }

    pub(super) fn shares_a_vertex(&self) -> bool {
        let (first, second) = self.features();
        first.iter().any(|vertex| second.contains(vertex))
    }
}

/// The features of a scene, each once, in rising order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Features {
    pub vertices: Vec<u32>,
    pub edges: Vec<[u32; 2]>,
    pub faces: Vec<[u32; 3]>,
    /// The vertices that are point elements, or both ends of one segment.
    pub points: Vec<u32>,
    /// The edges that are segment elements.
    pub segments: Vec<[u32; 2]>,
    /// Each vertex of a segment, with each segment against which no larger pair covers it. Points are left out.
    pub folds: Vec<[u32; 3]>,
}

impl Features {
    /// Every feature, interior ones included.
    pub fn new(elements: &[Element]) -> Self {
        Self::with_boundary_only(elements, |_| false)
    }

    /// As [`Self::new`], but a solid at whose index `boundary_only` holds gives only the faces that no
    /// other solid has, with their edges and vertices.
    pub fn with_boundary_only(elements: &[Element], boundary_only: impl Fn(usize) -> bool) -> Self {
        let faces_of = |element| distinct(triangles(element).into_iter().map(sorted).collect());
        let mut solids_at_face = BTreeMap::<[u32; 3], usize>::new();
        for face in elements.iter().filter(|element| element.is_solid()).flat_map(faces_of) {
            *solids_at_face.entry(face).or_default() += 1;
        }
        let (mut faces, mut points, mut segments) = (Vec::new(), Vec::new(), Vec::new());
        for (index, element) in elements.iter().enumerate() {
            match *element {
                Element::Point(vertex) => points.push(vertex),
                Element::Segment([a, b]) if a == b => points.push(a),
                Element::Segment(ends) => segments.push(sorted(ends)),
                _ if element.is_solid() && boundary_only(index) => {
                    faces.extend(faces_of(element).into_iter().filter(|face| solids_at_face[face] == 1));
                }
                _ => faces.extend(faces_of(element)),
            }
        }
        let vertices = [faces.as_flattened(), segments.as_flattened(), &points].concat();
        let sides = faces.iter().flat_map(|&[a, b, c]| [[a, b], [a, c], [b, c]]).filter(|[a, b]| a != b);
        let mut features = Self {
            vertices: distinct(vertices),
            edges: distinct(sides.chain(segments.iter().copied()).collect()),
            faces: distinct(faces),
            points: distinct(points),
            segments: distinct(segments),
            folds: Vec::new(),
        };
        features.folds = features.uncovered();
        features
    }

    /// A larger pair covers a vertex and a segment if one of its features holds each.
    fn uncovered(&self) -> Vec<[u32; 3]> {
        let mut edges_at = BTreeMap::<u32, Vec<[u32; 2]>>::new();
        edges_at.extend(self.segments.as_flattened().iter().map(|&vertex| (vertex, Vec::new())));
        for &edge in &self.edges {
            for end in edge {
                edges_at.entry(end).and_modify(|edges| edges.push(edge));
            }
        }
        let mut folds = Vec::new();
        for (&v, edges) in edges_at.iter().filter(|(v, _)| self.points.binary_search(v).is_err()) {
            // The vertex's first edge covers it against any segment that the edge does not touch.
            let touching = distinct(edges[0].iter().filter_map(|end| edges_at.get(end)).flatten().collect());
            for &[a, b] in touching.into_iter().filter(|edge| self.segments.binary_search(edge).is_ok()) {
                let is_pair = |kind, vertices| self.has_pair(PairId::new(kind, vertices));
                let by_edge = |&[c, d]: &[u32; 2]| is_pair(Kind::EdgeEdge, [a, b, c, d]);
                let by_face = |face @ &[c, d, e]: &[u32; 3]| {
                    face.contains(&a) && face.contains(&b) && is_pair(Kind::VertexFace, [v, c, d, e])
                };
                if v != a && v != b && !edges.iter().any(by_edge) && !self.faces.iter().any(by_face) {
                    folds.push([v, a, b]);
                }
            }
        }
        folds
    }

    /// Whether both features are in the scene and share no vertex.
    pub fn has_pair(&self, pair: PairId) -> bool {
        fn has<T: Ord>(list: &[T], item: T) -> bool {
            list.binary_search(&item).is_ok()
        }
        let [a, b, c, d] = pair.vertices;
        !pair.shares_a_vertex()
            && match pair.kind {
                Kind::VertexFace => has(&self.vertices, a) && has(&self.faces, [b, c, d]),
                Kind::EdgeEdge => has(&self.edges, [a, b]) && has(&self.edges, [c, d]),
                Kind::VertexEdge => {
                    (has(&self.points, a) && has(&self.segments, [b, c])) || has(&self.folds, [a, b, c])
                }
                Kind::VertexVertex => has(&self.points, a) && has(&self.points, b),
            }
    }
}

/// An element's faces. Those of a solid are wound alike.
pub(super) fn triangles(element: &Element) -> Vec<[u32; 3]> {
    let sides: &[&[usize]] = match element {
        Element::Point(_) | Element::Segment(_) => &[],
        Element::Triangle(_) => &[&[0, 1, 2]],
        Element::Quad(_) => &[&[0, 1, 2, 3]],
        Element::Tetrahedron(_) => &[&[2, 1, 0], &[0, 1, 3], &[1, 2, 3], &[2, 0, 3]],
        Element::Pyramid(_) => &[&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
        Element::Prism(_) => &[&[2, 1, 0], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
        Element::Hexahedron(_) => {
            &[&[0, 3, 2, 1], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]]
        }
    };
    let mut triangles = Vec::new();
    for side in sides {
        let corner = |i: usize| element.vertices()[side[i % side.len()]];
        let lowest = (0..side.len()).min_by_key(|&i| corner(i)).expect("a side has corners");
        triangles.extend((1..side.len() - 1).map(|i| [lowest, lowest + i, lowest + i + 1].map(corner)));
    }
    triangles
}

fn sorted<T: Ord, const N: usize>(mut items: [T; N]) -> [T; N] {
    items.sort_unstable();
    items
}

fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items.dedup();
    items
}
