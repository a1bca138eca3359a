//! Legacy VTK up to 5.1: unstructured grids and polydata, in text and binary.

use std::ops::Range;

use super::cells::{Cells, POLY_LINE, POLY_TYPES, POLY_VERTEX, POLYGON, TRIANGLE_STRIP};
use super::data::{Array, Owner};
use crate::io::assembly::builder::Builder;
use crate::io::assembly::markers;
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result, quote, reserve};
use crate::io::syntax::cursor::{Cursor, cut_off};
use crate::io::syntax::scalar::{Encoding, Scalar, bits, natural};
use crate::io::syntax::text;

struct Reader<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    builder: Builder<'c>,
    has_points: bool,
    /// Cells that wait for their types.
    cells: Option<Cells>,
    runs: Vec<Run>,
    /// How many values each attribute has, and what they belong to.
    tuples: usize,
    owner: Option<Owner>,
    /// Whether the last number read would change the mesh if it had another digit.
    ends_in_doubt: bool,
}

/// The cells of one section.
struct Run {
    /// Its place in the order of the cell data.
    rank: Option<usize>,
    count: usize,
    /// What it added to the builder.
    added: Range<usize>,
}

pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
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
        builder: Builder::new(request),
        has_points: false,
        cells: None,
        tuples: 0,
        owner: None,
        runs: Vec::new(),
        ends_in_doubt: false,
    };
    while let Some(keyword) = reader.cursor.next_word() {
        reader.section(keyword)?;
    }
    let Reader { cursor, mut builder, has_points, cells, tuples, runs, ends_in_doubt, .. } = reader;
    if !has_points || cells.is_some_and(|cells| !cells.ends.is_empty()) {
        return Err(cut_off().within(if has_points { "expected CELL_TYPES" } else { "expected POINTS" }));
    }
    if runs.is_empty() && tuples == 0 && builder.vertex_count() > 0 {
        builder.warn("the file has points but no cells, so it may be cut off");
    }
    if ends_in_doubt {
        builder.warn_of_open_end(cursor);
    } else if !is_grid && tuples == 0 {
        builder.doubt_open_end(cursor, 0);
    }
    number_cells(&mut builder, runs)?;
    if from_gmsh {
        markers::drop_marker_points(&mut builder);
        markers::drop_marker_lines(&mut builder);
    }
    builder.finish()
}

/// Cell data has the lists of a polydata set in one order, whatever theirs is in the file.
fn number_cells(builder: &mut Builder, mut runs: Vec<Run>) -> Result<()> {
    runs.sort_by_key(|run| run.rank);
    let mut total = 0;
    for run in runs {
        builder.mesh.cells[run.added].iter_mut().for_each(|cell| cell.number += total);
        total += run.count;
    }
    match builder.fields.cell_scalars.iter().find(|(_, values)| ![0, total].contains(&values.len())) {
        Some((name, values)) => Err(ErrorKind::Malformed.because(format!(
            "field {} has {} values for {total} cells",
            quote(name),
            values.len()
        ))),
        None => Ok(()),
    }
}

impl Reader<'_, '_> {
    fn section(&mut self, keyword: &[u8]) -> Result<()> {
        self.ends_in_doubt = false;
        match keyword.to_ascii_uppercase().as_slice() {
            b"POINTS" if !self.has_points => self.points(),
            b"CELLS" => self.cells().map(|cells| self.cells = Some(cells)),
            b"CELL_TYPES" => self.cell_types(),
            b"VERTICES" => self.cells_of_type(POLY_VERTEX),
            b"LINES" => self.cells_of_type(POLY_LINE),
            b"POLYGONS" => self.cells_of_type(POLYGON),
            b"TRIANGLE_STRIPS" => self.cells_of_type(TRIANGLE_STRIP),
            owner @ (b"POINT_DATA" | b"CELL_DATA") => {
                self.owner = Some(if owner == b"POINT_DATA" { Owner::Points } else { Owner::Cells });
                self.cursor.count().map(|tuples| self.tuples = tuples)
            }
            b"SCALARS" => self.scalars(),
            b"VECTORS" | b"NORMALS" => self.attribute(3),
            b"TENSORS" => self.attribute(9),
            b"TENSORS6" => self.attribute(6),
            b"GLOBAL_IDS" if self.owner == Some(Owner::Points) => {
                self.builder.fields.ids = self.cursor.clone().next_word().map(unescape);
                self.attribute(1)
            }
            b"GLOBAL_IDS" | b"PEDIGREE_IDS" | b"EDGE_FLAGS" => self.attribute(1),
            b"TEXTURE_COORDINATES" => {
                let (name, components, kind) =
                    (self.cursor.word()?, self.cursor.count()?, self.cursor.word()?);
                self.array(name, kind, components, self.tuples)
            }
            b"COLOR_SCALARS" => {
                // How VTK writes any scalars of type `unsigned char`. In text they are divided by 255.
                let (name, components) = (self.cursor.word()?, self.cursor.count()?);
                self.array(name, b"unsigned_char", components, self.tuples)
            }
            b"LOOKUP_TABLE" => self.lookup_table(),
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
        (self.has_points, self.ends_in_doubt) = (true, true);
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
        let cells = self.cells()?;
        self.add(&cells, POLY_TYPES.iter().position(|&other| other == code), |_| Ok(code))
    }

    fn add(
        &mut self,
        cells: &Cells,
        rank: Option<usize>,
        type_of: impl Fn(usize) -> Result<usize>,
    ) -> Result<()> {
        let first = self.builder.mesh.cells.len();
        cells.add_to(&mut self.builder, 0, type_of)?;
        self.runs.push(Run { rank, count: cells.ends.len(), added: first..self.builder.mesh.cells.len() });
        Ok(())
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
        // The types of points are the first digits of those of solids.
        let size = cells.ends.iter().rev().take(2).copied().reduce(|end, start| end - start);
        self.ends_in_doubt = matches!(types.last(), Some(1.0 | 2.0)) && size > Some(1.0);
        self.add(&cells, None, |cell| natural(types[cell]))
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

    fn lookup_table(&mut self) -> Result<()> {
        let (_name, count) = (self.cursor.word()?, self.cursor.count()?);
        self.end_header();
        self.cursor.skip_values(Scalar::U8, count.saturating_mul(4))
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

    fn array(&mut self, name: &[u8], kind: &[u8], components: usize, tuples: usize) -> Result<()> {
        let count = components.saturating_mul(tuples);
        if matches!(kind, b"string" | b"utf8_string") {
            self.cursor.line();
            return (0..count).try_for_each(|_| self.skip_string());
        }
        self.end_header();
        let name = unescape(name);
        let array = self.owner.and_then(|owner| Array::wanted(owner, &name, components, &mut self.builder));
        let is_packed = kind == b"bit" && !self.cursor.is_text();
        let scalar = if kind == b"bit" { Scalar::U8 } else { Scalar::named(kind)? };
        let Some(array) = array else {
            return self.cursor.skip_values(scalar, if is_packed { count.div_ceil(8) } else { count });
        };
        let values = if is_packed {
            bits(self.cursor.take(count.div_ceil(8))?, count).collect()
        } else {
            self.cursor.checked_values(scalar, count, |values| array.check_last(values))?
        };
        self.ends_in_doubt = array.is_displacement;
        array.store(values, &mut self.builder);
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
