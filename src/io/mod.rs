//! Mesh files, frame lists and benchmark queries. `docs/formats.md` says what is read and how.
//!
//! Of the crate this uses only `Element`, so that the fuzz targets can include it without the GPU.

mod builder;
mod cursor;
mod error;
mod frames;
mod gmsh;
mod markers;
mod medit;
mod mesh;
mod numbering;
mod obj;
mod off;
mod output;
mod ply;
mod queries;
mod scalar;
mod stl;
mod tetgen;
mod text;
mod vtk_cells;
mod vtk_legacy;
mod vtu;
mod vtu_arrays;
mod xml;

use std::path::Path;

use cursor::Cursor;
pub use error::{ErrorKind, FormatError};
pub use frames::{Frames, expand_frames, pvd_from_bytes};
pub use mesh::Mesh;
pub use output::{check_output, write_atomically, write_file, write_ply};
pub use queries::{Query, queries_from_bytes, read_queries};

/// A mesh file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Wavefront `.obj`.
    Obj,
    /// Stanford `.ply`.
    Ply,
    /// `.stl`.
    Stl,
    /// Geomview `.off`.
    Off,
    /// Gmsh `.msh`.
    Gmsh,
    /// Legacy `.vtk`.
    Vtk,
    /// XML `.vtu` and `.vtp`.
    Vtu,
    /// MEDIT `.mesh`.
    Medit,
    /// TetGen `.node` and `.ele`. In memory, the text of the first and then that of the second.
    TetGen,
}

impl Format {
    /// Every format.
    pub const ALL: [Self; 9] = [
        Self::Obj,
        Self::Ply,
        Self::Stl,
        Self::Off,
        Self::Gmsh,
        Self::Vtk,
        Self::Vtu,
        Self::Medit,
        Self::TetGen,
    ];

    /// The format that a file's extension names, in either case.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match extension(path).as_str() {
            "obj" => Self::Obj,
            "ply" => Self::Ply,
            "stl" => Self::Stl,
            "off" => Self::Off,
            "msh" => Self::Gmsh,
            "vtk" => Self::Vtk,
            "vtu" | "vtp" => Self::Vtu,
            "mesh" => Self::Medit,
            "node" | "ele" => Self::TetGen,
            _ => return None,
        })
    }

    /// The format that a file's first word suggests.
    pub fn of_contents(bytes: &[u8]) -> Option<Self> {
        if stl::has_binary_length(bytes) {
            return Some(Self::Stl);
        }
        let text = text::decode(bytes).ok()?;
        if text.starts_with(b"# vtk DataFile") {
            return Some(Self::Vtk);
        }
        let mut cursor = Cursor::new(&text);
        cursor.comments = true;
        Some(match cursor.next_word()? {
            b"v" | b"o" | b"g" | b"mtllib" => Self::Obj,
            b"ply" => Self::Ply,
            b"solid" => Self::Stl,
            b"OFF" | b"COFF" | b"NOFF" => Self::Off,
            b"$MeshFormat" => Self::Gmsh,
            b"<?xml" | b"<VTKFile" => Self::Vtu,
            b"MeshVersionFormatted" => Self::Medit,
            _ => return None,
        })
    }
}

/// Reads a mesh file, in the format that its extension names or, failing that, its contents suggest.
pub fn read(path: impl AsRef<Path>) -> Result<Mesh, FormatError> {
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

/// Reads the frame that follows `previous`. It is [`read`], except that STL after STL keeps the earlier welding.
///
/// Where welded corners come apart, both frames get the same new vertices, after the old ones, and the same new
/// elements. So look at `previous` only after this call.
pub fn read_like(path: impl AsRef<Path>, previous: &mut Mesh) -> Result<Mesh, FormatError> {
    let path = path.as_ref();
    let mut mesh = read(path)?;
    if mesh.welded && previous.welded {
        stl::weld_like(&mut mesh, previous).map_err(|error| error.in_file(path))?;
    }
    Ok(mesh)
}

/// Reads a mesh from memory.
pub fn from_bytes(bytes: &[u8], format: Format) -> Result<Mesh, FormatError> {
    if bytes.is_empty() {
        return Err(ErrorKind::CutOff.because("the file is empty"));
    }
    let parse = match format {
        Format::Stl => return stl::parse(bytes),
        Format::Vtu => return vtu::parse(&text::decode(bytes)?),
        Format::Obj => obj::parse,
        Format::Ply => ply::parse,
        Format::Off => off::parse,
        Format::Gmsh => gmsh::parse,
        Format::Vtk => vtk_legacy::parse,
        Format::Medit => medit::parse,
        Format::TetGen => tetgen::parse,
    };
    Cursor::run(&text::decode(bytes)?, parse)
}

fn load(path: &Path) -> Result<Vec<u8>, FormatError> {
    std::fs::read(path).map_err(|error| FormatError::from(error).in_file(path))
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
