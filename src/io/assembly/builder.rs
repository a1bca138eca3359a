//! Checks vertices and cells as a reader finds them, and counts what is left out.

use std::collections::BTreeMap;

use super::fields::Fields;
use super::mesh::{Cell, Form, Mesh, Part, Tally, too_many_vertices};
use super::request::Request;
use crate::Element;
use crate::io::error::{Error, ErrorKind, Result, reserve};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::text;

/// How many kinds of thing that is left out get a warning of their own.
const KINDS_NAMED: usize = 8;

/// The linear shapes. Every format lists a cell's corners before its other nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    Point,
    Segment,
    Triangle,
    Quad,
    Tetrahedron,
    Pyramid,
    Prism,
    Hexahedron,
}

impl Shape {
    fn element(self, nodes: &[u32]) -> Option<Element> {
        Some(match self {
            Self::Point => Element::Point(*nodes.first()?),
            Self::Segment => Element::Segment(*nodes.first_chunk()?),
            Self::Triangle => Element::Triangle(*nodes.first_chunk()?),
            Self::Quad => Element::Quad(*nodes.first_chunk()?),
            Self::Tetrahedron => Element::Tetrahedron(*nodes.first_chunk()?),
            Self::Pyramid => Element::Pyramid(*nodes.first_chunk()?),
            Self::Prism => Element::Prism(*nodes.first_chunk()?),
            Self::Hexahedron => Element::Hexahedron(*nodes.first_chunk()?),
        })
    }
}

#[derive(Default)]
pub(crate) struct Builder<'r> {
    pub request: Request<'r>,
    pub mesh: Mesh,
    pub part: Part,
    pub fields: Fields,
    /// The number that the next cells get.
    pub cell_number: usize,
    /// Mid-side nodes, construction points and the nodes of cells that are not read. They are not particles.
    pub auxiliary: Vec<u32>,
    higher_order: usize,
    left_out: BTreeMap<String, usize>,
}

/// Checks a vertex number of a file that has `count` vertices and numbers them from `first`.
#[inline]
pub(crate) fn vertex_number(number: usize, first: usize, count: usize) -> Result<u32> {
    let vertex = number.checked_sub(first).filter(|&vertex| vertex < count);
    vertex.and_then(|vertex| u32::try_from(vertex).ok()).ok_or_else(|| {
        ErrorKind::OutOfRange
            .because(format!("vertex {number} is out of range: there are {count}, numbered from {first}"))
    })
}

pub(crate) fn too_few_nodes(count: usize) -> Error {
    ErrorKind::Malformed.because(format!("{count} vertices are too few for this kind of element"))
}

pub(crate) fn check_position(vertex: usize, position: &[f64]) -> Result<()> {
    if position.iter().all(|coordinate| coordinate.is_finite()) {
        return Ok(());
    }
    Err(ErrorKind::NotFinite
        .because(format!("vertex {vertex} has a NaN or infinite coordinate: {position:?}")))
}

impl<'r> Builder<'r> {
    pub fn new(request: Request<'r>) -> Self {
        Self { request, ..Self::default() }
    }

    pub fn vertex_count(&self) -> usize {
        self.mesh.positions.len()
    }

    pub fn vertex(&mut self, position: [f64; 3]) -> Result<()> {
        check_position(self.vertex_count(), &position)?;
        if self.vertex_count() >= u32::MAX as usize {
            return Err(too_many_vertices());
        }
        reserve(&mut self.mesh.positions, 1)?;
        self.mesh.positions.push(position);
        Ok(())
    }

    fn push(&mut self, form: Form) -> Result<()> {
        reserve(&mut self.mesh.cells, 1)?;
        self.mesh.cells.push(Cell { number: self.cell_number, form });
        Ok(())
    }

    pub fn element(&mut self, element: Element) -> Result<()> {
        self.push(Form::Element(element))
    }

    /// A cell of any order.
    pub fn cell(&mut self, shape: Shape, nodes: &[u32]) -> Result<()> {
        let element = shape.element(nodes).ok_or_else(|| too_few_nodes(nodes.len()))?;
        self.extra_nodes(&nodes[element.vertices().len()..])?;
        self.element(element)
    }

    /// The nodes of one cell that are not its corners.
    pub fn extra_nodes(&mut self, nodes: &[u32]) -> Result<()> {
        self.higher_order += usize::from(!nodes.is_empty());
        reserve(&mut self.auxiliary, nodes.len())?;
        self.auxiliary.extend(nodes);
        Ok(())
    }

    pub fn polygon(&mut self, rim: &[u32]) -> Result<()> {
        match *rim {
            [] => Ok(()),
            [a] => self.element(Element::Point(a)),
            [a, b] => self.element(Element::Segment([a, b])),
            [a, b, c] => self.element(Element::Triangle([a, b, c])),
            [a, b, c, d] => self.element(Element::Quad([a, b, c, d])),
            _ => self.push(Form::Polygon(rim.into())),
        }
    }

