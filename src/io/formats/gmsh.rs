//! Gmsh's MSH 2.2 and 4.1, in text and binary.

use std::collections::BTreeMap;

use crate::io::assembly::builder::{Builder, Shape};
use crate::io::assembly::markers;
use crate::io::assembly::numbering::Numbering;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::{Cursor, cut_off};
use crate::io::syntax::scalar::{Encoding, Scalar};
use crate::io::syntax::text;

const INT: Scalar = Scalar::I32;

struct Reader<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    builder: Builder,
    numbering: Numbering,
    /// Version 4 groups nodes and elements in blocks.
    has_blocks: bool,
    /// The type of node and element numbers.
    number: Scalar,
    /// Node data may cover some nodes only, so it is gathered as it comes.
    fields: BTreeMap<String, Vec<(u32, [f64; 3])>>,
    nodes: Vec<u32>,
}

pub(crate) fn parse(cursor: &mut Cursor) -> Result<Frame> {
    let mut reader = Reader {
        cursor,
        builder: Builder::default(),
        numbering: Numbering::default(),
        has_blocks: false,
        number: INT,
        fields: BTreeMap::new(),
        nodes: Vec::new(),
    };
    reader.sections()?;
    Ok(reader.finish())
}

/// The shape and the number of nodes of an element type.
fn element_type(code: usize) -> Result<(Shape, usize)> {
    use Shape::*;
    #[rustfmt::skip]
    const TYPES: [(Shape, &[(usize, usize)]); 8] = [
        (Triangle, &[(2, 3), (9, 6), (20, 9), (21, 10), (22, 12), (23, 15), (24, 15), (25, 21)]),
        (Tetrahedron, &[(4, 4), (11, 10), (29, 20), (30, 35), (31, 56), (32, 22), (33, 28), (137, 16)]),
        (Quad, &[(3, 4), (10, 9), (16, 8), (36, 16), (37, 25), (38, 36), (39, 12), (40, 16), (41, 20)]),
        (Hexahedron, &[(5, 8), (12, 27), (17, 20), (92, 64), (93, 125), (94, 216), (99, 32), (100, 44), (101, 56)]),
        (Prism, &[(6, 6), (13, 18), (18, 15), (90, 40), (91, 75), (106, 126), (111, 24), (112, 33), (113, 42)]),
        (Pyramid, &[(7, 5), (14, 14), (19, 13), (118, 30), (119, 55), (120, 91), (125, 21), (126, 29), (127, 37)]),
        (Segment, &[(1, 2), (8, 3), (26, 4), (27, 5), (28, 6)]),
        (Point, &[(15, 1)]),
    ];
    let found = TYPES.iter().find_map(|&(shape, orders)| {
        orders.iter().find(|order| order.0 == code).map(|&(_, node_count)| (shape, node_count))
    });
    found.ok_or_else(|| {
        let name = match code {
            34 => "polygon",
            35 => "polyhedron",
            140 => "trihedron",
            _ => "unknown, or above order 5",
        };
        ErrorKind::Unsupported.because(format!("Gmsh element type {code} ({name}) is not read"))
    })
}

