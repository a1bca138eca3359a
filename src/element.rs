//! The kinds of element that a body is made of.

/// A point, segment, shell element or solid, by vertex number. Solids list their corners in VTK's order.
///
/// A quad, as a shell or as the side of a solid, is two triangles cut from its lowest-numbered vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Element {
    /// A particle.
    Point(u32),
    /// A piece of a rod.
    Segment([u32; 2]),
    /// A triangle.
    Triangle([u32; 3]),
    /// Four corners in order around the rim.
    Quad([u32; 4]),
    /// Four corners in any order.
    Tetrahedron([u32; 4]),
    /// The base in order around its rim, then the apex.
    Pyramid([u32; 5]),
    /// One triangle, then the corners above it in the same order.
    Prism([u32; 6]),
    /// One quad, then the corners above it in the same order.
    Hexahedron([u32; 8]),
}

impl Element {
    /// The element's vertex numbers.
    pub fn vertices(&self) -> &[u32] {
        match self {
            Self::Point(vertex) => std::slice::from_ref(vertex),
            Self::Segment(vertices) => vertices,
            Self::Triangle(vertices) => vertices,
            Self::Quad(vertices) | Self::Tetrahedron(vertices) => vertices,
            Self::Pyramid(vertices) => vertices,
            Self::Prism(vertices) => vertices,
            Self::Hexahedron(vertices) => vertices,
        }
    }

    /// The same element with each vertex number passed through `renumber`.
    pub fn map(self, mut renumber: impl FnMut(u32) -> u32) -> Self {
        match self {
            Self::Point(vertex) => Self::Point(renumber(vertex)),
            Self::Segment(vertices) => Self::Segment(vertices.map(renumber)),
            Self::Triangle(vertices) => Self::Triangle(vertices.map(renumber)),
            Self::Quad(vertices) => Self::Quad(vertices.map(renumber)),
            Self::Tetrahedron(vertices) => Self::Tetrahedron(vertices.map(renumber)),
            Self::Pyramid(vertices) => Self::Pyramid(vertices.map(renumber)),
            Self::Prism(vertices) => Self::Prism(vertices.map(renumber)),
            Self::Hexahedron(vertices) => Self::Hexahedron(vertices.map(renumber)),
        }
    }

    /// Whether the element has a volume.
    pub fn is_solid(&self) -> bool {
        matches!(self, Self::Tetrahedron(_) | Self::Pyramid(_) | Self::Prism(_) | Self::Hexahedron(_))
    }
}
