//! The sections of a `.mesh`.

use super::{Types, cell_type};
use crate::io::assembly::builder::Builder;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::{Cursor, cut_off};
use crate::io::syntax::scalar::Scalar;

const TYPES: Types = Types { real: Scalar::F64, integer: Scalar::I64 };
/// How the sections start that say nothing about where the geometry is.
const IGNORED: &str = "meshversionformatted dimension corners ridges required normal tangent angleofcornerbound \
                       solat subdomain identifier geometry vertexon verticeson edgeon edgeson boundingbox time \
                       iterations";

pub(super) fn read(cursor: &mut Cursor, builder: &mut Builder) -> Result<()> {
    cursor.comments = true;
    let start = cursor.clone();
    let dimension = if seek(cursor, "dimension") { cursor.count()? } else { 3 };
    *cursor = start.clone();
    if seek(cursor, "vertices") {
        TYPES.vertices(cursor, dimension, builder)?;
    }
    let mut after_vertices = Some(std::mem::replace(cursor, start));
    // Whether the section last seen is known to be whole.
    let mut whole = false;
    while let Some(keyword) = cursor.next_word() {
        whole = true;
        match keyword.to_ascii_lowercase().as_slice() {
            b"end" => return Ok(()),
            b"vertices" => {
                *cursor = (after_vertices.take())
                    .ok_or_else(|| ErrorKind::Malformed.because("there is a second section of vertices"))?;
            }
            lower if !starts_section(lower) => {
                return Err(
                    ErrorKind::Malformed.because(format!("expected a keyword, found {}", quote(keyword)))
                );
            }
            lower => match cell_type(lower) {
                Some(kind) => TYPES
                    .cells(cursor, kind, builder)
                    .map_err(|error| error.within(keyword.escape_ascii()))?,
                None => {
                    whole = false;
                    skip(cursor, keyword, builder);
                }
            },
        }
    }
    if !whole || builder.mesh.cells.is_empty() {
        return Err(cut_off().within("expected `End`"));
    }
    builder.warn("there is no `End`, so the file may be cut off");
    Ok(())
}

/// Moves past the keyword, if it is anywhere.
fn seek(cursor: &mut Cursor, keyword: &str) -> bool {
    std::iter::from_fn(|| cursor.next_word()).any(|word| word.eq_ignore_ascii_case(keyword.as_bytes()))
}

fn starts_section(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_alphabetic)
}

fn skip(cursor: &mut Cursor, keyword: &[u8], builder: &mut Builder) {
    let lower = keyword.to_ascii_lowercase();
    let count = cursor.clone().count().unwrap_or(1);
    if memchr::memmem::find(&lower, b"poly").is_some() {
        builder.leave_out_cells(&format!("type {}", quote(keyword)), count, &[]);
    } else if !IGNORED.split(' ').any(|start| lower.starts_with(start.as_bytes())) && count > 0 {
        builder.leave_out(format!("records of the unknown section {}", quote(keyword)), count);
    }
    while cursor.clone().next_word().is_some_and(|word| !starts_section(word)) {
        cursor.next_word();
    }
}
