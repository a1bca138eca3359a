//! Finds the vertices of rods that can meet a segment with no larger pair to cover them.
//!
//! An edge at the vertex covers it against each segment that the edge does not touch. So all the
//! vertex's neighbours must be ends of the segment: it is an end of a rod, or in a loop of three.
//! `folding_ends` in `shaders/narrow/tests_in_space.wgsl` makes the pairs.

use super::cells::Cells;
use super::model::Mesh;
use crate::layout::{FIRST_END_FOLDS, POINT, SEGMENT, SIDE_OF_FACE, TRIANGLE};

/// Marks anew each segment at these vertices.
pub fn refresh_rods(cells: &mut Cells, mesh: &Mesh, vertices: &[u32]) {
    if cells.census[SEGMENT as usize] == 0 {
        return;
    }
    for &cell in vertices.iter().flat_map(|&vertex| mesh.stars.get(vertex)) {
        if cells.kind(cell) == SEGMENT {
            let (marks, through) = Around { cells, mesh }.marks(cell);
            cells.mark_segment(cell, marks, through);
        }
    }
}

#[derive(Clone, Copy)]
struct Around<'a> {
    cells: &'a Cells,
    mesh: &'a Mesh,
}

impl Around<'_> {
    /// A segment's marks, and a vertex that every segment has onto which its ends fold.
    fn marks(self, cell: u32) -> (u32, u32) {
        let ([a, b, _], _) = self.cells.face(cell, 0);
        let is_side = self.faces_on(a, b).any(|(kind, _)| kind >= TRIANGLE);
        let (mut marks, mut through) = (SIDE_OF_FACE * u32::from(is_side), b);
        for (end, (vertex, hinge)) in [(a, b), (b, a)].into_iter().enumerate() {
            // If both ends fold onto anything they are in one loop, and agree.
            if let Some(far) = self.folds_through(vertex, hinge) {
                (marks, through) = (marks | FIRST_END_FOLDS << end, far);
            }
        }
        (marks, through)
    }

    /// `hinge` if that is the vertex's only neighbour, or else the third vertex of its loop.
    fn folds_through(self, vertex: u32, hinge: u32) -> Option<u32> {
        let mut far = hinge;
        for (kind, corners) in self.faces_on(vertex, vertex) {
            // A particle is tested against every segment already.
            if kind == POINT {
                return None;
            }
            for other in corners.into_iter().filter(|&other| other != vertex && other != hinge) {
                if far != hinge && far != other {
                    return None;
                }
                far = other;
            }
        }
        if far == hinge {
            return Some(hinge);
        }
        let is_segment = |a, b| self.faces_on(a, b).any(|(kind, _)| kind == SEGMENT);
        let covers = |(kind, corners): (u32, [u32; 3])| kind >= TRIANGLE && !corners.contains(&vertex);
        // Of two segments at the vertex, one speaks for it.
        let is_first = hinge < far || !is_segment(vertex, far);
        (is_first && is_segment(hinge, far) && !self.faces_on(hinge, far).any(covers)).then_some(far)
    }

    /// The kind and corners of each face in the tree that has both vertices.
    fn faces_on(self, a: u32, b: u32) -> impl Iterator<Item = (u32, [u32; 3])> {
        let Self { cells, mesh } = self;
        let star = std::cmp::min_by_key(mesh.stars.get(a), mesh.stars.get(b), |star| star.len());
        let faces = move |&cell: &u32| {
            (0..cells.face_count(cell)).map(move |face| (cells.kind(cell), cells.face(cell, face).0))
        };
        star.iter().flat_map(faces).filter(move |(_, corners)| corners.contains(&a) && corners.contains(&b))
    }
}
