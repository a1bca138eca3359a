//! Wavefront OBJ, and the `.seg` files of IPC. All objects and groups make one mesh.

use crate::io::assembly::builder::{Builder, too_few_nodes, vertex_number};
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::text;

/// Statements that say nothing about where the geometry is.
const IGNORED: &str = "vt vn vp vc o g s mg usemtl mtllib usemap maplib lod bevel c_interp d_interp shadow_obj \
                       trace_obj ctech stech cstype deg bmat step";

const READ: &str = "v f fo l p curv curv2 surf";

pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    cursor.comments = true;
    cursor.continuations = true;
    let mut builder = Builder::new(request);
    let mut is_planar = None;
    let mut corners = Vec::new();
    let mut unknown = None;
    // A face may come before its vertices, so only the highest number is checked, at the end.
    let mut highest: Option<(u32, usize, Cursor)> = None;
    while let Some(keyword) = cursor.next_word() {
        // Files joined end to end keep their byte-order marks.
        match keyword.strip_prefix("\u{feff}".as_bytes()).unwrap_or(keyword) {
            b"v" | b"V" => builder.vertex(position(cursor, &mut is_planar)?)?,
            kind if is_among(kind, "f fo l p") || kind == b"s" && is_segment(cursor) => {
                let element = builder.mesh.cells.len();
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
                    (b'l' | b's', 2..) => builder.polyline(&corners)?,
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
                if !is_among(other, IGNORED) {
                    if !other.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
                        || !other[0].is_ascii_alphabetic()
                    {
                        return Err(
                            ErrorKind::Malformed.because(format!("{} is not an OBJ statement", quote(other)))
                        );
                    }
                    unknown.get_or_insert(other);
                    builder.leave_out(format!("unknown statements {}", quote(other)), 1);
                }
                skip_statement(cursor);
            }
        }
    }
    if let Some(keyword) = unknown.filter(|_| builder.vertex_count() == 0) {
        return Err(ErrorKind::Malformed.because(format!("{} is not an OBJ statement", quote(keyword))));
    }
    builder.doubt_open_end(cursor, 1);
    if let Some((vertex, element, place)) = highest {
        *cursor = place;
        vertex_number(vertex as usize + 1, 1, builder.vertex_count())
            .map_err(|error| error.within(format_args!("element {element}")))?;
    }
    builder.finish()
}

/// The first vertex says whether the file is in two dimensions, so that a lost coordinate is still an error.
fn position(cursor: &mut Cursor, is_planar: &mut Option<bool>) -> Result<[f64; 3]> {
    let [x, y] = [text::real(cursor.field()?)?, text::real(cursor.field()?)?];
    if *is_planar.get_or_insert_with(|| cursor.clone().word_on_line().is_none()) {
        return match cursor.word_on_line() {
            None => Ok([x, y, 0.0]),
            Some(_) => {
                Err(ErrorKind::Malformed.because("this vertex has three coordinates, and the first only two"))
            }
        };
    }
    let z = text::real(cursor.field()?)?;
    // A weight or a colour; anything else is a lost line end.
    while let Some(word) = cursor.word_on_line() {
        text::real::<f32>(word)?;
    }
    Ok([x, y, z])
}

/// `s` with one argument is a smoothing group.
fn is_segment(cursor: &Cursor) -> bool {
    let mut ahead = cursor.clone();
    (0..2).all(|_| ahead.word_on_line().is_some_and(|word| text::integer(word).is_ok()))
}

/// A name may end in a backslash without continuing, as a Windows folder does.
fn skip_statement(cursor: &mut Cursor) {
    while cursor.line().ends_with(b"\\") {
        if cursor.clone().word_on_line().is_some_and(is_statement) {
            return;
        }
    }
}

pub(crate) fn is_statement(keyword: &[u8]) -> bool {
    is_among(keyword, READ) || is_among(keyword, IGNORED)
}

fn is_among(keyword: &[u8], list: &str) -> bool {
    list.split(' ').any(|known| known.as_bytes().eq_ignore_ascii_case(keyword))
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
