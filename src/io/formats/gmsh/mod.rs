//! Gmsh's MSH 1, 2 and 4, in text and binary.

mod types;
mod views;

use types::{describe, element_type};
use views::View;

use crate::io::assembly::builder::Builder;
use crate::io::assembly::markers;
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::numbering::Numbering;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::{Cursor, cut_off};
use crate::io::syntax::scalar::{Encoding, Scalar, natural};
use crate::io::syntax::text;

const INT: Scalar = Scalar::I32;

/// The sections that say nothing about where the geometry is.
const IGNORED: &str = "comment comments physicalnames entities partitionedentities periodic ghostelements \
                       parametrizations interpolationscheme elementnodedata surface";

#[derive(Clone, Copy, PartialEq)]
enum Version {
    /// An element lists two tags and its number of nodes.
    One,
    Two,
    /// Nodes and elements come in blocks.
    FourZero,
    /// A block lists its nodes' numbers before their positions.
    FourOne,
}

struct Reader<'c, 'a> {
    cursor: &'c mut Cursor<'a>,
    builder: Builder<'c>,
    numbering: Numbering,
    /// `None` until the header, or without one the first section, has shown it.
    version: Option<Version>,
    /// The type of a block's counts.
    size: Scalar,
    /// The type of node and element numbers.
    number: Scalar,
    views: Vec<View<'a>>,
    nodes: Vec<u32>,
}

pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    let mut reader = Reader {
        cursor,
        builder: Builder::new(request),
        numbering: Numbering::default(),
        version: None,
        size: INT,
        number: INT,
        views: Vec::new(),
        nodes: Vec::new(),
    };
    reader.sections()?;
    let Reader { cursor, mut builder, numbering, views, .. } = reader;
    views::read(views, cursor, &numbering, &mut builder)?;
    builder.part.ids = numbering.ids();
    markers::drop_marker_points(&mut builder);
    markers::drop_marker_lines(&mut builder);
    builder.finish()
}

impl Reader<'_, '_> {
    fn sections(&mut self) -> Result<()> {
        let mut has_elements = false;
        while let Some(word) = self.cursor.next_word() {
            let Some(section) = word.strip_prefix(b"$") else {
                return Err(
                    ErrorKind::Malformed.because(format!("expected a Gmsh section, found {}", quote(word)))
                );
            };
            let end = format!("$End{}", text::name(section));
            let section = text::name(section).to_ascii_lowercase();
            if matches!(&*section, "nod" | "noe" | "elm") {
                self.version = Some(Version::One);
            } else {
                self.cursor.line();
            }
            if matches!(&*section, "nodes" | "elements") && self.version.is_none() {
                self.version = Some(self.guess_version());
            }
            let has_blocks = matches!(self.version, Some(Version::FourZero | Version::FourOne));
            match &*section {
                "meshformat" => self.format()?,
                "nodes" if has_blocks => self.node_blocks()?,
                "nodes" | "nod" | "noe" => self.node_list(false)?,
                "parametricnodes" => self.node_list(true)?,
                "elements" if has_blocks => self.element_blocks()?,
                "elements" | "elm" => self.element_list()?,
                "nodedata" | "elementdata" => {
                    self.views.extend(View::start(self.cursor, section == "nodedata")?);
                    self.skip_to(&end)?;
                }
                _ => {
                    if !IGNORED.split(' ').any(|ignored| ignored == section) {
                        self.builder.leave_out(format!("unknown sections {}", quote(word)), 1);
                    }
                    self.skip_to(&end)?;
                }
            }
            self.cursor.expect(&end)?;
            has_elements |= matches!(&*section, "elements" | "elm");
        }
        if has_elements { Ok(()) } else { Err(cut_off().within("there is no $Elements section")) }
    }

    /// By how many counts a section starts with.
    fn guess_version(&self) -> Version {
        let mut ahead = self.cursor.clone();
        ahead.next_word();
        match std::iter::from_fn(|| ahead.word_on_line()).count() {
            1 => Version::FourZero,
            3 => Version::FourOne,
            _ => Version::Two,
        }
    }

