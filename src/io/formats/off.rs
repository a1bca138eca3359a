//! Geomview's OFF, with its variants that add colours, normals and texture coordinates.

use crate::io::assembly::builder::{Builder, vertex_number};
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Scalar, natural};
use crate::io::syntax::text;

pub(crate) fn parse(cursor: &mut Cursor) -> Result<Frame> {
    cursor.comments = true;
    keyword(cursor)?;
    let (vertex_count, face_count) = (cursor.count()?, cursor.count()?);
    cursor.check_room(vertex_count, 6, "vertices")?;
    cursor.check_room(face_count, 2, "faces")?;
    let mut builder = Builder::default();
    for _ in 0..vertex_count {
        cursor.line();
        builder.vertex([
            text::real(cursor.word()?)?,
            text::real(cursor.field()?)?,
            text::real(cursor.field()?)?,
        ])?;
    }
    let mut corners = Vec::new();
    for face in 0..face_count {
        cursor.line();
        corners.clear();
        let mut read_face = || {
            for _ in 0..cursor.count()? {
                corners.push(vertex_number(natural(Scalar::I64.parse(cursor.field()?)?)?, 0, vertex_count)?);
            }
            builder.polygon(&corners)
        };
        read_face().map_err(|error| error.within(format_args!("face {face}")))?;
    }
    cursor.line();
    cursor.end_file()?;
    builder.warn_of_open_end(cursor);
    Ok(builder.finish())
}

/// The keyword is optional, and some data sets run it into the first count: `OFF490 518 0`.
fn keyword(cursor: &mut Cursor) -> Result<()> {
    let mut ahead = cursor.clone();
    let word = ahead.word()?.to_ascii_uppercase();
    let Some(at) = memchr::memmem::find(&word, b"OFF") else { return Ok(()) };
    let unread = word.len() - at - 3 + ahead.rest().len();
    cursor.take(cursor.rest().len() - unread)?;
    if !word[..at].iter().all(|letter| b"STCN".contains(letter)) {
        return Err(ErrorKind::Unsupported.because(format!("{} is not read; write plain OFF", quote(word))));
    }
    if cursor.accept("binary") {
        return Err(ErrorKind::Unsupported.because("binary OFF is not read; write it as text"));
    }
    Ok(())
}
