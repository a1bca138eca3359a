//! STL, in text and binary. It has no vertices, so corners at one position are welded into one.

use std::collections::HashMap;

use crate::Element;
use crate::io::assembly::builder::{Builder, check_position};
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar};
use crate::io::syntax::text;

const HEADER_BYTES: usize = 84;
const FACET_BYTES: usize = 50;

pub(crate) fn parse(bytes: &[u8], request: Request) -> Result<Mesh> {
    if has_binary_length(bytes) {
        return Cursor::run(bytes, |cursor| binary(cursor, request));
    }
    // Binary headers often start with `solid` too, but a facet count below 2^24 has a zero byte.
    match text::decode(bytes) {
        Ok(text)
            if Cursor::new(&text).accept("solid")
                && !text.iter().take(HEADER_BYTES).any(|&byte| byte == 0) =>
        {
            Cursor::run(&text, |cursor| ascii(cursor, request))
        }
        _ => Cursor::run(bytes, |cursor| binary(cursor, request)),
    }
}

pub(crate) fn has_binary_length(bytes: &[u8]) -> bool {
    bytes.get(HEADER_BYTES - 4..).and_then(<[u8]>::split_first_chunk).is_some_and(|(count, facets)| {
        u64::from(u32::from_le_bytes(*count)) * FACET_BYTES as u64 == facets.len() as u64
    })
}

fn binary(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    cursor.encoding = Encoding::LittleEndian;
    cursor.take(HEADER_BYTES - 4)?;
    let count = cursor.natural(Scalar::U32)?;
    cursor.check_room(count, FACET_BYTES, "binary facets")?;
    let mut welder = Welder::new(request);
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
    welder.finish()
}

fn ascii(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    let mut welder = Welder::new(request);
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
            let mut corner = || {
                let position = cursor.expect("vertex").and_then(|()| cursor.vector(Scalar::F64))?;
                check_position(welder.builder.vertex_count(), &position).map(|()| position)
            };
            let corners = [corner()?, corner()?, corner()?];
            welder.facet(corners)?;
            cursor.expect("endloop")?;
            cursor.expect("endfacet")?;
        }
        cursor.line();
    }
    welder.finish()
}

/// Adding zero makes -0 and +0 the same.
fn key(position: [f64; 3]) -> [u64; 3] {
    position.map(|coordinate| (coordinate + 0.0).to_bits())
}

struct Welder<'r> {
    builder: Builder<'r>,
    vertices: HashMap<[u64; 3], u32>,
}

impl<'r> Welder<'r> {
    fn new(request: Request<'r>) -> Self {
        Self { builder: Builder::new(request), vertices: HashMap::new() }
    }

    fn facet(&mut self, corners: [[f64; 3]; 3]) -> Result<()> {
        let facet = self.builder.mesh.cells.len();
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

    fn finish(mut self) -> Result<Mesh> {
        self.builder.part.is_facets = true;
        self.builder.finish()
    }
}