impl<'a> Reader<'_, 'a> {
    fn sections(&mut self) -> Result<()> {
        let (mut has_format, mut has_elements) = (false, false);
        while let Some(word) = self.cursor.next_word() {
            let Some(section) = word.strip_prefix(b"$") else {
                return Err(
                    ErrorKind::Malformed.because(format!("expected a Gmsh section, found {}", quote(word)))
                );
            };
            let end = format!("$End{}", text::name(section));
            self.cursor.line();
            match section {
                b"MeshFormat" => self.format()?,
                b"Nodes" | b"Elements" | b"NOD" if !has_format => {
                    return Err(
                        ErrorKind::Unsupported.because("there is no $MeshFormat; save as MSH 4.1 or 2.2")
                    );
                }
                b"Nodes" if self.has_blocks => self.node_blocks()?,
                b"Nodes" => self.node_list(false)?,
                b"ParametricNodes" => self.node_list(true)?,
                b"Elements" if self.has_blocks => self.element_blocks()?,
                b"Elements" => self.element_list()?,
                b"NodeData" => self.node_data()?,
                _ => self.skip_to(&end)?,
            }
            self.cursor.expect(&end)?;
            has_format |= section == b"MeshFormat";
            has_elements |= section == b"Elements";
        }
        if has_elements { Ok(()) } else { Err(cut_off().within("there is no $Elements section")) }
    }

    fn skip_to(&mut self, end: &str) -> Result<()> {
        let length = memchr::memmem::find(self.cursor.rest(), end.as_bytes());
        self.cursor
            .take(length.ok_or_else(|| cut_off().within(format_args!("expected {}", quote(end))))?)
            .map(drop)
    }

    fn format(&mut self) -> Result<()> {
        let version = self.cursor.word()?;
        let number: f64 = text::real(version)?;
        self.has_blocks = number == 4.1;
        if !self.has_blocks && !(2.0..3.0).contains(&number) {
            return Err(ErrorKind::Unsupported
                .because(format!("MSH version {} is not read; save as 4.1 or 2.2", quote(version))));
        }
        let (binary, size) = (self.cursor.count()? != 0, self.cursor.count()?);
        self.number = match (self.has_blocks, size) {
            (true, 4) => Scalar::U32,
            (true, 8) => Scalar::U64,
            (false, 8) => INT,
            _ if !binary => INT,
            _ => return Err(ErrorKind::Unsupported.because(format!("a data size of {size} is not read"))),
        };
        self.cursor.line();
        self.cursor.encoding = match binary.then(|| self.cursor.take(4)).transpose()? {
            None => Encoding::Text,
            Some([1, 0, 0, 0]) => Encoding::LittleEndian,
            Some([0, 0, 0, 1]) => Encoding::BigEndian,
            Some(_) => {
                return Err(
                    ErrorKind::Malformed.because("the binary number 1 that marks the byte order is missing")
                );
            }
        };
        Ok(())
    }

    fn count_line(&mut self) -> Result<usize> {
        let count = self.cursor.count()?;
        self.cursor.line();
        Ok(count)
    }

    fn node_list(&mut self, parametric: bool) -> Result<()> {
        let count = self.count_line()?;
        self.cursor.check_room(count, 8, "nodes")?;
        for _ in 0..count {
            self.numbering.push(self.cursor.natural(INT)?)?;
            self.builder.vertex(self.cursor.vector(Scalar::F64)?)?;
            if parametric {
                let dimension = self.cursor.natural(INT)?;
                self.cursor.skip_values(INT, 1)?;
                self.cursor.skip_values(Scalar::F64, dimension % 3)?;
            }
            self.cursor.end_record()?;
        }
        Ok(())
    }

    fn block_count(&mut self, what: &str) -> Result<usize> {
        let (blocks, total) = (self.cursor.natural(self.number)?, self.cursor.natural(self.number)?);
        self.cursor.skip_values(self.number, 2)?;
        self.cursor.check_room(total, 4, what)?;
        Ok(blocks)
    }

    fn node_blocks(&mut self) -> Result<()> {
        for _ in 0..self.block_count("nodes")? {
            let dimension = self.cursor.natural(INT)?;
            self.cursor.skip_values(INT, 1)?;
            let parameters = if self.cursor.natural(INT)? == 0 { 0 } else { dimension };
            let count = self.cursor.natural(self.number)?;
            self.cursor.check_room(count, 8, "nodes")?;
            for _ in 0..count {
                self.numbering.push(self.cursor.natural(self.number)?)?;
            }
            for _ in 0..count {
                self.builder.vertex(self.cursor.vector(Scalar::F64)?)?;
                self.cursor.skip_values(Scalar::F64, parameters)?;
                self.cursor.end_record()?;
            }
        }
        Ok(())
    }

    fn element_list(&mut self) -> Result<()> {
        let mut left = self.count_line()?;
        self.cursor.check_room(left, 8, "elements")?;
        while left > 0 {
            let head = [self.cursor.natural(INT)?, self.cursor.natural(INT)?, self.cursor.natural(INT)?];
            if self.cursor.is_text() {
                let [number, code, tags] = head;
                self.element(number, element_type(code)?, tags)?;
                left -= 1;
            } else {
                let [code, count, tags] = head;
                left = (left.checked_sub(count)).ok_or_else(|| {
                    ErrorKind::Malformed.because("there are more elements than the section declares")
                })?;
                self.elements_of_type(code, count, tags)?;
            }
        }
        Ok(())
    }

    fn element_blocks(&mut self) -> Result<()> {
        for _ in 0..self.block_count("elements")? {
            self.cursor.skip_values(INT, 2)?;
            let (code, count) = (self.cursor.natural(INT)?, self.cursor.natural(self.number)?);
            self.elements_of_type(code, count, 0)?;
        }
        Ok(())
    }

    fn elements_of_type(&mut self, code: usize, count: usize, tags: usize) -> Result<()> {
        let kind = element_type(code)?;
        for _ in 0..count {
            let number = self.cursor.natural(self.number)?;
            self.element(number, kind, tags)?;
        }
        Ok(())
    }

    fn element(&mut self, number: usize, (shape, node_count): (Shape, usize), tags: usize) -> Result<()> {
        let mut read = || {
            self.cursor.skip_values(INT, tags)?;
            self.nodes.clear();
            for _ in 0..node_count {
                self.nodes.push(self.numbering.vertex(self.cursor.natural(self.number)?)?);
            }
            self.cursor.end_record()?;
            self.builder.cell(shape, &self.nodes)
        };
        read().map_err(|error| error.within(format_args!("element {number}")))
    }

    /// A count, then that many lines.
    fn tags(&mut self) -> Result<Vec<&'a [u8]>> {
        let count = self.count_line()?;
        self.cursor.check_room(count, 2, "tags")?;
        Ok((0..count).map(|_| self.cursor.line()).collect())
    }

    fn node_data(&mut self) -> Result<()> {
        let (names, _times, integers) = (self.tags()?, self.tags()?, self.tags()?);
        let ([name, ..], [_step, components, count, ..]) = (&names[..], &integers[..]) else {
            return self.skip_to("$EndNodeData");
        };
        if *components != b"3" {
            return self.skip_to("$EndNodeData");
        }
        let values = self.fields.entry(text::name(name).trim_matches('"').to_owned()).or_default();
        for _ in 0..text::integer(count)? {
            let (node, value) = (self.cursor.natural(INT)?, self.cursor.vector(Scalar::F64)?);
            values.extend(self.numbering.find(node).map(|vertex| (vertex, value)));
        }
        Ok(())
    }

    fn finish(self) -> Frame {
        let mut mesh = self.builder.finish();
        let count = mesh.positions.len();
        for (name, entries) in self.fields.into_iter().filter(|(_, entries)| entries.len() >= count) {
            let mut values = vec![[f64::NAN; 3]; count];
            for (vertex, value) in entries {
                values[vertex as usize] = value;
            }
            mesh.fields.insert(name, values);
        }
        markers::drop_marker_points(&mut mesh);
        markers::drop_marker_lines(&mut mesh);
        mesh
    }
}
