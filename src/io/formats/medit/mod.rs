//! MEDIT's `.mesh` and `.meshb`, whose sections may come in any order.

mod binary;
mod text;

use crate::io::assembly::builder::{Builder, Shape, vertex_number};
use crate::io::assembly::markers;
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::Scalar;

pub(crate) use binary::byte_order;

pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    let mut builder = Builder::new(request);
    match byte_order(cursor.rest()) {
        Some(encoding) => binary::read(cursor, encoding, &mut builder)?,
        None => text::read(cursor, &mut builder)?,
    }
    if markers::drop_marker_lines(&mut builder) {
        markers::drop_construction_points(&mut builder);
    }
    builder.finish()
}

/// The shape and node count that a lower-case keyword names, or `None` if its section holds no cells.
fn cell_type(keyword: &[u8]) -> Option<(Shape, usize)> {
    let (family, order) = match keyword {
        [family @ .., b'p' | b'q', order @ b'1'..=b'9'] => (family, usize::from(order - b'0')),
        _ => (keyword, 1),
    };
    let side = order + 1;
    let triangle = side * (side + 1) / 2;
    Some(match family {
        b"edges" => (Shape::Segment, side),
        b"triangles" => (Shape::Triangle, triangle),
        b"quadrilaterals" | b"quadrangles" => (Shape::Quad, side * side),
        b"tetrahedra" | b"tetraedra" => (Shape::Tetrahedron, triangle * (side + 2) / 3),
        b"pyramids" => (Shape::Pyramid, triangle * (2 * side + 1) / 3),
        b"prisms" | b"pentahedra" => (Shape::Prism, triangle * side),
        b"hexahedra" | b"hexaedra" => (Shape::Hexahedron, side * side * side),
        _ => return None,
    })
}

/// The types of a file's numbers.
#[derive(Clone, Copy)]
struct Types {
    real: Scalar,
    integer: Scalar,
}

impl Types {
    fn vertices(self, cursor: &mut Cursor, dimension: usize, builder: &mut Builder) -> Result<()> {
        if !(2..=3).contains(&dimension) {
            return Err(ErrorKind::Malformed.because(format!("the dimension is {dimension}, not 2 or 3")));
        }
        let count = cursor.natural(self.integer)?;
        cursor.check_room(count, 6, "vertices")?;
        for _ in 0..count {
            let mut position = [0.0; 3];
            for coordinate in &mut position[..dimension] {
                *coordinate = cursor.value(self.real)?;
            }
            builder.vertex(position)?;
            self.skip_reference(cursor)?;
        }
        Ok(())
    }

    fn cells(
        self,
        cursor: &mut Cursor,
        (shape, node_count): (Shape, usize),
        builder: &mut Builder,
    ) -> Result<()> {
        let count = cursor.natural(self.integer)?;
        cursor.check_room(count, 2 * node_count, "elements")?;
        let mut nodes = vec![0; nodes_on_first_line(cursor, shape).unwrap_or(node_count)];
        for cell in 1..=count {
            for node in &mut nodes {
                *node = (cursor.natural(self.integer))
                    .and_then(|number| vertex_number(number, 1, builder.vertex_count()))
                    .map_err(|error| error.within(format_args!("element {cell}")))?;
            }
            builder.cell(shape, &nodes)?;
            self.skip_reference(cursor)?;
        }
        Ok(())
    }

    fn skip_reference(self, cursor: &mut Cursor) -> Result<()> {
        cursor.value(self.integer)?;
        cursor.end_record()
    }
}

/// Gmsh writes higher-order quads and hexahedra under the keyword of linear ones.
fn nodes_on_first_line(cursor: &Cursor, shape: Shape) -> Option<usize> {
    let higher_orders: &[usize] = match shape {
        _ if !cursor.is_text() => return None,
        Shape::Quad => &[8, 9, 12, 16, 25],
        Shape::Hexahedron => &[20, 27, 32, 64, 125],
        _ => return None,
    };
    let mut ahead = cursor.clone();
    ahead.next_word()?;
    let count = std::iter::from_fn(|| ahead.word_on_line()).count();
    higher_orders.contains(&count).then_some(count)
}
