//! TetGen's and Triangle's pair of files, `.node` and `.ele`.

use std::path::{Path, PathBuf};

use crate::io::assembly::builder::{Builder, Shape};
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::numbering::Numbering;
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result};
use crate::io::file::{extension, load};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Scalar, natural};
use crate::io::syntax::text;

/// The other file of the pair, if `path` is one of a pair.
pub(crate) fn companion(path: &Path) -> Option<PathBuf> {
    let other = match extension(path).as_str() {
        "node" => "ele",
        "ele" => "node",
        _ => return None,
    };
    let upper = path.with_extension(other.to_uppercase());
    let lower = path.with_extension(other);
    Some(if !lower.exists() && upper.exists() { upper } else { lower })
}

pub(crate) fn read(path: &Path, companion: &Path, request: Request) -> Result<Mesh> {
    let (node, ele) = if extension(path) == "node" { (path, companion) } else { (companion, path) };
    let mut reader = Reader::new(request);
    reader.read_file(node, Reader::nodes).map_err(|error| error.in_file(node))?;
    reader.read_file(ele, Reader::elements).map_err(|error| error.in_file(ele))?;
    reader.finish()
}

/// The text of the `.node` file followed by that of the `.ele` file.
pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    let mut reader = Reader::new(request);
    reader.nodes(cursor)?;
    reader.elements(cursor)?;
    cursor.end_file()?;
    reader.finish()
}

struct Reader<'r> {
    builder: Builder<'r>,
    numbering: Numbering,
}

impl<'r> Reader<'r> {
    fn new(request: Request<'r>) -> Self {
        Self { builder: Builder::new(request), numbering: Numbering::default() }
    }

    fn finish(mut self) -> Result<Mesh> {
        self.builder.part.ids = self.numbering.ids();
        self.builder.finish()
    }

    fn read_file(&mut self, path: &Path, part: fn(&mut Self, &mut Cursor) -> Result<()>) -> Result<()> {
        Cursor::run(&text::decode(&load(path)?)?, |cursor| {
            part(self, cursor)?;
            let first = self.numbering.find(1).map_or(0, |vertex| usize::from(vertex == 0));
            self.builder.doubt_open_end(cursor, first);
            cursor.end_file()
        })
    }

    fn nodes(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.comments = true;
        let count = cursor.count()?;
        let dimension = cursor.word_on_line().map_or(Ok(3), text::integer)?;
        if !(2..=3).contains(&dimension) {
            return Err(ErrorKind::Malformed.because(format!("the dimension is {dimension}, not 2 or 3")));
        }
        cursor.check_room(count, 6, "nodes")?;
        for _ in 0..count {
            cursor.line();
            self.numbering.push(cursor.count()?)?;
            let mut position = [0.0; 3];
            for coordinate in &mut position[..dimension as usize] {
                *coordinate = Scalar::F64.parse(cursor.field()?)?;
            }
            self.builder.vertex(position)?;
        }
        cursor.line();
        Ok(())
    }

    fn elements(&mut self, cursor: &mut Cursor) -> Result<()> {
        cursor.comments = true;
        let count = cursor.count()?;
        let node_count = cursor.word_on_line().map_or(Ok(4), text::integer)?;
        let shape = match node_count {
            3 | 6 => Shape::Triangle,
            4 | 10 => Shape::Tetrahedron,
            _ => {
                return Err(
                    ErrorKind::Unsupported.because(format!("elements of {node_count} nodes are not read"))
                );
            }
        };
        cursor.check_room(count, 8, "elements")?;
        let mut nodes = vec![0; node_count as usize];
        for _ in 0..count {
            cursor.line();
            let number = cursor.count()?;
            for node in &mut nodes {
                *node = (cursor.field().and_then(|word| natural(Scalar::I64.parse(word)?)))
                    .and_then(|node| self.numbering.vertex(node))
                    .map_err(|error| error.within(format_args!("element {number}")))?;
            }
            self.builder.cell(shape, &nodes)?;
        }
        cursor.line();
        Ok(())
    }
}
