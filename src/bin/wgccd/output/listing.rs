//! The file of `--contacts`: a row of CSV, or a point for ParaView, for each pair.

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Result;
use glam::DVec3;
use wgccd::{Contact, PairKind, Status};

use super::file::write_file;
use super::spool::Spool;

/// The words that a column of kinds or statuses can hold. A .vtu has their places in this list.
const KINDS: [&str; 10] = ["vf", "ee", "ve", "vv", "crossing", "enclosed", "rods", "overlap", "vp", "behind"];
const STATUSES: [&str; 2] = ["contact", "unresolved"];

#[derive(Clone, Copy)]
pub enum Cell {
    Whole(usize),
    Real(f64),
    Word(&'static [&'static str], usize),
    Empty,
}

impl Cell {
    pub const CROSSING: Self = Self::Word(&KINDS, 4);
    pub const ENCLOSED: Self = Self::Word(&KINDS, 5);
    pub const RODS: Self = Self::Word(&KINDS, 6);
    pub const OVERLAP: Self = Self::Word(&KINDS, 7);
    pub const BEHIND: Self = Self::Word(&KINDS, 9);

    pub fn status(status: Status) -> Self {
        Self::Word(&STATUSES, usize::from(status != Status::Contact))
    }

    /// A contact's kind and its four vertex columns.
    pub fn pair(contact: &Contact) -> [Self; 5] {
        let (kind, used) = match contact.kind {
            PairKind::VertexFace => (0, 4),
            PairKind::EdgeEdge => (1, 4),
            PairKind::VertexEdge => (2, 3),
            PairKind::VertexPlane => (8, 1),
            _ => (3, 2),
        };
        let vertex =
            |k: usize| if k < used { Self::Whole(contact.vertices[k] as usize) } else { Self::Empty };
        [Self::Word(&KINDS, kind), vertex(0), vertex(1), vertex(2), vertex(3)]
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Whole(number) => write!(f, "{number}"),
            // The shortest text that reads back as the same f64.
            Self::Real(number) => write!(f, "{number:?}"),
            Self::Word(words, place) => f.write_str(words[place]),
            Self::Empty => Ok(()),
        }
    }
}

enum Rows {
    Csv(Spool),
    Vtu { points: Spool, normals: Spool, columns: Vec<Spool> },
}

pub struct Listing<'a> {
    path: &'a Path,
    inputs: &'a [PathBuf],
    names: &'static [&'static str],
    rows: Rows,
    count: usize,
}

impl<'a> Listing<'a> {
    pub fn new(path: &'a Path, inputs: &'a [PathBuf], names: &'static [&'static str]) -> Self {
        let rows = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("vtu")) {
            let columns = names.iter().map(|_| Spool::new()).collect();
            Rows::Vtu { points: Spool::new(), normals: Spool::new(), columns }
        } else {
            Rows::Csv(Spool::new())
        };
        Self { path, inputs, names, rows, count: 0 }
    }

    pub fn add(&mut self, cells: &[Cell], point: DVec3, [x, y, z]: [f32; 3]) -> Result<()> {
        self.count += 1;
        match &mut self.rows {
            Rows::Csv(text) => cells.iter().enumerate().try_for_each(|(column, cell)| {
                text.add(format_args!("{cell}{}", if column + 1 < cells.len() { ',' } else { '\n' }))
            }),
            Rows::Vtu { points, normals, columns } => {
                points.add(format_args!("{:?} {:?} {:?}\n", point.x, point.y, point.z))?;
                normals.add(format_args!("{x:?} {y:?} {z:?}\n"))?;
                columns.iter_mut().zip(cells).try_for_each(|(column, cell)| match cell {
                    Cell::Word(_, place) => column.add(format_args!("{place}\n")),
                    Cell::Empty => column.add(format_args!("-1\n")),
                    number => column.add(format_args!("{number}\n")),
                })
            }
        }
    }

    pub fn finish(self) -> Result<()> {
        let Self { path, inputs, names, rows, count } = self;
        write_file(path, inputs, |out| match rows {
            Rows::Csv(mut text) => writeln!(out, "{}", names.join(",")).and_then(|()| text.copy_to(out)),
            Rows::Vtu { mut points, mut normals, columns } => {
                writeln!(out, "<?xml version=\"1.0\"?>")?;
                writeln!(
                    out,
                    r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">"#
                )?;
                writeln!(out, "<UnstructuredGrid>")?;
                writeln!(out, r#"<Piece NumberOfPoints="{count}" NumberOfCells="{count}">"#)?;
                writeln!(out, "<Points>")?;
                array(out, "position", VECTOR, |out| points.copy_to(out))?;
                writeln!(out, "</Points>\n<Cells>")?;
                array(out, "connectivity", WHOLE, |out| (0..count).try_for_each(|k| writeln!(out, "{k}")))?;
                array(out, "offsets", WHOLE, |out| (1..=count).try_for_each(|k| writeln!(out, "{k}")))?;
                array(out, "types", r#"type="UInt8""#, |out| {
                    (0..count).try_for_each(|_| writeln!(out, "1"))
                })?;
                writeln!(out, "</Cells>\n<PointData>")?;
                for (&name, mut column) in names.iter().zip(columns) {
                    let form = if matches!(name, "time" | "distance") { REAL } else { WHOLE };
                    array(out, name, form, |out| column.copy_to(out))?;
                }
                array(out, "normal", VECTOR, |out| normals.copy_to(out))?;
                writeln!(out, "</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>")
            }
        })
    }
}

const WHOLE: &str = r#"type="Int64""#;
const REAL: &str = r#"type="Float64""#;
const VECTOR: &str = r#"type="Float64" NumberOfComponents="3""#;

fn array(
    out: &mut dyn Write,
    name: &str,
    form: &str,
    values: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, r#"<DataArray Name="{name}" {form} format="ascii">"#)?;
    values(out)?;
    writeln!(out, "</DataArray>")
}
