//! Hands each file of a frame to the reader of its format, and puts the parts together.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::assembly::mesh::{Kin, Mesh};
use super::assembly::request::Request;
use super::detect::{Format, is_list};
use super::error::{Error, ErrorKind, Result};
use super::file::{folder_of, head, load};
use super::formats::lists::{Member, list_from_bytes};
use super::formats::{gmsh, medit, obj, off, ply, stl, tetgen, vtk};
use super::names::{BODY_WORDS, RANK_WORDS, is_among, stem};
use super::syntax::cursor::Cursor;
use super::syntax::text;

const DEEPEST_LIST: usize = 16;

pub(crate) fn parse(bytes: &[u8], format: Format, request: Request) -> Result<Mesh> {
    if bytes.is_empty() {
        return Err(ErrorKind::CutOff.because("the file is empty"));
    }
    let parse = match format {
        Format::Stl => return stl::parse(bytes, request),
        Format::Vtu => return vtk::vtu::parse(&text::decode(bytes)?, request),
        Format::Obj => obj::parse,
        Format::Ply => ply::parse,
        Format::Off => off::parse,
        Format::Gmsh => gmsh::parse,
        Format::Vtk => vtk::legacy::parse,
        Format::Medit => medit::parse,
        Format::TetGen => tetgen::parse,
    };
    Cursor::run(&text::decode(bytes)?, |cursor| parse(cursor, request))
}

/// The mesh that these files make together.
pub(super) fn load_frame(members: &[Member], request: Request) -> Result<Mesh> {
    Loader::default().members(members, request)
}

/// These files, and all that they name. It leaves a fault for [`load_frame`] to report.
pub(super) fn files_of(paths: impl IntoIterator<Item = PathBuf>) -> Vec<PathBuf> {
    let (mut files, mut lists): (Vec<_>, _) = (paths.into_iter().collect(), HashSet::new());
    for next in 0.. {
        let Some(path) = files.get(next).cloned() else { break };
        if is_list(&path, &head(&path)) && path.canonicalize().is_ok_and(|path| lists.insert(path)) {
            let list = load(&path).and_then(|bytes| list_from_bytes(&bytes, folder_of(&path)));
            files.extend(list.unwrap_or_default().frames.into_iter().flatten().map(|member| member.path));
        }
    }
    files
}

#[derive(Default)]
struct Loader {
    /// A file is read once, so no list can multiply the work.
    seen: HashSet<PathBuf>,
    depth: usize,
}

impl Loader {
    fn members(&mut self, members: &[Member], request: Request) -> Result<Mesh> {
        let mut whole = Mesh::default();
        for (place, member) in members.iter().enumerate() {
            let mut mesh = self.file(&member.path, request).map_err(|error| error.in_file(&member.path))?;
            mesh.parts.iter_mut().for_each(|part| _ = part.path.get_or_insert_with(|| member.path.clone()));
            if members.len() == 1 {
                return Ok(mesh);
            }
            whole.append(mesh, &kin(member, place, members))?;
        }
        Ok(whole)
    }

    fn file(&mut self, path: &Path, request: Request) -> Result<Mesh> {
        // A pipe has no such name, and is fine where the user gives it.
        if path.canonicalize().is_ok_and(|path| !self.seen.insert(path)) {
            return Err(repeated());
        }
        if self.depth > 0 {
            require_plain_file(path)?;
        }
        let bytes = load(path)?;
        if is_list(path, &bytes) {
            return self.list(path, &bytes, request);
        }
        match (Format::of_file(path, &bytes), tetgen::companion(path)) {
            (Some(Format::TetGen), Some(companion)) => tetgen::read(path, &companion, request),
            (Some(format), _) => parse(&bytes, format, request),
            // Only OFF can start with a number.
            (None, _) => parse(&bytes, Format::Off, request)
                .ok()
                .filter(|mesh| !mesh.cells.is_empty())
                .ok_or_else(|| unknown_format(&bytes)),
        }
    }

    fn list(&mut self, path: &Path, bytes: &[u8], request: Request) -> Result<Mesh> {
        if self.depth == DEEPEST_LIST {
            return Err(
                ErrorKind::Malformed.because(format!("lists are nested more than {DEEPEST_LIST} deep"))
            );
        }
        let list = list_from_bytes(bytes, folder_of(path))?;
        let [members] = &list.frames[..] else {
            let is_seen =
                |member: &Member| member.path.canonicalize().is_ok_and(|path| self.seen.contains(&path));
            return Err(if list.frames.iter().flatten().any(is_seen) {
                repeated()
            } else {
                not_one_frame(list.frames.len())
            });
        };
        self.depth += 1;
        let mesh = self.members(members, Request { ids: list.ids.as_deref().or(request.ids), ..request });
        self.depth -= 1;
        mesh
    }
}

/// A list must not make the reader wait on a pipe, or read a device without end.
pub(super) fn require_plain_file(path: &Path) -> Result<()> {
    if path.metadata().is_ok_and(|about| !about.is_file()) {
        return Err(ErrorKind::Malformed
            .because("a list names it, and it is not a plain file")
            .in_file(path));
    }
    Ok(())
}

fn repeated() -> Error {
    ErrorKind::Malformed.because("the file includes itself, or is listed twice in one frame")
}

pub(super) fn not_one_frame(count: usize) -> Error {
    ErrorKind::Mismatch.because(format!("it holds {count} frames where one is needed; name one of them"))
}

fn unknown_format(bytes: &[u8]) -> Error {
    text::decode(bytes).err().unwrap_or_else(|| {
        ErrorKind::Unsupported.because(
            "unknown format; use .obj, .ply, .stl, .off, .msh, .vtk, .vtu, .vtp, .mesh or .node with .ele",
        )
    })
}

/// Files whose names differ only in their numbers seem to be ranks, unless those numbers count bodies.
fn kin(member: &Member, place: usize, all: &[Member]) -> Kin {
    if let Some(mesh) = member.mesh {
        return Kin { family: format!("mesh {mesh}"), is_rank: true };
    }
    let other = &all[usize::from(place == 0)].path;
    let shared = member.path.ancestors().skip(1).find(|folder| other.starts_with(folder));
    let own = shared.and_then(|folder| member.path.strip_prefix(folder).ok()).unwrap_or(&member.path);
    let name = member.label.as_ref().map_or_else(|| stem(own), |label| label.to_lowercase());
    let has = |list: &str| name.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, list));
    let is_rank = has(RANK_WORDS);
    let family = if has(BODY_WORDS) && !is_rank {
        format!("body {place}")
    } else {
        name.replace(|c: char| c.is_ascii_digit(), "")
    };
    Kin { family, is_rank }
}
