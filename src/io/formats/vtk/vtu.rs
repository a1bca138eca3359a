//! XML VTK: unstructured grids and polydata.

use super::arrays::Arrays;
use super::cells::{Cells, POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP};
use super::data::{Array, Owner};
use crate::io::assembly::builder::{Builder, check_position};
use crate::io::assembly::fields::padded;
use crate::io::assembly::mesh::{Kin, Mesh};
use crate::io::assembly::request::Request;
use crate::io::error::{ErrorKind, Result, quote};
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

pub(crate) fn parse(bytes: &[u8], request: Request) -> Result<Mesh> {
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
    let mut reader = Reader { document: &document, arrays };
    let mut mesh = Mesh::default();
    for piece in document.children(root, kind).flat_map(|set| document.children(set, "Piece")) {
        let read = reader.piece(piece, request).map_err(|error| document.locate(piece, error))?;
        mesh.append(read, &Kin { family: String::new(), is_rank: true })?;
    }
    if mesh.parts.is_empty() {
        return Err(ErrorKind::Malformed.because(format!("there is no <Piece> inside <{kind}>")));
    }
    Ok(mesh)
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
}

impl<'a> Reader<'a> {
    fn arrays_in(&self, piece: &'a Tag, group: &'a str) -> impl Iterator<Item = &'a Tag<'a>> + use<'a> {
        let document = self.document;
        document.children(piece, group).flat_map(move |group| document.children(group, "DataArray"))
    }

    fn piece(&mut self, piece: &'a Tag, request: Request) -> Result<Mesh> {
        let mut builder = Builder::new(request);
        piece.require("NumberOfPoints")?;
        if let Some(count @ 1..) = piece.count("NumberOfPoints")? {
            self.points(piece, count, &mut builder)?;
            self.data(piece, Owner::Points, count, &mut builder)?;
        }
        let mut total = 0;
        for (group, counter, code) in GROUPS {
            if let Some(count @ 1..) = piece.count(counter)? {
                let (cells, types) = self.cells(piece, group, count, code.is_none())?;
                cells.add_to(&mut builder, total, |cell| code.map_or_else(|| natural(types[cell]), Ok))?;
                total += count;
            }
        }
        if total > 0 {
            self.data(piece, Owner::Cells, total, &mut builder)?;
        }
        builder.finish()
    }

    fn points(&mut self, piece: &'a Tag, count: usize, builder: &mut Builder) -> Result<()> {
        let points = (self.arrays_in(piece, "Points").next())
            .ok_or_else(|| ErrorKind::Malformed.because("the piece has no <Points> with a <DataArray>"))?;
        let width = if points.get("NumberOfComponents") == Some("2") { 2 } else { 3 };
        let check = |values: &[f64]| {
            let vertex = (values.len() - 1) / width;
            check_position(vertex, &values[vertex * width..])
        };
        for position in self.arrays.read(points, count.saturating_mul(width), &check)?.chunks_exact(width) {
            builder
                .vertex(padded(position.iter().copied()))
                .map_err(|error| self.document.locate(points, error))?;
        }
        Ok(())
    }

    fn data(&mut self, piece: &'a Tag, owner: Owner, count: usize, builder: &mut Builder) -> Result<()> {
        let group = if owner == Owner::Points { "PointData" } else { "CellData" };
        builder.fields.ids = (self.document.children(piece, "PointData"))
            .find_map(|data| data.get("GlobalIds").map(str::to_owned));
        for tag in self.arrays_in(piece, group).filter(|tag| tag.get("type") != Some("String")) {
            let components = tag.count("NumberOfComponents").ok().flatten().unwrap_or(1);
            let Some(array) =
                tag.get("Name").and_then(|name| Array::wanted(owner, name, components, builder))
            else {
                continue;
            };
            let values = self.arrays.read(tag, components * count, &|values| array.check_last(values))?;
            array.store(values, builder);
        }
        Ok(())
    }

    /// The cells, and their types if they have their own.
    fn cells(
        &mut self,
        piece: &'a Tag,
        group: &'a str,
        count: usize,
        has_types: bool,
    ) -> Result<(Cells, Vec<f64>)> {
        let mut read = |name: &str, count: usize| {
            let array = (self.arrays_in(piece, group).find(|array| array.get("Name") == Some(name)))
                .ok_or_else(|| ErrorKind::Malformed.because(format!("<{group}> has no array `{name}`")))?;
            self.arrays.read(array, count, &|_| Ok(()))
        };
        let ends = read("offsets", count)?;
        let connectivity = read("connectivity", natural(ends.last().copied().unwrap_or(0.0))?)?;
        Ok((Cells { ends, connectivity }, if has_types { read("types", count)? } else { Vec::new() }))
    }
}
