//! The triangular faces of each kind of element.

use crate::Element;
use crate::layout::{HEXAHEDRON, POINT, PRISM, PYRAMID, SEGMENT, TETRAHEDRON, TRIANGLE};

/// The sides of an element by corner, wound alike.
fn sides(element: &Element) -> (&'static [[u8; 3]], &'static [[u8; 4]]) {
    match element {
        Element::Point(_) => (&[[0, 0, 0]], &[]),
        Element::Segment(_) => (&[[0, 1, 1]], &[]),
        Element::Triangle(_) => (&[[0, 1, 2]], &[]),
        Element::Quad(_) => (&[], &[[0, 1, 2, 3]]),
        Element::Tetrahedron(_) => (&[[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]], &[]),
        Element::Pyramid(_) => (&[[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]], &[[0, 3, 2, 1]]),
        Element::Prism(_) => (&[[0, 2, 1], [3, 4, 5]], &[[0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]]),
        Element::Hexahedron(_) => {
            (&[], &[[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])
        }
    }
}

/// The element's faces by corner. A segment is the face `a b b`, and a point `a a a`.
pub fn corners_of_faces(element: &Element) -> impl Iterator<Item = [u8; 3]> + '_ {
    let (triangles, quads) = sides(element);
    triangles.iter().copied().chain(quads.iter().flat_map(|quad| {
        let lowest = (0..4).min_by_key(|&i| element.vertices()[quad[i] as usize]).unwrap_or(0);
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| quad[(lowest + i) % 4]);
        [[a, b, c], [a, c, d]]
    }))
}

/// The element's faces by vertex.
pub fn faces(element: &Element) -> impl Iterator<Item = [u32; 3]> + '_ {
    corners_of_faces(element).map(|face| face.map(|corner| element.vertices()[corner as usize]))
}

/// The kind as shaders know it. They never see a quad, only its triangles. A segment from a vertex
/// to itself is a particle.
pub fn kind(element: &Element) -> u32 {
    match element {
        Element::Point(_) => POINT,
        Element::Segment([a, b]) if a == b => POINT,
        Element::Segment(_) => SEGMENT,
        Element::Triangle(_) | Element::Quad(_) => TRIANGLE,
        Element::Tetrahedron(_) => TETRAHEDRON,
        Element::Pyramid(_) => PYRAMID,
        Element::Prism(_) => PRISM,
        Element::Hexahedron(_) => HEXAHEDRON,
    }
}

pub fn sorted([a, b, c]: [u32; 3]) -> [u32; 3] {
    let (low, high) = (a.min(b), a.max(b));
    [low.min(c), c.clamp(low, high), high.max(c)]
}

/// The same for every spelling of one face of an element of this kind, and for no other face.
pub fn face_name(kind: u32, corners: [u32; 3]) -> (u32, [u32; 3]) {
    let [low, middle, high] = sorted(corners);
    (kind.min(TRIANGLE), [low, if kind == SEGMENT { high } else { middle }, high])
}
