//! Elements packed for the shaders, with the features that each of their faces represents.
//! `shaders/shared/cells.wgsl` reads them.

use super::faces::{corners_of_faces, kind};
use super::model::{Mesh, STAND_IN, VACANT};
use crate::Element;
use crate::arrays::Mirror;
use crate::layout::{FIRST_END_FOLDS, OWNS_ALL, STANDS_IN, TETRAHEDRON};

const NARROW: usize = 4;
const WIDE: usize = 16;
const CORNER_WORDS: [usize; 8] = [0, 1, 2, 4, 5, 6, 7, 8];
/// A segment has no third corner, and keeps here the vertex that its ends fold through.
const THROUGH_WORD: usize = 2;
const HEADER_WORD: usize = 3;
const FIRST_FACE_WORD: usize = 9;
const FIRST_FACES_OF_CORNERS_WORD: usize = 15;

#[derive(Default)]
pub struct Cells {
    pub words: Mirror<u32>,
    /// Solids need four times the room, and all cells have the same.
    pub wide: bool,
    /// How many cells of each kind are in the tree.
    pub census: [usize; 7],
}

impl Cells {
    fn stride(&self) -> usize {
        if self.wide { WIDE } else { NARROW }
    }

    /// Free slots included.
    pub fn count(&self) -> u32 {
        (self.words.len() / self.stride()) as u32
    }

    fn record(&self, cell: u32) -> &[u32] {
        &self.words[cell as usize * self.stride()..][..self.stride()]
    }

    /// 0 for an element that is not in the tree.
    pub fn face_count(&self, cell: u32) -> usize {
        (self.record(cell)[HEADER_WORD] >> 20) as usize & 15
    }

    pub fn kind(&self, cell: u32) -> u32 {
        (self.record(cell)[HEADER_WORD] >> 16) & 15
    }

    fn face_place(&self, face: usize) -> (usize, usize) {
        if self.wide { (FIRST_FACE_WORD + face / 2, 16 * (face % 2)) } else { (HEADER_WORD, 0) }
    }

    /// The vertices of a face, and which of its features it represents.
    #[inline]
    pub fn face(&self, cell: u32, face: usize) -> ([u32; 3], u32) {
        let (record, (word, shift)) = (self.record(cell), self.face_place(face));
        let bits = record[word] >> shift;
        let corner = |at: u32| record[CORNER_WORDS[(bits >> at) as usize & 7]];
        ([corner(7), corner(10), corner(13)], bits & OWNS_ALL)
    }

    /// How many cells are in the tree.
    pub fn total(&self) -> usize {
        self.census.iter().sum()
    }

    pub fn has_solids(&self) -> bool {
        self.census[TETRAHEDRON as usize..].iter().any(|&count| count > 0)
    }

    fn must_widen(&self, mesh: &Mesh, changed: &[u32]) -> bool {
        let is_large = |shape: &Element| mesh.is_solid(shape) && shape.vertices().len() > 3;
        !self.wide && changed.iter().any(|&index| is_large(&mesh.slots[index as usize].shape))
    }

    /// Packs the elements again, representing nothing. If the cells have to widen, that is all of
    /// them, and it returns true.
    pub fn pack(&mut self, mesh: &Mesh, changed: &[u32]) -> bool {
        let widen = self.must_widen(mesh, changed);
        if widen {
            self.words.clear();
            (self.wide, self.census) = (true, [0; 7]);
        }
        self.words.grow_to(mesh.slots.len() * self.stride(), 0);
        if widen {
            (0..mesh.slots.len() as u32).for_each(|index| self.pack_one(mesh, index));
        } else {
            changed.iter().for_each(|&index| self.pack_one(mesh, index));
        }
        widen
    }

    fn pack_one(&mut self, mesh: &Mesh, cell: u32) {
        self.census[self.kind(cell) as usize] -= usize::from(self.face_count(cell) > 0);
        let slot = &mesh.slots[cell as usize];
        let vertices = slot.shape.vertices();
        let mut record = [0; WIDE];
        for (corner, word) in CORNER_WORDS.into_iter().enumerate() {
            record[word] = *vertices.get(corner).unwrap_or(&vertices[0]);
        }
        if *slot != VACANT {
            record[HEADER_WORD] = kind(&slot.shape) << 16;
        }
        if slot.body == STAND_IN && vertices.len() == 3 {
            record[HEADER_WORD] |= STANDS_IN;
        }
        if mesh.is_cell(slot) {
            self.census[kind(&slot.shape) as usize] += 1;
            let mut seen = 0u8;
            for (face, corners) in corners_of_faces(&slot.shape).enumerate() {
                for corner in corners {
                    record[FIRST_FACES_OF_CORNERS_WORD] |=
                        (face as u32 * u32::from(seen >> corner & 1 == 0)) << (4 * corner);
                    seen |= 1 << corner;
                }
                let ([a, b, c], (word, shift)) = (corners.map(u32::from), self.face_place(face));
                record[word] |= (a << 7 | b << 10 | c << 13) << shift;
                record[HEADER_WORD] += 1 << 20;
            }
        }
        let stride = self.stride();
        let at = cell as usize * stride;
        self.words.range_mut(at..at + stride).copy_from_slice(&record[..stride]);
    }

    /// What any face of the cell represents.
    #[inline]
    pub fn owned(&self, cell: u32) -> u32 {
        let record = self.record(cell);
        if !self.wide {
            return record[HEADER_WORD] & OWNS_ALL;
        }
        let both =
            record[FIRST_FACE_WORD..FIRST_FACES_OF_CORNERS_WORD].iter().fold(0, |all, word| all | word);
        (both | both >> 16) & OWNS_ALL
    }

    /// Makes a face represent one of its features, or stop doing so.
    #[inline]
    pub fn represent(&mut self, cell: u32, face: usize, feature: u32, owns: bool) {
        let (word, shift) = self.face_place(face);
        let at = cell as usize * self.stride() + word;
        if (self.words[at] & feature << shift != 0) != owns {
            *self.words.get_mut(at) ^= feature << shift;
        }
    }

    /// Replaces what `rods.rs` has found about a segment.
    pub fn mark_segment(&mut self, cell: u32, marks: u32, through: u32) {
        let first = cell as usize * self.stride();
        let header = self.words[first + HEADER_WORD] & (FIRST_END_FOLDS - 1) | marks;
        for (at, word) in [(first + THROUGH_WORD, through), (first + HEADER_WORD, header)] {
            if self.words[at] != word {
                *self.words.get_mut(at) = word;
            }
        }
    }

    #[cfg(feature = "testkit")]
    pub fn segment_marks(&self, cell: u32) -> (u32, u32) {
        (self.record(cell)[HEADER_WORD] & !(FIRST_END_FOLDS - 1), self.record(cell)[THROUGH_WORD])
    }

    pub fn heap_bytes(&self) -> usize {
        self.words.heap_bytes()
    }
}
