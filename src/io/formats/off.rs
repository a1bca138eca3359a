//! Geomview's OFF, with its variants that add colours, normals and texture coordinates.

use crate::io::assembly::builder::{Builder, vertex_number};
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar, natural};
use crate::io::syntax::text;

#[derive(Clone, Copy)]
enum Records {
    /// A line for each vertex and each face, with anything after the values that are needed.
    Lines,
    /// Line ends mean nothing, but may end the colour of a face. Each vertex has `extra` more values.
    Wrapped { extra: usize, has_face_colours: bool },
}

pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    cursor.comments = true;
    let letters = keyword(cursor)?;
    let has = |letter: u8| usize::from(letters.contains(&letter));
    let extra = 3 * has(b'N') + 4 * has(b'C') + 2 * has(b'S');
    if cursor.accept("binary") {
        cursor.line();
        cursor.encoding = Encoding::BigEndian;
        let counts = [cursor.natural(Scalar::I32)?, cursor.natural(Scalar::I32)?];
        cursor.skip_values(Scalar::I32, 1)?;
        return body(cursor, counts, Records::Wrapped { extra, has_face_colours: true }, request);
    }
    let counts = [cursor.count()?, cursor.count()?];
    skip_edge_count(cursor);
    let start = cursor.clone();
    let mut outcome = body(cursor, counts, Records::Lines, request);
    if outcome.is_ok() {
        return outcome;
    }
    // A colour has four values, or three.
    for (extra, has_face_colours) in
        [extra, extra - has(b'C')].into_iter().flat_map(|n| [(n, false), (n, true)])
    {
        let mut ahead = start.clone();
        let attempt = body(&mut ahead, counts, Records::Wrapped { extra, has_face_colours }, request);
        if attempt.is_ok() {
            return attempt;
        }
        if attempt.as_ref().is_err_and(|error| error.kind == ErrorKind::NotFinite) {
            (*cursor, outcome) = (ahead, attempt);
        }
    }
    outcome
}

/// It is optional, and may have a line of its own.
fn skip_edge_count(cursor: &mut Cursor) {
    if cursor.word_on_line().is_none() {
        let mut ahead = cursor.clone();
        if ahead.next_word().is_some() && ahead.word_on_line().is_none() {
            *cursor = ahead;
        }
    }
}

fn body(
    cursor: &mut Cursor,
    [vertices, faces]: [usize; 2],
    records: Records,
    request: Request,
) -> Result<Mesh> {
    cursor.check_room(vertices, 6, "vertices")?;
    cursor.check_room(faces, 2, "faces")?;
    let mut builder = Builder::new(request);
    let real = if cursor.is_text() { Scalar::F64 } else { Scalar::F32 };
    for _ in 0..vertices {
        if let Records::Wrapped { extra, .. } = records {
            builder.vertex(cursor.vector(real)?)?;
            cursor.skip_values(real, extra)?;
        } else {
            cursor.line();
            builder.vertex([
                text::real(cursor.word()?)?,
                text::real(cursor.field()?)?,
                text::real(cursor.field()?)?,
            ])?;
        }
    }
    let mut corners = Vec::new();
    for face in 0..faces {
        (read_face(cursor, records, vertices, &mut corners).and_then(|()| builder.polygon(&corners)))
            .map_err(|error| error.within(format_args!("face {face}")))?;
    }
    if matches!(records, Records::Lines) {
        cursor.line();
    }
    cursor.end_file()?;
    builder.doubt_open_end(cursor, 0);
    builder.finish()
}

fn read_face(cursor: &mut Cursor, records: Records, vertices: usize, corners: &mut Vec<u32>) -> Result<()> {
    corners.clear();
    let Records::Wrapped { has_face_colours, .. } = records else {
        cursor.line();
        let count = cursor.count()?;
        if count == 0 {
            cursor.end_record()?;
        }
        for _ in 0..count {
            corners.push(vertex_number(natural(Scalar::I64.parse(cursor.field()?)?)?, 0, vertices)?);
        }
        return Ok(());
    };
    // Without these two checks, a lost value could shift the rest and still leave a valid file.
    if has_face_colours {
        cursor.end_record()?;
    }
    let count = cursor.natural(Scalar::I32)?;
    if count == 0 {
        return Err(ErrorKind::Malformed.because("it has no vertices"));
    }
    for _ in 0..count {
        corners.push(vertex_number(cursor.natural(Scalar::I32)?, 0, vertices)?);
    }
    if !cursor.is_text() {
        let colours = cursor.natural(Scalar::I32)?;
        cursor.skip_values(Scalar::F32, colours)?;
    } else if has_face_colours && std::iter::from_fn(|| cursor.word_on_line()).count() > 4 {
        return Err(ErrorKind::Malformed.because("its colour has too many values"));
    }
    Ok(())
}

/// The letters before `OFF`. The keyword is optional, and some data sets run it into the first count:
/// `OFF490 518 0`.
fn keyword(cursor: &mut Cursor) -> Result<Vec<u8>> {
    let mut ahead = cursor.clone();
    let word = ahead.word()?.to_ascii_uppercase();
    let Some(at) = memchr::memmem::find(&word, b"OFF") else { return Ok(Vec::new()) };
    let unread = word.len() - at - 3 + ahead.rest().len();
    cursor.take(cursor.rest().len() - unread)?;
    if !word[..at].iter().all(|letter| b"STCN".contains(letter)) {
        return Err(ErrorKind::Unsupported.because(format!("{} is not read; write plain OFF", quote(word))));
    }
    Ok(word[..at].to_vec())
}
