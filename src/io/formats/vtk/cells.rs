//! VTK's cell types, which its legacy and XML formats share.

use crate::io::assembly::builder::{Builder, Shape, vertex_number};
use crate::io::error::{ErrorKind, Result};
use crate::io::syntax::scalar::natural;

/// The lists of a polydata set, in the order of its cell data.
pub(crate) const POLY_TYPES: [usize; 4] = [POLY_VERTEX, POLY_LINE, POLYGON, TRIANGLE_STRIP];
pub(crate) const POLY_VERTEX: usize = 2;
pub(crate) const POLY_LINE: usize = 4;
pub(crate) const TRIANGLE_STRIP: usize = 6;
pub(crate) const POLYGON: usize = 7;
const POLYHEDRON: usize = 42;

#[derive(Default)]
pub(crate) struct Cells {
    /// Where each cell ends in `connectivity`.
    pub ends: Vec<f64>,
    pub connectivity: Vec<f64>,
}

impl Cells {
    /// Adds the cells, which are numbered from `first` in the file's cell data.
    pub fn add_to(
        &self,
        builder: &mut Builder,
        first: usize,
        type_of: impl Fn(usize) -> Result<usize>,
    ) -> Result<()> {
        let count = builder.vertex_count();
        let mut start = 0;
        let mut nodes = Vec::new();
        for (cell, &end) in self.ends.iter().enumerate() {
            let mut add = || {
                let end = natural(end)?;
                let numbers = self.connectivity.get(start..end).ok_or_else(|| {
                    ErrorKind::Malformed
                        .because(format!("its offset {end} goes back, or past the connectivity"))
                })?;
                start = end;
                let code = type_of(cell)?;
                nodes.clear();
                for &number in numbers {
                    match vertex_number(natural(number)?, 0, count) {
                        // A legacy file has the sizes of a polyhedron's faces among its vertices.
                        Err(_) if code == POLYHEDRON => {}
                        vertex => nodes.push(vertex?),
                    }
                }
                builder.cell_number = first + cell;
                add_cell(builder, code, &nodes)
            };
            add().map_err(|error| error.within(format_args!("cell {cell}")))?;
        }
        Ok(())
    }
}

fn add_cell(builder: &mut Builder, code: usize, nodes: &[u32]) -> Result<()> {
    let shape = match (code, nodes) {
        (0, _) => return Ok(()),
        (1 | POLY_VERTEX, _) => return builder.points(nodes),
        (POLY_LINE, _) => return builder.polyline(nodes),
        (TRIANGLE_STRIP, _) => return builder.strip(nodes),
        (POLYGON, _) => return builder.polygon(nodes),
        (36, _) => {
            let (corners, middles) = nodes.split_at(nodes.len() / 2);
            return builder.extra_nodes(middles).and_then(|()| builder.polygon(corners));
        }
        // Pixels and voxels list their corners row by row, not around the rim.
        (8, &[a, b, c, d]) => return builder.cell(Shape::Quad, &[a, b, d, c]),
        (11, &[a, b, c, d, e, f, g, h]) => return builder.cell(Shape::Hexahedron, &[a, b, d, c, e, f, h, g]),
        // Linear, then fixed higher orders, then Lagrange and Bezier cells of any order.
        (3, [_, _]) | (21 | 35 | 68 | 75, _) => Shape::Segment,
        (5, [_, _, _]) | (22 | 34 | 69 | 76, _) => Shape::Triangle,
        (9, [_, _, _, _]) | (23 | 28 | 30 | 70 | 77, _) => Shape::Quad,
        (10, [_, _, _, _]) | (24 | 71 | 78, _) => Shape::Tetrahedron,
        (14, [_, _, _, _, _]) | (27 | 37 | 74 | 81, _) => Shape::Pyramid,
        (13, [_, _, _, _, _, _]) | (26 | 31 | 32 | 73 | 80, _) => Shape::Prism,
        (12, [_, _, _, _, _, _, _, _]) | (25 | 29 | 33 | 72 | 79, _) => Shape::Hexahedron,
        (3 | 5 | 8..=14, _) => {
            return Err(ErrorKind::Malformed
                .because(format!("VTK cell type {code} cannot have {} vertices", nodes.len())));
        }
        _ => {
            builder.leave_out_cells(&describe(code), 1, nodes);
            return Ok(());
        }
    };
    builder.cell(shape, nodes)
}

fn describe(code: usize) -> String {
    let name = match code {
        15 => "pentagonal prism",
        16 => "hexagonal prism",
        41 => "convex point set",
        POLYHEDRON => "polyhedron",
        _ => "unknown",
    };
    format!("VTK type {code} ({name})")
}
