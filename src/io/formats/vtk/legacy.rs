//! Legacy VTK up to 5.1: unstructured grids and polydata, in text and binary.

use super::cells::{Cells, POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP};
use crate::io::assembly::builder::Builder;
use crate::io::assembly::markers;
use crate::io::error::{ErrorKind, Result, quote, reserve};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::{Cursor, cut_off};
use crate::io::syntax::scalar::{Encoding, Scalar, natural};
use crate::io::syntax::text;

struct Reader<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    builder: Builder,
    has_points: bool,
    /// Cells that wait for their types.
    cells: Option<Cells>,
    /// How many values each attribute has, and whether they belong to points.
    tuples: usize,
    on_points: bool,
}

pub(crate) fn parse(cursor: &mut Cursor) -> Result<Frame> {
    if !cursor.line().to_ascii_lowercase().starts_with(b"# vtk") {
        return Err(ErrorKind::Malformed.because("the first line is not `# vtk DataFile Version ...`"));
    }
    let from_gmsh = memchr::memmem::find(cursor.line(), b"Created by Gmsh").is_some();
    let binary = cursor.accept("BINARY");
    if !binary {
        cursor.expect("ASCII")?;
    }
    cursor.expect("DATASET")?;
    let is_grid = cursor.accept("UNSTRUCTURED_GRID");
    if !is_grid && !cursor.accept("POLYDATA") {
        let name = quote(cursor.word()?);
        return Err(ErrorKind::Unsupported
            .because(format!("a data set of type {name} is not read; save an unstructured grid")));
    }
    if binary {
        cursor.encoding = Encoding::BigEndian;
    }
    let mut reader = Reader {
        cursor,
        builder: Builder::default(),
        has_points: false,
        cells: None,
        tuples: 0,
        on_points: false,
    };
    while let Some(keyword) = reader.cursor.next_word() {
        reader.section(keyword)?;
    }
    let Reader { mut builder, has_points, cells, tuples, .. } = reader;
    if !has_points || cells.is_some_and(|cells| !cells.ends.is_empty()) {
        return Err(cut_off().within(if has_points { "expected CELL_TYPES" } else { "expected POINTS" }));
    }
    if builder.mesh.elements.is_empty() && tuples == 0 && builder.vertex_count() > 0 {
        builder.warn("the file has points but no cells, so it may be cut off");
    }
    builder.warn_of_open_end(cursor);
    let mut mesh = builder.finish();
    if from_gmsh {
        markers::drop_marker_points(&mut mesh);
        markers::drop_marker_lines(&mut mesh);
    }
    Ok(mesh)
}

impl Reader<'_, '_> {
    fn section(&mut self, keyword: &[u8]) -> Result<()> {
        match keyword.to_ascii_uppercase().as_slice() {
            b"POINTS" if !self.has_points => self.points(),
            b"CELLS" => self.cells().map(|cells| self.cells = Some(cells)),
            b"CELL_TYPES" => self.cell_types(),
            b"VERTICES" => self.cells_of_type(POLY_VERTEX),
            b"LINES" => self.cells_of_type(POLY_LINE),
            b"POLYGONS" => self.cells_of_type(POLYGON),
            b"TRIANGLE_STRIPS" => self.cells_of_type(TRIANGLE_STRIP),
            owner @ (b"POINT_DATA" | b"CELL_DATA") => {
                self.on_points = owner == b"POINT_DATA";
                self.cursor.count().map(|tuples| self.tuples = tuples)
            }
            b"SCALARS" => self.scalars(),
            b"VECTORS" | b"NORMALS" => self.attribute(3),
            b"TENSORS" => self.attribute(9),
            b"TENSORS6" => self.attribute(6),
            b"GLOBAL_IDS" | b"PEDIGREE_IDS" | b"EDGE_FLAGS" => self.attribute(1),
            b"TEXTURE_COORDINATES" => {
                let (name, components, kind) =
                    (self.cursor.word()?, self.cursor.count()?, self.cursor.word()?);
                self.array(name, kind, components, self.tuples)
            }
            b"COLOR_SCALARS" => self.colours(self.tuples),
            b"LOOKUP_TABLE" => self.colours(4),
            b"FIELD" => self.field(),
            b"METADATA" => {
                self.skip_metadata();
                Ok(())
            }
            _ => {
                Err(ErrorKind::Malformed.because(format!("expected a VTK keyword, found {}", quote(keyword))))
            }
        }
    }

    /// The type that ends a header line. Binary data starts right after that line.
    fn scalar(&mut self) -> Result<Scalar> {
        let scalar = Scalar::named(self.cursor.word()?)?;
        self.end_header();
        Ok(scalar)
    }

    fn end_header(&mut self) {
        if !self.cursor.is_text() {
            self.cursor.line();
        }
    }

    fn points(&mut self) -> Result<()> {
        let (count, scalar) = (self.cursor.count()?, self.scalar()?);
        self.cursor.check_room(count, 3, "points")?;
        self.has_points = true;
        (0..count).try_for_each(|_| self.builder.vertex(self.cursor.vector(scalar)?))
    }

