//! STL, in text and binary. It has no vertices, so corners at one position are welded into one.

use std::collections::HashMap;

use crate::Element;
use crate::io::assembly::builder::Builder;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar};
use crate::io::syntax::text;

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

pub(crate) fn parse(bytes: &[u8]) -> Result<Frame> {
    if has_binary_length(bytes) {
        return Cursor::run(bytes, binary);
    }
    // Binary headers often start with `solid` too, but a facet count below 2^24 has a zero byte.
    match text::decode(bytes) {
        Ok(text)
            if Cursor::new(&text).accept("solid")
                && !text.iter().take(HEADER_BYTES).any(|&byte| byte == 0) =>
        {
            Cursor::run(&text, ascii)
        }
        _ => Cursor::run(bytes, binary),
    }
}

pub(crate) fn has_binary_length(bytes: &[u8]) -> bool {
    bytes.get(HEADER_BYTES - 4..).and_then(<[u8]>::split_first_chunk).is_some_and(|(count, facets)| {
        u64::from(u32::from_le_bytes(*count)) * FACET_BYTES as u64 == facets.len() as u64
    })
}

fn binary(cursor: &mut Cursor) -> Result<Frame> {
    cursor.encoding = Encoding::LittleEndian;
    cursor.take(HEADER_BYTES - 4)?;
    let count = cursor.natural(Scalar::U32)?;
    cursor.check_room(count, FACET_BYTES, "binary facets")?;
    let mut welder = Welder::default();
    for _ in 0..count {
        cursor.skip_values(Scalar::F32, 3)?;
        welder.facet([
            cursor.vector(Scalar::F32)?,
            cursor.vector(Scalar::F32)?,
            cursor.vector(Scalar::F32)?,
        ])?;
        cursor.take(2)?;
    }
    // Some exporters pad the file; room for another facet means that the count is wrong.
    if cursor.rest().len() >= FACET_BYTES && (count == 0 || cursor.rest().iter().any(|&byte| byte != 0)) {
        return Err(
            ErrorKind::Malformed.because(format!("the file holds more than the {count} facets it declares"))
        );
    }
    Ok(welder.finish())
}

fn ascii(cursor: &mut Cursor) -> Result<Frame> {
    let mut welder = Welder::default();
    while let Some(word) = cursor.next_word() {
        if !word.eq_ignore_ascii_case(b"solid") {
            return Err(ErrorKind::Malformed.because(format!("expected `solid`, found {}", quote(word))));
        }
        cursor.line();
        while !(cursor.accept("endsolid") || cursor.accept("end")) {
            if cursor.accept("color") {
                cursor.line();
                continue;
            }
            cursor.expect("facet")?;
            // The normal is unused, and often not a number.
            while !cursor.accept("outer") {
                if cursor.word()?.eq_ignore_ascii_case(b"vertex") {
                    return Err(ErrorKind::Malformed.because("a vertex comes before `outer loop`"));
                }
            }
            cursor.expect("loop")?;
            let mut corner = || cursor.expect("vertex").and_then(|()| cursor.vector(Scalar::F64));
            welder.facet([corner()?, corner()?, corner()?])?;
            cursor.expect("endloop")?;
            cursor.expect("endfacet")?;
        }
        cursor.line();
    }
    Ok(welder.finish())
}

/// Adding zero makes -0 and +0 the same.
fn key(position: [f64; 3]) -> [u64; 3] {
    position.map(|coordinate| (coordinate + 0.0).to_bits())
}

#[derive(Default)]
struct Welder {
    builder: Builder,
    vertices: HashMap<[u64; 3], u32>,
}

impl Welder {
    fn facet(&mut self, corners: [[f64; 3]; 3]) -> Result<()> {
        let facet = self.builder.mesh.elements.len();
        let mut triangle = [0; 3];
        for (vertex, corner) in triangle.iter_mut().zip(corners) {
            let next = self.builder.vertex_count() as u32;
            *vertex = *self.vertices.entry(key(corner)).or_insert(next);
            if *vertex == next {
                self.builder.vertex(corner).map_err(|error| error.within(format_args!("facet {facet}")))?;
            }
        }
        self.builder.element(Element::Triangle(triangle))
    }

    fn finish(self) -> Frame {
        Frame { welded: true, ..self.builder.finish() }
    }
}

/// Gives `later` the vertices of `earlier`, corner by corner. Corners that have met stay apart; a vertex whose
/// corners have parted is split in both frames. On an error neither frame changes.
pub(crate) fn weld_like(later: &mut Frame, earlier: &mut Frame) -> Result<()> {
    let facets = later.elements.len();
    if facets != earlier.elements.len() {
        return Err(ErrorKind::Mismatch.because(format!(
            "this frame has {facets} facets and the one before {}; STL frames are matched facet by facet",
            earlier.elements.len()
        )));
    }
    let count = earlier.positions.len();
    let mut successors: Vec<Option<u32>> = vec![None; count];
    let mut split = HashMap::new();
    let mut copies = Vec::new();
    let mut elements = Vec::with_capacity(facets);
    for (before, after) in earlier.elements.iter().zip(&later.elements) {
        let mut corners = after.vertices().iter().copied();
        elements.push(before.map(|vertex| {
            let successor = corners.next().unwrap_or_default();
            if *successors[vertex as usize].get_or_insert(successor) == successor {
                return vertex;
            }
            *split.entry((vertex, successor)).or_insert_with(|| {
                copies.push((vertex, successor));
                (count + copies.len() - 1) as u32
            })
        }));
    }
    let mut parted: Vec<u32> = copies.iter().map(|&(vertex, _)| vertex).collect();
    parted.sort_unstable();
    parted.dedup();
    if 2 * parted.len() > count {
        return Err(ErrorKind::Mismatch.because(format!(
            "{} of the {count} vertices of the frame before come apart, so the facets seem to be in another \
             order; STL frames are matched facet by facet",
            parted.len()
        )));
    }
    let moved = |successor: u32| later.positions[successor as usize];
    let kept =
        successors.iter().zip(&earlier.positions).map(|(successor, &old)| successor.map_or(old, moved));
    later.positions = kept.chain(copies.iter().map(|&(_, successor)| moved(successor))).collect();
    if let Some(first) = parted.first() {
        later.warnings.push(format!(
            "welded corners come apart at {} vertices, the first being {first}; the new vertices are numbered from {count}",
            parted.len()
        ));
        for &(vertex, _) in &copies {
            earlier.positions.push(earlier.positions[vertex as usize]);
        }
        earlier.elements.clone_from(&elements);
    }
    later.elements = elements;
    Ok(())
}
