//! The lists of what is tangled in a pose.

use crate::topology::Identity;
use crate::{BodyId, ElementId, Feature, Status};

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
    /// Whether the test finished. From the host it always has.
    pub status: Status,
}

/// Two segments, of rods or outlines, that cross or touch and share no vertex. In two dimensions they
/// are any two edges.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RodCrossing {
    /// The lower first, and each ascending.
    pub segments: [[u32; 2]; 2],
    /// The body of each.
    pub bodies: [BodyId; 2],
    /// The share of the first segment, from its first vertex, that is clear of the second.
    pub along: f32,
    /// Whether the test finished. From the host it always has.
    pub status: Status,
}

/// Two faces, or two segments, that share a vertex and also meet elsewhere.
///
/// Faces that share one vertex pierce each other, and those that share an edge are folded flat.
/// A face that is listed twice is paired with itself. Segments are doubled back.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// Two faces or two edges: the lower first, and each ascending.
    pub features: [Feature; 2],
    /// The body of both.
    pub body: BodyId,
    /// Whether the test finished. From the host it always has.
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

/// A vertex on a plane, or behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BehindPlane {
    /// The vertex.
    pub vertex: u32,
    /// The vertex's body, then the plane's.
    pub bodies: [BodyId; 2],
}

/// The scene that found some intersections, and its count of departures then. It is no part of their value.
#[derive(Clone, Copy, Default)]
pub struct Finder(pub Option<(Identity, u64)>);

impl PartialEq for Finder {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl std::fmt::Debug for Finder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

/// Where a pose is already tangled.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Intersections {
    /// Sorted by edge and then by face.
    pub crossings: Vec<Crossing>,
    /// Sorted by vertex and then by element.
    pub enclosed: Vec<Enclosed>,
    /// Sorted by their segments.
    pub rod_crossings: Vec<RodCrossing>,
    /// Sorted by their vertices.
    pub overlaps: Vec<Overlap>,
    /// Sorted by vertex and then by plane.
    pub behind_planes: Vec<BehindPlane>,
    pub(super) finder: Finder,
}

impl Intersections {
    /// The length of all the lists together.
    pub fn len(&self) -> usize {
        let Self { crossings, enclosed, rod_crossings, overlaps, behind_planes, .. } = self;
        crossings.len() + enclosed.len() + rod_crossings.len() + overlaps.len() + behind_planes.len()
    }

    /// Whether the pose is untangled.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