    pub fn points(&mut self, vertices: &[u32]) -> Result<()> {
        vertices.iter().try_for_each(|&vertex| self.element(Element::Point(vertex)))
    }

    pub fn polyline(&mut self, vertices: &[u32]) -> Result<()> {
        if vertices.len() == 1 {
            return self.points(vertices);
        }
        vertices.windows(2).try_for_each(|ends| self.element(Element::Segment([ends[0], ends[1]])))
    }

    /// Leaves out the triangles with a repeated vertex, which only stitch strips together.
    pub fn strip(&mut self, vertices: &[u32]) -> Result<()> {
        for (k, &[a, b, c]) in vertices.array_windows().enumerate() {
            if a != b && b != c && a != c {
                self.element(Element::Triangle(if k % 2 == 0 { [a, b, c] } else { [b, a, c] }))?;
            }
        }
        Ok(())
    }

    pub fn warn(&mut self, warning: impl Into<String>) {
        self.mesh.warnings.push(warning.into());
    }

    /// `what` is a plural.
    pub fn leave_out(&mut self, what: String, count: usize) {
        let is_named = self.left_out.len() < KINDS_NAMED || self.left_out.contains_key(&what);
        let total =
            self.left_out.entry(if is_named { what } else { "records of further kinds".into() }).or_default();
        *total = total.saturating_add(count);
    }

    pub fn leave_out_cells(&mut self, kind: &str, count: usize, nodes: &[u32]) {
        self.leave_out(format!("cells of {kind}"), count);
        self.auxiliary.extend(nodes);
        self.mesh.has_unknown_cells = true;
    }

    /// For formats with no end mark, where a cut inside the last number leaves a valid file. A last line with
    /// no line end is common, so it is doubted only if the file has no cells, or if it ends in a vertex
    /// number, counted from `first`, that another digit would leave valid.
    pub fn doubt_open_end(&mut self, cursor: &Cursor, first: usize) {
        let Some(word) = cursor.open_end() else { return };
        let last = self.mesh.cells.last().and_then(|cell| cell.vertices().last());
        let could_be_longer = |&vertex: &u32| {
            let number = vertex as usize + first;
            text::integer(word).is_ok_and(|written| written == number as i64)
                && (1..(self.vertex_count() + first).div_ceil(10)).contains(&number)
        };
        if last.is_none_or(could_be_longer) {
            self.warn_of_open_end(cursor);
        }
    }

    pub fn warn_of_open_end(&mut self, cursor: &Cursor) {
        if cursor.open_end().is_some() {
            self.warn("the last line has no line end, so the file may be cut off");
        }
    }

    pub fn finish(mut self) -> Result<Mesh> {
        let count = self.vertex_count();
        self.fields.settle(count);
        self.find_loose_vertices();
        self.drop_dead_cells();
        if let Some(name) = self.request.displacement {
            let in_use = self.mesh.in_use();
            self.part.is_displaced = self.fields.displace(name, &mut self.mesh.positions, &in_use)?;
        }
        if self.higher_order > 0 {
            self.warn(format!(
                "higher-order elements use their corners only ({} of them)",
                self.higher_order
            ));
        }
        let Self { mut mesh, mut part, fields, left_out, request, .. } = self;
        mesh.warnings
            .extend(left_out.iter().map(|(what, count)| format!("{what} are left out ({count} of them)")));
        part.vertex_count = count;
        part.ids = fields.ids(request).unwrap_or(part.ids);
        mesh.parts = vec![part];
        mesh.fields = fields.vectors;
        for (name, values) in fields.cell_scalars {
            let zeros = values.iter().filter(|(_, value)| *value == 0.0).count();
            mesh.cell_fields.insert(name, Tally { zeros, others: values.len() - zeros });
        }
        Ok(mesh)
    }

    /// Beside solids, a node on no cell is most often the reference point of a constraint.
    fn find_loose_vertices(&mut self) {
        let mut taken = self.mesh.in_use();
        self.auxiliary.iter().for_each(|&vertex| taken[vertex as usize] = true);
        let free: Vec<u32> = {
            let is_ghost = self.fields.is_ghost();
            (0..taken.len() as u32).filter(|&vertex| !taken[vertex as usize] && !is_ghost(vertex)).collect()
        };
        if !self.mesh.cells.iter().filter_map(Cell::element).any(|element| element.is_solid()) {
            self.mesh.loose = free;
        } else if let Some(first) = free.first() {
            self.warn(format!(
                "vertices on no element are left out, as the file has solids ({} of them, the first being {first})",
                free.len()
            ));
        }
    }

    fn drop_dead_cells(&mut self) {
        let (dead, is_hidden) = (self.fields.dead_cells(self.request), self.fields.is_hidden());
        let has_hidden = |cell: &Cell| cell.vertices().iter().any(|&vertex| is_hidden(vertex));
        self.mesh.cells.retain(|cell| !dead.contains(&cell.number) && !has_hidden(cell));
    }
}
