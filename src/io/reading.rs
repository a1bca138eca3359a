//! Hands one file to the reader of its format.

use std::path::Path;

use super::detect::Format;
use super::error::{Error, ErrorKind};
use super::file::load;
use super::formats::{gmsh, medit, obj, off, ply, stl, tetgen, vtk};
use super::frame::Frame;
use super::syntax::cursor::Cursor;
use super::syntax::text;

/// Reads one frame from a mesh file, in the format that its extension names or, failing that, its contents suggest.
pub fn read(path: impl AsRef<Path>) -> Result<Frame, Error> {
    let path = path.as_ref();
    if let Some(companion) = tetgen::companion(path) {
        return tetgen::read(path, &companion);
    }
    let bytes = load(path)?;
    let format = Format::of_path(path).or_else(|| Format::of_contents(&bytes)).ok_or_else(|| {
        ErrorKind::Unsupported.because(
            "unknown format; use .obj, .ply, .stl, .off, .msh, .vtk, .vtu, .vtp, .mesh or .node with .ele",
        )
    });
    format.and_then(|format| from_bytes(&bytes, format)).map_err(|error| error.in_file(path))
}

/// Reads a frame from memory.
pub fn from_bytes(bytes: &[u8], format: Format) -> Result<Frame, Error> {
    if bytes.is_empty() {
        return Err(ErrorKind::CutOff.because("the file is empty"));
    }
    let parse = match format {
        Format::Stl => return stl::parse(bytes),
        Format::Vtu => return vtk::vtu::parse(&text::decode(bytes)?),
        Format::Obj => obj::parse,
        Format::Ply => ply::parse,
        Format::Off => off::parse,
        Format::Gmsh => gmsh::parse,
        Format::Vtk => vtk::legacy::parse,
        Format::Medit => medit::parse,
        Format::TetGen => tetgen::parse,
    };
    Cursor::run(&text::decode(bytes)?, parse)
}
