//! Which format a file has.

use std::path::Path;

use super::file::{HEAD_BYTES, extension};
use super::formats::{medit, obj, stl};
use super::syntax::cursor::Cursor;
use super::syntax::text;

/// The extensions of the files that list the frames of a simulation.
pub(crate) const LISTS_OF_FRAMES: [&str; 2] = ["pvd", "series"];
/// The extensions of the files that list the parts of a frame.
pub(crate) const LISTS_OF_PARTS: [&str; 5] = ["pvtu", "pvtp", "vtm", "vtpd", "vtpc"];

/// A mesh file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Wavefront `.obj`, and IPC's `.seg`.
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
    /// MEDIT `.mesh` and `.meshb`.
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
            Self::Obj => &["obj", "seg"],
            Self::Ply => &["ply"],
            Self::Stl => &["stl"],
            Self::Off => &["off"],
            Self::Gmsh => &["msh"],
            Self::Vtk => &["vtk"],
            Self::Vtu => &["vtu", "vtp"],
            Self::Medit => &["mesh", "meshb"],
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
        if medit::byte_order(bytes).is_some() {
            return Some(Self::Medit);
        }
        let text = text::decode(bytes).ok()?;
        if text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case(b"# vtk DataFile")) {
            return Some(Self::Vtk);
        }
        let mut cursor = Cursor::new(&text);
        cursor.comments = true;
        let word = cursor.next_word()?;
        let word = word[..word.len().min(32)].to_ascii_lowercase();
        let letters = word.iter().take_while(|letter| b"stcn".contains(letter)).count();
        Some(match &word[..] {
            b"ply" => Self::Ply,
            b"solid" => Self::Stl,
            [b'$', b'a'..=b'z', ..] => Self::Gmsh,
            [b'<', b'?' | b'!', ..] | b"<vtkfile" => Self::Vtu,
            b"meshversionformatted" | b"dimension" => Self::Medit,
            _ if word[letters..].starts_with(b"off")
                && !word.get(letters + 3).is_some_and(u8::is_ascii_alphabetic) =>
            {
                Self::Off
            }
            _ if obj::is_statement(&word) => Self::Obj,
            _ => return None,
        })
    }

    /// The contents decide. The header of a binary STL is free text, so it is told by the zero in its count.
    pub fn of_file(path: &Path, bytes: &[u8]) -> Option<Self> {
        let (named, seen) = (Self::of_path(path), Self::of_contents(bytes));
        let is_binary_stl = named == Some(Self::Stl)
            && matches!(seen, Some(Self::Obj | Self::Off))
            && bytes.get(83) == Some(&0)
            && !bytes.starts_with(b"\xff\xfe");
        if is_binary_stl { named } else { seen.or(named) }
    }
}

/// Whether a file that starts like this is a list of other files.
pub(crate) fn is_list(path: &Path, bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    let head = text::decode(head).unwrap_or_default();
    let has = |word: &str| memchr::memmem::find(&head, word.as_bytes()).is_some();
    match Format::of_contents(&head) {
        Some(Format::Vtu) if has("<VTKFile") => {
            ["<Collection", "<PUnstructuredGrid", "<PPolyData", "<vtkMultiBlock", "<vtkPartitioned"]
                .into_iter()
                .any(has)
        }
        None | Some(Format::Vtu) => {
            let extension = extension(path);
            has("\"file-series-version\"")
                || LISTS_OF_FRAMES.iter().chain(&LISTS_OF_PARTS).any(|list| *list == extension)
        }
        Some(_) => false,
    }
}