    fn cells(&mut self) -> Result<Cells> {
        let (count, size) = (self.cursor.count()?, self.cursor.count()?);
        self.end_header();
        if self.cursor.accept("OFFSETS") {
            let scalar = self.scalar()?;
            let mut ends = self.cursor.values(scalar, count)?;
            if count > 0 && ends.remove(0) != 0.0 {
                return Err(ErrorKind::Malformed.because("the first offset is not 0"));
            }
            self.cursor.expect("CONNECTIVITY")?;
            let scalar = self.scalar()?;
            return Ok(Cells { ends, connectivity: self.cursor.values(scalar, size)? });
        }
        self.cursor.check_room(count, 2, "cells")?;
        let mut cells = Cells::default();
        for _ in 0..count {
            let length = self.cursor.natural(Scalar::I32)?;
            self.cursor.check_room(length, 1, "vertices of a cell")?;
            reserve(&mut cells.connectivity, length)?;
            for _ in 0..length {
                cells.connectivity.push(self.cursor.value(Scalar::I32)?);
            }
            cells.ends.push(cells.connectivity.len() as f64);
        }
        Ok(cells)
    }

    fn cells_of_type(&mut self, code: usize) -> Result<()> {
        self.cells()?.add_to(&mut self.builder, 0, |_| Ok(code))
    }

    fn cell_types(&mut self) -> Result<()> {
        let count = self.cursor.count()?;
        let cells = self.cells.take().unwrap_or_default();
        if count != cells.ends.len() {
            return Err(ErrorKind::Malformed
                .because(format!("there are {count} types for {} cells", cells.ends.len())));
        }
        self.end_header();
        let types = self.cursor.values(Scalar::I32, count)?;
        cells.add_to(&mut self.builder, 0, |cell| natural(types[cell]))
    }

    fn scalars(&mut self) -> Result<()> {
        let (name, kind) = (self.cursor.word()?, self.cursor.word()?);
        let components = self.cursor.word_on_line().map_or(Ok(1), text::integer)?;
        if self.cursor.accept("LOOKUP_TABLE") {
            self.cursor.word()?;
        }
        self.array(name, kind, natural(components as f64)?, self.tuples)
    }

    fn attribute(&mut self, components: usize) -> Result<()> {
        let (name, kind) = (self.cursor.word()?, self.cursor.word()?);
        self.array(name, kind, components, self.tuples)
    }

    /// A name and a count, then `factor` times that many colour components.
    fn colours(&mut self, factor: usize) -> Result<()> {
        let (_name, count) = (self.cursor.word()?, self.cursor.count()?);
        self.end_header();
        self.cursor.skip_values(Scalar::U8, count.saturating_mul(factor))
    }

    fn field(&mut self) -> Result<()> {
        let (_name, arrays) = (self.cursor.word()?, self.cursor.count()?);
        for _ in 0..arrays {
            if self.cursor.accept("METADATA") {
                self.skip_metadata();
            }
            let name = self.cursor.word()?;
            if name != b"NULL_ARRAY" {
                let (components, tuples, kind) =
                    (self.cursor.count()?, self.cursor.count()?, self.cursor.word()?);
                self.array(name, kind, components, tuples)?;
            }
        }
        Ok(())
    }

    /// Keeps vectors on points, and skips all else.
    fn array(&mut self, name: &[u8], kind: &[u8], components: usize, tuples: usize) -> Result<()> {
        let count = components.saturating_mul(tuples);
        if matches!(kind, b"string" | b"utf8_string") {
            self.cursor.line();
            return (0..count).try_for_each(|_| self.skip_string());
        }
        self.end_header();
        if kind == b"bit" {
            return self
                .cursor
                .skip_values(Scalar::U8, if self.cursor.is_text() { count } else { count.div_ceil(8) });
        }
        let scalar = Scalar::named(kind)?;
        if !self.on_points || components != 3 {
            return self.cursor.skip_values(scalar, count);
        }
        let values = self.cursor.values(scalar, count)?;
        self.builder.mesh.fields.insert(unescape(name), values.as_chunks().0.to_vec());
        Ok(())
    }

    /// In binary, the top two bits of a string's length say how many bytes that length takes.
    fn skip_string(&mut self) -> Result<()> {
        let first = *self.cursor.rest().first().ok_or_else(cut_off)?;
        if self.cursor.is_text() {
            self.cursor.line();
            return Ok(());
        }
        let prefix = self.cursor.take(8 >> (first >> 6))?;
        let length = prefix[1..]
            .iter()
            .fold(usize::from(first & 0x3f), |length, &byte| length << 8 | usize::from(byte));
        self.cursor.take(length).map(drop)
    }

    /// Metadata ends at an empty line, but the name of a component may be an empty line too.
    fn skip_metadata(&mut self) {
        self.cursor.line();
        loop {
            while !self.cursor.line().is_empty() {}
            let mut ahead = self.cursor.clone();
            let (first, second) = (ahead.next_word(), ahead.word_on_line());
            let is_name = first.is_some() && second.is_none();
            if !is_name && first != Some(b"INFORMATION") {
                return;
            }
            *self.cursor = ahead;
            self.cursor.line();
        }
    }
}

/// VTK writes a space in a name as `%20`, and so on.
fn unescape(mut name: &[u8]) -> String {
    let mut bytes = Vec::new();
    while let Some((&first, rest)) = name.split_first() {
        let digits = rest.get(..2).filter(|_| first == b'%').and_then(|digits| str::from_utf8(digits).ok());
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(first));
        name = if escaped.is_some() { &rest[2..] } else { rest };
    }
    text::name(&bytes).into_owned()
}