    fn skip_to(&mut self, end: &str) -> Result<()> {
        let rest = self.cursor.rest();
        let is_end = |&at: &usize| {
            rest[at..].get(..end.len()).is_some_and(|word| word.eq_ignore_ascii_case(end.as_bytes()))
        };
        let length = memchr::memchr_iter(b'$', rest).find(is_end);
        self.cursor
            .take(length.ok_or_else(|| cut_off().within(format_args!("expected {}", quote(end))))?)
            .map(drop)
    }

    fn format(&mut self) -> Result<()> {
        let version = self.cursor.word()?;
        let version = match text::real(version)? {
            1.0..3.0 => Version::Two,
            4.0 => Version::FourZero,
            4.1 => Version::FourOne,
            _ => {
                return Err(ErrorKind::Unsupported
                    .because(format!("MSH version {} is not read; save as 4.1 or 2.2", quote(version))));
            }
        };
        let (binary, size) = (self.cursor.count()? != 0, self.cursor.count()?);
        (self.size, self.number) = match (version, size) {
            (Version::FourOne, 4) => (Scalar::U32, Scalar::U32),
            (Version::FourOne, 8) => (Scalar::U64, Scalar::U64),
            _ if size == 8 || !binary => (Scalar::U64, INT),
            _ => return Err(ErrorKind::Unsupported.because(format!("a data size of {size} is not read"))),
        };
        self.version = Some(version);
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
        let (blocks, total) = (self.cursor.natural(self.size)?, self.cursor.natural(self.size)?);
        if self.version == Some(Version::FourOne) {
            self.cursor.skip_values(self.size, 2)?;
        }
        self.cursor.check_room(total, 4, what)?;
        Ok(blocks)
    }

    fn node_blocks(&mut self) -> Result<()> {
        let numbers_first = self.version == Some(Version::FourOne);
        for _ in 0..self.block_count("nodes")? {
            let entity = [self.cursor.value(INT)?, self.cursor.value(INT)?];
            let dimension = natural(entity[usize::from(!numbers_first)])?;
            let parameters = if self.cursor.natural(INT)? == 0 { 0 } else { dimension };
            let count = self.cursor.natural(self.size)?;
            self.cursor.check_room(count, 8, "nodes")?;
            for _ in 0..if numbers_first { count } else { 0 } {
                self.numbering.push(self.cursor.natural(self.number)?)?;
            }
            for _ in 0..count {
                if !numbers_first {
                    self.numbering.push(self.cursor.natural(self.number)?)?;
                }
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
            let head = [self.cursor.natural(INT)?, self.cursor.natural(INT)?];
            if self.cursor.is_text() {
                let tags = if self.version == Some(Version::One) { 3 } else { self.cursor.natural(INT)? };
                self.element(head[0], head[1], tags)?;
                left -= 1;
            } else {
                let ([code, count], tags) = (head, self.cursor.natural(INT)?);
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
            let (code, count) = (self.cursor.natural(INT)?, self.cursor.natural(self.size)?);
            self.elements_of_type(code, count, 0)?;
        }
        Ok(())
    }

    fn elements_of_type(&mut self, code: usize, count: usize, tags: usize) -> Result<()> {
        for _ in 0..count {
            let number = self.cursor.natural(self.number)?;
            self.element(number, code, tags)?;
        }
        Ok(())
    }

    fn element(&mut self, number: usize, code: usize, tags: usize) -> Result<()> {
        self.builder.cell_number = number;
        let mut read = || {
            self.cursor.skip_values(INT, tags)?;
            self.nodes.clear();
            let Some((shape, node_count)) = element_type(code) else { return self.unknown_element(code) };
            for _ in 0..node_count {
                self.nodes.push(self.numbering.vertex(self.cursor.natural(self.number)?)?);
            }
            self.cursor.end_record()?;
            self.builder.cell(shape, &self.nodes)
        };
        read().map_err(|error| error.within(format_args!("element {number}")))
    }

    /// In binary, nothing says where it ends.
    fn unknown_element(&mut self, code: usize) -> Result<()> {
        if !self.cursor.is_text() {
            return Err(ErrorKind::Unsupported.because(format!("{} is not read", describe(code))));
        }
        while let Some(word) = self.cursor.word_on_line() {
            self.nodes.extend(self.numbering.find(text::integer(word)? as usize));
        }
        self.builder.leave_out_cells(&describe(code), 1, &self.nodes);
        Ok(())
    }
}
