//! MEDIT's `.mesh`, in text.

use crate::io::assembly::builder::{Builder, Shape, vertex_number};
use crate::io::assembly::markers;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::{Cursor, cut_off};
use crate::io::syntax::scalar::Scalar;

pub(crate) fn parse(cursor: &mut Cursor) -> Result<Frame> {
    cursor.comments = true;
    cursor.expect("MeshVersionFormatted")?;
    cursor.count()?;
    let mut builder = Builder::default();
    let mut dimension = 3;
    // Whether the section last seen is known to be whole.
    let mut whole = false;
    loop {
        let Some(keyword) = cursor.next_word() else {
            if !whole || builder.mesh.elements.is_empty() {
                return Err(cut_off().within("expected `End`"));
            }
            builder.warn("there is no `End`, so the file may be cut off");
            break;
        };
        whole = true;
        match keyword.to_ascii_lowercase().as_slice() {
            b"end" => break,
            b"dimension" => dimension = cursor.count()?,
            b"vertices" => vertices(cursor, dimension, &mut builder)?,
            lower if !starts_section(lower) => {
                return Err(
                    ErrorKind::Malformed.because(format!("expected a keyword, found {}", quote(keyword)))
                );
            }
            lower => match cell_type(lower)? {
                Some((shape, node_count)) => cells(cursor, shape, node_count, &mut builder)
                    .map_err(|error| error.within(keyword.escape_ascii()))?,
                None => {
                    whole = false;
                    while cursor.clone().next_word().is_some_and(|word| !starts_section(word)) {
                        cursor.next_word();
                    }
                }
            },
        }
    }
    let mut mesh = builder.finish();
    if markers::drop_marker_lines(&mut mesh) {
        markers::drop_construction_points(&mut mesh);
    }
    Ok(mesh)
}

fn starts_section(word: &[u8]) -> bool {
    word.first().is_some_and(u8::is_ascii_alphabetic)
}

/// The shape and node count that a lower-case keyword names, or `None` if its section holds no cells.
fn cell_type(keyword: &[u8]) -> Result<Option<(Shape, usize)>> {
    let (family, order) = match keyword {
        [family @ .., b'p' | b'q', order @ b'1'..=b'9'] => (family, usize::from(order - b'0')),
        _ => (keyword, 1),
    };
    let side = order + 1;
    let triangle = side * (side + 1) / 2;
    Ok(Some(match family {
        b"edges" => (Shape::Segment, side),
        b"triangles" => (Shape::Triangle, triangle),
        b"quadrilaterals" | b"quadrangles" => (Shape::Quad, side * side),
        b"tetrahedra" | b"tetraedra" => (Shape::Tetrahedron, triangle * (side + 2) / 3),
        b"pyramids" => (Shape::Pyramid, triangle * (2 * side + 1) / 3),
        b"prisms" | b"pentahedra" => (Shape::Prism, triangle * side),
        b"hexahedra" | b"hexaedra" => (Shape::Hexahedron, side * side * side),
        _ if family.starts_with(b"polyhedra") || memchr::memmem::find(family, b"polygon").is_some() => {
            return Err(
                ErrorKind::Unsupported.because(format!("cells of type {} are not read", quote(keyword)))
            );
        }
        _ => return Ok(None),
    }))
}

fn vertices(cursor: &mut Cursor, dimension: usize, builder: &mut Builder) -> Result<()> {
    if !(2..=3).contains(&dimension) {
        return Err(ErrorKind::Malformed.because(format!("the dimension is {dimension}, not 2 or 3")));
    }
    let count = cursor.count()?;
    cursor.check_room(count, 6, "vertices")?;
    for _ in 0..count {
        let mut position = [0.0; 3];
        for coordinate in &mut position[..dimension] {
            *coordinate = cursor.value(Scalar::F64)?;
        }
        builder.vertex(position)?;
        skip_reference(cursor)?;
    }
    Ok(())
}

fn cells(cursor: &mut Cursor, shape: Shape, node_count: usize, builder: &mut Builder) -> Result<()> {
    let count = cursor.count()?;
    cursor.check_room(count, 2 * node_count, "elements")?;
    let node_count = nodes_on_first_line(cursor, shape).unwrap_or(node_count);
    let mut nodes = vec![0; node_count];
    for cell in 1..=count {
        for node in &mut nodes {
            *node = (cursor.count().and_then(|number| vertex_number(number, 1, builder.vertex_count())))
                .map_err(|error| error.within(format_args!("element {cell}")))?;
        }
        builder.cell(shape, &nodes)?;
        skip_reference(cursor)?;
    }
    Ok(())
}

/// Gmsh writes higher-order quads and hexahedra under the keyword of linear ones.
fn nodes_on_first_line(cursor: &Cursor, shape: Shape) -> Option<usize> {
    let higher_orders: &[usize] = match shape {
        Shape::Quad => &[8, 9, 12, 16, 25],
        Shape::Hexahedron => &[20, 27, 32, 64, 125],
        _ => return None,
    };
    let mut ahead = cursor.clone();
    ahead.next_word()?;
    let count = std::iter::from_fn(|| ahead.word_on_line()).count();
    higher_orders.contains(&count).then_some(count)
}

fn skip_reference(cursor: &mut Cursor) -> Result<()> {
    cursor.value(Scalar::I64)?;
    cursor.end_record()
}
