//! From what the user named to the frames of a sequence, in order.

mod names;
pub(crate) mod pvd;

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use names::{is_alphabetical_series, natural_key, series};
use pvd::pvd_from_bytes;

use super::detect::Format;
use super::error::{Error, ErrorKind};
use super::file::{extension, load};
use super::formats::{stl, tetgen};
use super::frame::Frame;
use super::reading::read;

/// The frames of a simulation, in order. It holds none of them: each is read when it is asked for.
#[derive(Clone, Debug)]
pub struct Sequence {
    paths: Vec<PathBuf>,
    /// The `.pvd` files that were read.
    lists: Vec<PathBuf>,
    warnings: Vec<String>,
}

impl Sequence {
    /// Finds the frames. A folder stands for its `.pvd` if it has just one, and otherwise for its mesh files
    /// in natural order (`f1 f2 f10`). A `.pvd` stands for its files in order of time.
    ///
    /// Files keep the order given, unless they are three or more of one numbered series in a shell's
    /// alphabetical order (`f1 f10 f2`), which become natural order.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let mut sequence = Self { paths: Vec::new(), lists: Vec::new(), warnings: Vec::new() };
        let mut arguments = without_companions(paths.into_iter().map(|path| path.as_ref().into()).collect());
        if is_alphabetical_series(&arguments) && !arguments.is_sorted_by_key(|path| natural_key(path, false))
        {
            if arguments.len() > 2 {
                sequence.sort(&mut arguments);
                sequence
                    .warnings
                    .push("the frames came in alphabetical order and were put in numerical order".into());
            } else {
                sequence.warnings.push(
                    "the first frame has a higher number than the second; they are taken as given".into(),
                );
            }
        }
        for argument in &arguments {
            sequence.add(argument).map_err(|error| error.in_file(argument))?;
        }
        Ok(sequence)
    }

    /// The number of frames.
    pub fn frame_count(&self) -> usize {
        self.paths.len()
    }

    /// For each frame, the file that names it in a message.
    pub fn paths(&self) -> &[PathBuf] {
        &self.paths
    }

    /// Every file that the sequence is read from, so that a program can keep from writing over one.
    pub fn files(&self) -> Vec<PathBuf> {
        let frames = self.paths.iter().flat_map(|path| [Some(path.clone()), tetgen::companion(path)]);
        frames.flatten().chain(self.lists.iter().cloned()).collect()
    }

    /// What a person should hear about the order of the frames.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Reads a frame on its own, counting from 0. For the end of a step, use [`Sequence::read_after`].
    pub fn read(&self, index: usize) -> Result<Frame, Error> {
        let path = self.paths.get(index).ok_or_else(|| {
            let count = self.frame_count();
            ErrorKind::Mismatch.because(format!("there is no frame {index} in a sequence of {count}"))
        })?;
        read(path)
    }

    /// Reads a frame so that its vertices match those of `previous`.
    ///
    /// STL has no vertex numbers, so its corners are welded as they were in `previous`. Where welded corners
    /// come apart, both frames get the same new vertices, after the old ones, and the same new elements. So
    /// look at `previous` only after this call.
    pub fn read_after(&self, index: usize, previous: &mut Frame) -> Result<Frame, Error> {
        let mut frame = self.read(index)?;
        if frame.welded && previous.welded {
            stl::weld_like(&mut frame, previous).map_err(|error| error.in_file(&self.paths[index]))?;
        }
        Ok(frame)
    }

    fn add(&mut self, path: &Path) -> Result<(), Error> {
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

    fn add_folder(&mut self, folder: &Path) -> Result<(), Error> {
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
