//! XML VTK: unstructured grids and polydata.

use super::arrays::Arrays;
use super::cells::{Cells, POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP};
use crate::io::assembly::builder::Builder;
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::frame::Frame;
use crate::io::syntax::cursor::cut_off;
use crate::io::syntax::scalar::natural;
use crate::io::syntax::text;
use crate::io::syntax::xml::{Document, Tag};

/// Each group of cells: its tag, the attribute that counts it, and its type if it has just one.
const GROUPS: [(&str, &str, Option<usize>); 5] = [
    ("Cells", "NumberOfCells", None),
    ("Verts", "NumberOfVerts", Some(POLY_VERTEX)),
    ("Lines", "NumberOfLines", Some(POLY_LINE)),
    ("Polys", "NumberOfPolys", Some(POLYGON)),
    ("Strips", "NumberOfStrips", Some(TRIANGLE_STRIP)),
];

pub(crate) fn parse(bytes: &[u8]) -> Result<Frame> {
    let (markup, appended) = split_appended(bytes)?;
    let markup = text::name(markup);
    let document = Document::parse(&markup, appended.is_none())?;
    let root = document.root()?;
    let kind = root.require("type")?;
    if !matches!(kind, "UnstructuredGrid" | "PolyData") {
        return Err(ErrorKind::Unsupported
            .because(format!("a data set of type {} is not read; save an unstructured grid", quote(kind))));
    }
    let arrays =
        Arrays::new(&document, appended, bytes.len()).map_err(|error| document.locate(root, error))?;
    let mut reader = Reader { document: &document, arrays, builder: Builder::default() };
    let mut pieces = 0;
    for piece in document.children(root, kind).flat_map(|set| document.children(set, "Piece")) {
        reader.piece(piece).map_err(|error| document.locate(piece, error))?;
        pieces += 1;
    }
    match pieces {
        0 => return Err(ErrorKind::Malformed.because(format!("there is no <Piece> inside <{kind}>"))),
        1 => {}
        _ => {
            reader.builder.warn(format!("the {pieces} pieces are not welded, so they touch where they meet"))
        }
    }
    Ok(reader.builder.finish())
}

/// Appended data is not XML, so it is split off at the `_` that starts it.
fn split_appended(bytes: &[u8]) -> Result<(&[u8], Option<&[u8]>)> {
    use memchr::memmem::{find, rfind};
    let Some(tag) = find(bytes, b"<AppendedData") else { return Ok((bytes, None)) };
    let (markup, rest) = bytes.split_at(tag + memchr::memchr(b'>', &bytes[tag..]).ok_or_else(cut_off)? + 1);
    if markup.ends_with(b"/>") {
        return Ok((bytes, None));
    }
    let end = rfind(rest, b"</AppendedData>").filter(|&end| find(&rest[end..], b"</VTKFile>").is_some());
    let data =
        rest[..end.ok_or_else(|| cut_off().within("the appended data is not closed"))?].trim_ascii_start();
    Ok((markup, Some(data.strip_prefix(b"_").unwrap_or(data))))
}

struct Reader<'a> {
    document: &'a Document<'a>,
    arrays: Arrays<'a>,
    builder: Builder,
}

impl<'a> Reader<'a> {
    fn arrays_in(&self, piece: &'a Tag, group: &'a str) -> impl Iterator<Item = &'a Tag<'a>> + use<'a> {
        let document = self.document;
        document.children(piece, group).flat_map(move |group| document.children(group, "DataArray"))
    }

    fn piece(&mut self, piece: &'a Tag) -> Result<()> {
        let base = self.builder.vertex_count();
        piece.require("NumberOfPoints")?;
        let count = piece.count("NumberOfPoints")?.unwrap_or(0);
        if count > 0 {
            self.points(piece, count)?;
        }
        for (group, counter, code) in GROUPS {
            if let Some(count @ 1..) = piece.count(counter)? {
                self.cells(piece, group, count, code, base)?;
            }
        }
        Ok(())
    }

    fn points(&mut self, piece: &'a Tag, count: usize) -> Result<()> {
        let points = (self.arrays_in(piece, "Points").next())
            .ok_or_else(|| ErrorKind::Malformed.because("the piece has no <Points> with a <DataArray>"))?;
        for &position in self.arrays.read(points, count.saturating_mul(3))?.as_chunks().0 {
            self.builder.vertex(position).map_err(|error| self.document.locate(points, error))?;
        }
        for array in self.arrays_in(piece, "PointData") {
            if let (Some(name), Some("3")) = (array.get("Name"), array.get("NumberOfComponents")) {
                let values = self.arrays.read(array, 3 * count)?;
                self.builder
                    .mesh
                    .fields
                    .entry(name.to_owned())
                    .or_default()
                    .extend(values.as_chunks::<3>().0);
            }
        }
        Ok(())
    }

    fn cells(
        &mut self,
        piece: &'a Tag,
        group: &'a str,
        count: usize,
        code: Option<usize>,
        base: usize,
    ) -> Result<()> {
        let mut read = |name: &str, count: usize| {
            let array = (self.arrays_in(piece, group).find(|array| array.get("Name") == Some(name)))
                .ok_or_else(|| ErrorKind::Malformed.because(format!("<{group}> has no array `{name}`")))?;
            self.arrays.read(array, count)
        };
        let ends = read("offsets", count)?;
        let connectivity = read("connectivity", natural(ends.last().copied().unwrap_or(0.0))?)?;
        let types = if code.is_none() { read("types", count)? } else { Vec::new() };
        Cells { ends, connectivity }
            .add_to(&mut self.builder, base, |cell| code.map_or_else(|| natural(types[cell]), Ok))
    }
}
