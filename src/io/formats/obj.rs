//! Wavefront OBJ. All objects and groups make one mesh.

use crate::io::assembly::builder::{Builder, too_few_nodes, vertex_number};
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::text;

/// Statements that say nothing about where the geometry is.
const IGNORED: &str = "vt vn vp vc o g s mg usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj \
                       trace_obj ctech stech cstype deg bmat step";

pub(crate) fn parse(cursor: &mut Cursor) -> Result<Frame> {
    cursor.comments = true;
    cursor.continuations = true;
    let mut builder = Builder::default();
    let mut corners = Vec::new();
    let mut unknown = None;
    // A face may come before its vertices, so only the highest number is checked, at the end.
    let mut highest: Option<(u32, usize, Cursor)> = None;
    while let Some(keyword) = cursor.next_word() {
        // Files joined end to end keep their byte-order marks.
        match keyword.strip_prefix("\u{feff}".as_bytes()).unwrap_or(keyword) {
            b"v" | b"V" => {
                let mut coordinate = || text::real(cursor.field()?);
                builder.vertex([coordinate()?, coordinate()?, coordinate()?])?;
                // A weight or a colour; anything else is a lost line end.
                while let Some(word) = cursor.word_on_line() {
                    text::real::<f32>(word)?;
                }
            }
            kind @ (b"f" | b"F" | b"fo" | b"l" | b"L" | b"p" | b"P") => {
                let element = builder.mesh.elements.len();
                corners.clear();
                while let Some(word) = cursor.word_on_line() {
                    let vertex = corner(word, builder.vertex_count())
                        .map_err(|error| error.within(format_args!("element {element}")))?;
                    if highest.as_ref().is_none_or(|(highest, ..)| vertex > *highest) {
                        highest = Some((vertex, element, cursor.clone()));
                    }
                    corners.push(vertex);
                }
                match (kind[0].to_ascii_lowercase(), corners.len()) {
                    (b'f', 3..) => builder.polygon(&corners)?,
                    (b'l', 2..) => builder.polyline(&corners)?,
                    (b'p', 1..) => builder.points(&corners)?,
                    (_, count) => return Err(too_few_nodes(count).within(format_args!("element {element}"))),
                }
            }
            b"curv" | b"curv2" | b"surf" => {
                return Err(ErrorKind::Unsupported
                    .because("free-form curves and surfaces are not read; export a mesh"));
            }
            b"" => {}
            other => {
                if !is_ignored(other) {
                    if !other.iter().all(|&byte| byte.is_ascii_alphabetic() || byte == b'_') {
                        return Err(
                            ErrorKind::Malformed.because(format!("{} is not an OBJ statement", quote(other)))
                        );
                    }
                    unknown.get_or_insert(other);
                }
                // Not by words: a name may end in a backslash without continuing.
                cursor.line();
            }
        }
    }
    if let Some(keyword) = unknown {
        if builder.vertex_count() == 0 {
            return Err(ErrorKind::Malformed.because(format!("{} is not an OBJ statement", quote(keyword))));
        }
        builder.warn(format!("unknown statements were skipped, the first being {}", quote(keyword)));
    }
    builder.warn_of_open_end(cursor);
    if let Some((vertex, element, place)) = highest {
        *cursor = place;
        vertex_number(vertex as usize + 1, 1, builder.vertex_count())
            .map_err(|error| error.within(format_args!("element {element}")))?;
    }
    Ok(builder.finish())
}

fn is_ignored(keyword: &[u8]) -> bool {
    IGNORED.as_bytes().split(|&byte| byte == b' ').any(|ignored| ignored.eq_ignore_ascii_case(keyword))
}

/// The vertex of `v`, `v/vt`, `v//vn` or `v/vt/vn`. Negative numbers count back from the latest vertex.
fn corner(word: &[u8], vertices_so_far: usize) -> Result<u32> {
    let number = text::integer(word.split(|&byte| byte == b'/').next().unwrap_or(word))?;
    let vertex = if number < 0 { vertices_so_far as i64 + number } else { number - 1 };
    u32::try_from(vertex).map_err(|_| {
        ErrorKind::OutOfRange.because(format!(
            "vertex {number} is out of range: there are {vertices_so_far} so far, numbered from 1"
        ))
    })
}
