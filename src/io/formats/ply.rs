//! Stanford PLY, in text and in both byte orders.

use crate::io::assembly::builder::{Builder, vertex_number};
use crate::io::assembly::fields::{not_finite, padded, vectors_among};
use crate::io::assembly::mesh::Mesh;
use crate::io::assembly::request::{Request, id_rank};
use crate::io::error::{ErrorKind, Result, quote};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::{Encoding, Scalar, natural};
use crate::io::syntax::text;

struct Property {
    name: String,
    /// The type of a list's length.
    length: Option<Scalar>,
    scalar: Scalar,
}

/// What PLY calls an element: rows that share their properties.
struct Table {
    name: String,
    rows: usize,
    properties: Vec<Property>,
}

pub(crate) fn parse(cursor: &mut Cursor, request: Request) -> Result<Mesh> {
    let tables = header(cursor)?;
    let mut vertex_tables = tables.iter().filter(|table| table.name == "vertex");
    let (Some(vertices), None) = (vertex_tables.next(), vertex_tables.next()) else {
        return Err(ErrorKind::Malformed.because("the header must declare one `element vertex`"));
    };
    let mut builder = Builder::new(request);
    for table in tables.iter().filter(|table| table.rows > 0) {
        cursor.check_room(table.rows, table.properties.len(), &format!("rows of {}", quote(&table.name)))?;
        match table.name.as_str() {
            "vertex" => read_vertices(cursor, table, &mut builder)?,
            "face" | "tristrips" => read_faces(cursor, table, vertices.rows, &mut builder)?,
            "edge" => read_edges(cursor, table, vertices.rows, &mut builder)?,
            _ => skip(cursor, table, &mut builder)?,
        }
    }
    cursor.end_file()?;
    builder.doubt_open_end(cursor, 0);
    builder.finish()
}

fn header(cursor: &mut Cursor) -> Result<Vec<Table>> {
    cursor.expect("ply")?;
    let mut encoding = None;
    let mut tables: Vec<Table> = Vec::new();
    loop {
        match cursor.word()?.to_ascii_lowercase().as_slice() {
            b"format" => {
                encoding = Some(match cursor.field()?.to_ascii_lowercase().as_slice() {
                    b"ascii" => Encoding::Text,
                    b"binary_little_endian" => Encoding::LittleEndian,
                    b"binary_big_endian" => Encoding::BigEndian,
                    other => {
                        return Err(
                            ErrorKind::Unsupported.because(format!("unknown format {}", quote(other)))
                        );
                    }
                });
            }
            b"element" => {
                let name = text::name(cursor.field()?).to_ascii_lowercase();
                tables.push(Table { name, rows: cursor.count()?, properties: Vec::new() });
            }
            b"property" => {
                let length = if cursor.accept("list") { Some(Scalar::named(cursor.field()?)?) } else { None };
                let scalar = Scalar::named(cursor.field()?)?;
                let name = text::name(cursor.field()?).into_owned();
                let table = tables
                    .last_mut()
                    .ok_or_else(|| ErrorKind::Malformed.because("a property before any element"))?;
                table.properties.push(Property { name, length, scalar });
            }
            b"end_header" => break,
            [b'0'..=b'9' | b'-', ..] => {
                return Err(ErrorKind::Malformed.because("data comes before `end_header`"));
            }
            // Comments, which some exporters write with no keyword.
            _ => {}
        }
        cursor.line();
    }
    cursor.line();
    cursor.encoding =
        encoding.ok_or_else(|| ErrorKind::Malformed.because("the header has no `format` line"))?;
    Ok(tables)
}

impl Table {
    fn column(&self, name: &str) -> Option<usize> {
        self.properties
            .iter()
            .position(|column| column.length.is_none() && column.name.eq_ignore_ascii_case(name))
    }

    fn vertex_list(&self) -> Option<usize> {
        self.properties.iter().position(|column| {
            let name = column.name.to_ascii_lowercase();
            column.length.is_some() && matches!(name.as_str(), "vertex_indices" | "vertex_index" | "vertices")
        })
    }

    /// The name of each property that is not a list, by column.
    fn scalar_names(&self) -> Vec<&str> {
        self.properties
            .iter()
            .map(|column| if column.length.is_none() { &*column.name } else { "" })
            .collect()
    }

    /// Reads rows of cells, with their fields. `add` is given what [`Self::read_rows`] gives.
    fn read_cells(
        &self,
        cursor: &mut Cursor,
        list: Option<usize>,
        builder: &mut Builder,
        mut add: impl FnMut(&mut Builder, &[f64], &[f64]) -> Result<()>,
    ) -> Result<()> {
        let mut wanted = Vec::new();
        for (column, name) in self.scalar_names().into_iter().enumerate().filter(|(_, name)| !name.is_empty())
        {
            builder.fields.cell_scalars.entry(name.to_owned()).or_default();
            wanted.extend(builder.request.wants_cell_scalar(name).then_some((column, name, Vec::new())));
        }
        self.read_rows(cursor, list, |row, items| {
            builder.cell_number += 1;
            wanted
                .iter_mut()
                .for_each(|(column, _, values)| values.push((builder.cell_number, row[*column])));
            add(builder, row, items)
        })?;
        for (_, name, values) in wanted {
            builder.fields.cell_scalars.entry(name.to_owned()).or_default().extend(values);
        }
        Ok(())
    }

