//! Checks vertices and cells as a reader finds them, and turns cells into elements.

use crate::Element;
use crate::io::error::{Error, ErrorKind, Result, reserve};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::Cursor;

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
pub(crate) struct Builder {
    pub mesh: Frame,
    higher_order: usize,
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

impl Builder {
    pub fn vertex_count(&self) -> usize {
        self.mesh.positions.len()
    }

    pub fn vertex(&mut self, position: [f64; 3]) -> Result<()> {
        let vertex = self.vertex_count();
        if !position.iter().all(|coordinate| coordinate.is_finite()) {
            return Err(ErrorKind::NotFinite
                .because(format!("vertex {vertex} has a NaN or infinite coordinate: {position:?}")));
        }
        if vertex >= u32::MAX as usize {
            return Err(ErrorKind::TooLarge.because(format!("there are more than {} vertices", u32::MAX)));
        }
        reserve(&mut self.mesh.positions, 1)?;
        self.mesh.positions.push(position);
        Ok(())
    }

    pub fn element(&mut self, element: Element) -> Result<()> {
        reserve(&mut self.mesh.elements, 1)?;
        self.mesh.elements.push(element);
        Ok(())
    }

    /// A cell of any order.
    pub fn cell(&mut self, shape: Shape, nodes: &[u32]) -> Result<()> {
        let element = shape.element(nodes).ok_or_else(|| too_few_nodes(nodes.len()))?;
        let extra = &nodes[element.vertices().len()..];
        if !extra.is_empty() {
            self.higher_order += 1;
            reserve(&mut self.mesh.auxiliary, extra.len())?;
            self.mesh.auxiliary.extend(extra);
        }
        self.element(element)
    }

    /// Cuts by connectivity alone, so that every frame gets the same triangles.
    pub fn polygon(&mut self, rim: &[u32]) -> Result<()> {
        match *rim {
            [] => Ok(()),
            [a] => self.element(Element::Point(a)),
            [a, b] => self.element(Element::Segment([a, b])),
            [a, b, c] => self.element(Element::Triangle([a, b, c])),
            [a, b, c, d] => self.element(Element::Quad([a, b, c, d])),
            _ => {
                let hub = (0..rim.len()).min_by_key(|&corner| rim[corner]).unwrap_or(0);
                let corner = |steps: usize| rim[(hub + steps) % rim.len()];
                (2..rim.len())
                    .try_for_each(|k| self.element(Element::Triangle([corner(0), corner(k - 1), corner(k)])))
            }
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

    /// For formats with no end mark, where a cut inside the last number leaves a valid file.
    pub fn warn_of_open_end(&mut self, cursor: &Cursor) {
        if cursor.lacks_last_line_end() {
            self.warn("the last line has no line end, so the file may be cut off");
        }
    }

    pub fn finish(mut self) -> Frame {
        if self.higher_order > 0 {
            self.warn(format!(
                "higher-order elements use their corners only ({} of them)",
                self.higher_order
            ));
        }
        let count = self.vertex_count();
        self.mesh.fields.retain(|_, values| values.len() == count);
        self.mesh
    }
}
