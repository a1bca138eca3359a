//! Which format a file has.

use std::path::Path;

use super::file::extension;
use super::formats::stl;
use super::syntax::cursor::Cursor;
use super::syntax::text;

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

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Obj => &["obj"],
            Self::Ply => &["ply"],
            Self::Stl => &["stl"],
            Self::Off => &["off"],
            Self::Gmsh => &["msh"],
            Self::Vtk => &["vtk"],
            Self::Vtu => &["vtu", "vtp"],
            Self::Medit => &["mesh"],
            Self::TetGen => &["node", "ele"],
        }
    }

    /// The format that a file's extension names, in either case.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = extension(path);
        Self::ALL.into_iter().find(|format| format.extensions().contains(&extension.as_str()))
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
