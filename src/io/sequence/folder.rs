//! Which of the files in a folder are its frames, or their parts.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use crate::io::detect::{Format, LISTS_OF_FRAMES, LISTS_OF_PARTS};
use crate::io::error::{ErrorKind, Result};
use crate::io::file::extension;
use crate::io::loading::files_of;
use crate::io::names::stem;

pub(super) enum Contents {
    /// The folder's one list of frames.
    List(PathBuf),
    Files(Vec<PathBuf>),
}

pub(super) fn contents(folder: &Path, warnings: &mut Vec<String>) -> Result<Contents> {
    let has = |file: &PathBuf, extensions: &[&str]| extensions.contains(&extension(file).as_str());
    let is_mesh = |file: &PathBuf| Format::of_path(file).is_some() || has(file, &LISTS_OF_PARTS);
    let (folders, mut files): (Vec<_>, Vec<_>) = visible(folder)?.into_iter().partition(|path| path.is_dir());
    if let [list] = files.iter().filter(|file| has(file, &LISTS_OF_FRAMES)).collect::<Vec<_>>()[..] {
        return Ok(Contents::List(list.clone()));
    }
    files.retain(is_mesh);
    if files.is_empty() {
        // A folder for each rank, body or frame.
        for inner in folders {
            files.extend(visible(&inner)?.into_iter().filter(|file| is_mesh(file) && !file.is_dir()));
        }
    }
    if files.is_empty() {
        return Err(ErrorKind::Mismatch.because("the folder holds no mesh files"));
    }
    let (lists, others): (Vec<_>, Vec<_>) = files.into_iter().partition(|file| has(file, &LISTS_OF_PARTS));
    let mut files =
        if lists.is_empty() { without_companions(others) } else { outermost(lists, &others, warnings) };
    files.sort();
    let mut seen = HashSet::new();
    if files.iter().any(|file| !seen.insert(stem(file))) {
        let kinds =
            Vec::from_iter(files.iter().map(|file| extension(file)).collect::<BTreeSet<_>>()).join(", .");
        return Err(ErrorKind::Mismatch.because(format!(
            "the folder holds files of one name in several formats (.{kinds}); name the frames"
        )));
    }
    Ok(Contents::Files(files))
}

fn visible(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        paths.extend((!entry.file_name().as_encoded_bytes().starts_with(b".")).then(|| entry.path()));
    }
    Ok(paths)
}

/// The lists that no other names, and the files that none of them does.
fn outermost(lists: Vec<PathBuf>, others: &[PathBuf], warnings: &mut Vec<String>) -> Vec<PathBuf> {
    let named = files_of(lists.iter().cloned()).split_off(lists.len());
    let named: HashSet<_> = named.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let is_free = |path: &&PathBuf| !path.canonicalize().is_ok_and(|path| named.contains(&path));
    if let Some(first) = others.iter().filter(is_free).min() {
        let count = others.iter().filter(is_free).count();
        warnings.push(format!(
            "mesh files that no list in the folder names are left out ({count} of them, the first being {})",
            first.display()
        ));
    }
    let free: Vec<_> = lists.iter().filter(is_free).cloned().collect();
    // Lists that only name each other are refused when they are read.
    if free.is_empty() { lists } else { free }
}

/// A `.ele` beside its `.node` is the same frame.
pub(super) fn without_companions(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let nodes: HashSet<_> =
        paths.iter().filter(|path| extension(path) == "node").map(|path| path.with_extension("")).collect();
    paths.retain(|path| extension(path) != "ele" || !nodes.contains(&path.with_extension("")));
    paths
}