    /// Gives `visit` each row's scalars by column, and the items of the list in column `wanted`.
    fn read_rows(
        &self,
        cursor: &mut Cursor,
        wanted: Option<usize>,
        mut visit: impl FnMut(&[f64], &[f64]) -> Result<()>,
    ) -> Result<()> {
        let mut scalars = vec![0.0; self.properties.len()];
        let mut items = Vec::new();
        let mut read_row = || {
            items.clear();
            for (k, property) in self.properties.iter().enumerate() {
                let Some(length) = property.length else {
                    scalars[k] = cursor.value(property.scalar)?;
                    continue;
                };
                let length = cursor.natural(length)?;
                if wanted == Some(k) {
                    for _ in 0..length {
                        items.push(cursor.value(property.scalar)?);
                    }
                } else {
                    cursor.skip_values(property.scalar, length)?;
                }
            }
            cursor.end_record()?;
            visit(&scalars, &items)
        };
        (0..self.rows).try_for_each(|row| {
            read_row().map_err(|error| match error.kind {
                ErrorKind::NotFinite => error,
                _ => error.within(format_args!("{} {row}", self.name.escape_debug())),
            })
        })
    }
}

fn read_vertices(cursor: &mut Cursor, table: &Table, builder: &mut Builder) -> Result<()> {
    let (Some(x), Some(y)) = (table.column("x"), table.column("y")) else {
        return Err(ErrorKind::Malformed.because("the vertices have no properties `x` and `y`"));
    };
    let z = table.column("z");
    if z.is_none() {
        builder.warn("the vertices have no property `z`, so it is taken as 0");
    }
    let names = table.scalar_names();
    let vectors = vectors_among(&names);
    let displacement = vectors.iter().find(|(name, _)| builder.request.is_displacement(name));
    let id = (0..names.len()).find(|&column| id_rank(names[column]).is_some());
    let (mut fields, mut ids) = (vec![Vec::new(); vectors.len()], Vec::new());
    table.read_rows(cursor, None, |row, _| {
        if let Some((name, columns)) = displacement
            && columns.iter().any(|&column| !row[column].is_finite())
        {
            return Err(not_finite(name, builder.vertex_count()));
        }
        for (field, (_, columns)) in fields.iter_mut().zip(&vectors) {
            field.push(padded(columns.iter().map(|&column| row[column])));
        }
        ids.extend(id.map(|column| row[column]));
        builder.vertex([row[x], row[y], z.map_or(0.0, |z| row[z])])
    })?;
    builder.fields.vectors = vectors.iter().map(|(name, _)| name.to_string()).zip(fields).collect();
    builder.fields.vertex_scalars.extend(id.map(|column| (names[column].to_owned(), ids)));
    Ok(())
}

fn read_faces(cursor: &mut Cursor, table: &Table, vertex_count: usize, builder: &mut Builder) -> Result<()> {
    let list = (table.vertex_list())
        .ok_or_else(|| ErrorKind::Malformed.because("the faces have no list property `vertex_indices`"))?;
    let strips = table.name == "tristrips";
    let mut corners = Vec::new();
    table.read_cells(cursor, Some(list), builder, |builder, _, items| {
        for run in items.split(|&item| strips && item == -1.0) {
            corners.clear();
            for &item in run {
                corners.push(vertex_number(natural(item)?, 0, vertex_count)?);
            }
            if strips { builder.strip(&corners)? } else { builder.polygon(&corners)? }
        }
        Ok(())
    })
}

fn read_edges(cursor: &mut Cursor, table: &Table, vertex_count: usize, builder: &mut Builder) -> Result<()> {
    let ends = table.column("vertex1").zip(table.column("vertex2"));
    let list = table.vertex_list();
    if ends.is_none() && list.is_none() {
        return skip(cursor, table, builder);
    }
    let vertex = |&value: &f64| vertex_number(natural(value)?, 0, vertex_count);
    table.read_cells(cursor, list, builder, |builder, row, items| match ends {
        Some((a, b)) => builder.polyline(&[vertex(&row[a])?, vertex(&row[b])?]),
        None => builder.polyline(&items.iter().map(vertex).collect::<Result<Vec<_>>>()?),
    })
}

fn skip(cursor: &mut Cursor, table: &Table, builder: &mut Builder) -> Result<()> {
    if !matches!(table.name.as_str(), "camera" | "material") {
        let lack = if table.name == "edge" { ", which has no `vertex1` and `vertex2`," } else { "" };
        builder.leave_out(format!("rows of the element {}{lack}", quote(&table.name)), table.rows);
    }
    if table.properties.is_empty() { Ok(()) } else { table.read_rows(cursor, None, |_, _| Ok(())) }
}
