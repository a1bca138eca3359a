//! From what the user named to the files of a sequence, in order.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use super::error::{ErrorKind, FormatError, Result};
use super::xml::{Document, Tag};
use super::{Format, extension, load, text};

/// A sequence of mesh files, none of them opened yet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frames {
    /// One file a frame.
    pub paths: Vec<PathBuf>,
    /// The `.pvd` files that were read, which are inputs too.
    pub lists: Vec<PathBuf>,
    /// What the user should hear about the order.
    pub warnings: Vec<String>,
}

/// Replaces each folder by its mesh files in natural order, and each `.pvd` by its files in order of time.
///
/// Files keep the order given, unless they are three or more of one numbered series in a shell's alphabetical
/// order (`f1 f10 f2`), which become natural order.
pub fn expand_frames(arguments: &[PathBuf]) -> std::result::Result<Frames, FormatError> {
    let mut frames = Frames::default();
    let mut arguments = without_companions(arguments.to_vec());
    if is_alphabetical_series(&arguments) && !arguments.is_sorted_by_key(|path| natural_key(path, false)) {
        if arguments.len() > 2 {
            frames.sort(&mut arguments);
            frames
                .warnings
                .push("the frames came in alphabetical order and were put in numerical order".into());
        } else {
            frames
                .warnings
                .push("the first frame has a higher number than the second; they are taken as given".into());
        }
    }
    for argument in &arguments {
        frames.add(argument).map_err(|error| error.in_file(argument))?;
    }
    Ok(frames)
}

impl Frames {
    fn add(&mut self, path: &Path) -> Result<()> {
        if path.metadata()?.is_dir() {
            return self.add_folder(path);
        }
        if extension(path) != "pvd" {
            self.paths.push(path.to_owned());
            return Ok(());
        }
        let folder = path.parent().unwrap_or(Path::new(""));
        self.paths.extend(pvd_from_bytes(&load(path)?)?.iter().map(|file| folder.join(file)));
        self.lists.push(path.to_owned());
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path) -> Result<()> {
        let mut files = Vec::new();
        for entry in folder.read_dir()? {
            let entry = entry?;
            if !entry.file_name().as_encoded_bytes().starts_with(b".") && !entry.path().is_dir() {
                files.push(entry.path());
            }
        }
        if let [list] = files.iter().filter(|file| extension(file) == "pvd").collect::<Vec<_>>()[..] {
            return self.add(list).map_err(|error| error.in_file(list));
        }
        files.retain(|file| Format::of_path(file).is_some());
        let mut files = without_companions(files);
        let kinds: Vec<_> =
            files.iter().map(|file| extension(file)).collect::<BTreeSet<_>>().into_iter().collect();
        match kinds.len() {
            0 => return Err(ErrorKind::Mismatch.because("the folder holds no mesh files")),
            1 => {}
            _ => {
                let kinds = kinds.join(", .");
                return Err(ErrorKind::Mismatch
                    .because(format!("the folder holds several formats (.{kinds}); name the frames")));
            }
        }
        self.sort(&mut files);
        if let Some([a, b]) = files.array_windows().find(|[a, b]| series(a) != series(b)) {
            self.warnings.push(format!(
                "{} and {} are taken as consecutive frames, but are not named alike",
                a.display(),
                b.display()
            ));
        }
        self.paths.extend(files);
        Ok(())
    }

    fn sort(&mut self, paths: &mut [PathBuf]) {
        paths.sort_by_cached_key(|path| (natural_key(path, false), path.clone()));
        if !paths.is_sorted_by_key(|path| natural_key(path, true)) {
            self.warnings.push(
                "digits after a point are ordered as whole numbers, so 0.5 comes before 0.25; \
                 if they are fractions, pad them to one length or use a .pvd"
                    .into(),
            );
        }
    }
}

/// A `.ele` beside its `.node` is the same frame.
fn without_companions(mut paths: Vec<PathBuf>) -> Vec<PathBuf> {
    let nodes: HashSet<_> =
        paths.iter().filter(|path| extension(path) == "node").map(|path| path.with_extension("")).collect();
    paths.retain(|path| extension(path) != "ele" || !nodes.contains(&path.with_extension("")));
    paths
}

fn lower_case(path: &Path) -> Vec<u8> {
    path.as_os_str().as_encoded_bytes().to_ascii_lowercase()
}

/// What is left of a name without its digits.
fn series(path: &Path) -> Vec<u8> {
    lower_case(path).into_iter().filter(|byte| !byte.is_ascii_digit()).collect()
}

/// Shells sort by bytes, or in most locales with punctuation ignored.
fn is_alphabetical_series(paths: &[PathBuf]) -> bool {
    let unpunctuated =
        |path: &PathBuf| lower_case(path).into_iter().filter(u8::is_ascii_alphanumeric).collect::<Vec<_>>();
    paths.array_windows().all(|[a, b]| a != b && series(a) == series(b))
        && (paths.is_sorted_by_key(|path| lower_case(path)) || paths.is_sorted_by_key(unpunctuated))
}

/// Runs of digits compare as numbers: by length without leading zeros, then digit by digit.
/// With `fractions`, digits that follow a number and a point compare as decimals instead.
fn natural_key(path: &Path, fractions: bool) -> Vec<(usize, Vec<u8>)> {
    let name = lower_case(&path.with_extension(""));
    let runs: Vec<_> = name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).collect();
    let key = |(k, &run): (usize, &&[u8])| {
        if !run[0].is_ascii_digit() || fractions && k >= 2 && runs[k - 1] == b"." {
            return (usize::MAX, run.to_vec());
        }
        let digits: Vec<u8> = run.iter().copied().skip_while(|&digit| digit == b'0').collect();
        (digits.len(), digits)
    };
    runs.iter().enumerate().map(key).collect()
}

/// The files that a ParaView collection names, in order of time.
pub fn pvd_from_bytes(bytes: &[u8]) -> std::result::Result<Vec<PathBuf>, FormatError> {
    let bytes = text::decode(bytes)?;
    let source = text::name(&bytes);
    let document = Document::parse(&source, true)?;
    let mut entries = Vec::new();
    for set in
        document.children(document.root()?, "Collection").flat_map(|list| document.children(list, "DataSet"))
    {
        let (time, file) = entry(set, entries.len()).map_err(|error| document.locate(set, error))?;
        entries.push((time, file, set));
    }
    entries.sort_by(|a, b| a.0.total_cmp(&b.0));
    if let Some([_, (time, _, set)]) = entries.array_windows().find(|[a, b]| a.0 == b.0) {
        let cause = format!("time {time} has several files; merge its parts into one file a frame");
        return Err(document.locate(set, ErrorKind::Unsupported.because(cause)));
    }
    if entries.is_empty() {
        return Err(ErrorKind::Malformed.because("there is no <Collection> with a <DataSet>"));
    }
    Ok(entries.into_iter().map(|(_, file, _)| file).collect())
}

fn entry(set: &Tag, position: usize) -> Result<(f64, PathBuf)> {
    let time = set.get("timestep").filter(|time| !time.is_empty());
    let time: f64 = time.map_or(Ok(position as f64), |time| text::real(time.as_bytes()))?;
    if !time.is_finite() {
        return Err(ErrorKind::NotFinite.because("the timestep is NaN or infinite"));
    }
    Ok((time, set.require("file")?.replace('\\', "/").into()))
}
