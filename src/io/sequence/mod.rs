//! The frames of a simulation, each read so that it agrees with the others.

mod finding;
mod folder;
mod motion;
mod series;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use finding::Found;
use motion::Motion;

use super::assembly::mesh::Mesh;
use super::assembly::request::Request;
use super::detect::Format;
use super::error::{Error, ErrorKind};
use super::file::head;
use super::finishing::{compare, doubt_lone_frame, finish};
use super::formats::lists::Member;
use super::formats::tetgen;
use super::frame::{Frame, Precedent};
use super::loading::{files_of, load_frame, not_one_frame};
use super::options::Options;
use super::shaping::layout::Layout;

/// How many later frames the cut of a polygon is chosen to suit.
const SAMPLED_FRAMES: usize = 4;

#[derive(Clone, Debug)]
enum Source {
    /// Each frame has its own files.
    Files,
    /// The frames are the time steps of the displacement in one file.
    Steps,
    Motion(Arc<Motion>),
}

/// The frames of a simulation, in order. Each is read when it is asked for.
#[derive(Clone, Debug)]
pub struct Sequence {
    found: Found,
    source: Source,
    paths: Vec<PathBuf>,
    options: Options,
    first: OnceLock<Arc<Precedent>>,
}

impl Sequence {
    /// Finds the frames. A `.pvd` or `.series` stands for its files in order of time. A folder stands for
    /// such a list if it has just one, and otherwise for its mesh files in the order of their numbers
    /// (`f-1 f0 f0.5 f2 f10`). Its files for several bodies or ranks make one frame if they have one number.
    ///
    /// Files keep the order given, unless they are three or more of one numbered series in a shell's
    /// alphabetical order (`f1 f10 f2`), which are put in the order of their numbers.
    pub fn open(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        Self::open_with(paths, &Options::default())
    }

    /// As [`Sequence::open`], with options. With a motion file, the paths must make one frame. With a
    /// displacement, one Gmsh file stands for each time step of that field.
    pub fn open_with(
        paths: impl IntoIterator<Item = impl AsRef<Path>>,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut sequence =
            Self::of_files(paths.into_iter().map(|path| path.as_ref().into()).collect(), options)?;
        if let ([path], Source::Files) = (&sequence.paths[..], &sequence.source)
            && options.displacement.is_some()
            && Format::of_contents(&head(path)) == Some(Format::Gmsh)
        {
            sequence.paths = vec![path.clone(); sequence.load(0)?.steps.max(1)];
            sequence.source = Source::Steps;
        }
        Ok(sequence)
    }

    fn of_files(arguments: Vec<PathBuf>, options: &Options) -> Result<Self, Error> {
        options.check()?;
        let found = Found::new(arguments)?;
        let paths = found.frames.iter().map(|members| members[0].path.clone()).collect();
        let mut sequence =
            Self { found, source: Source::Files, paths, options: options.clone(), first: OnceLock::new() };
        if let Some(cache) = &options.motion {
            if sequence.frame_count() != 1 {
                let cause =
                    format!("a motion file moves one mesh, and {} were given", sequence.frame_count());
                return Err(ErrorKind::Mismatch.because(cause).in_file(cache));
            }
            let motion = Motion::open(cache, sequence.load(0)?).map_err(|error| error.in_file(cache))?;
            sequence.paths = vec![cache.clone(); motion.frame_count()];
            sequence.source = Source::Motion(Arc::new(motion));
        }
        Ok(sequence)
    }

    pub(super) fn read_lone(path: &Path, options: &Options) -> Result<Frame, Error> {
        let sequence = Self::of_files(vec![path.to_owned()], options)?;
        if sequence.frame_count() != 1 {
            return Err(not_one_frame(sequence.frame_count()).in_file(path));
        }
        let mut frame = sequence.read(0)?;
        frame.warnings.extend(sequence.found.warnings);
        doubt_lone_frame(&mut frame, options);
        Ok(frame)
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
        let frames = files_of(self.found.frames.iter().flatten().map(|member| member.path.clone()));
        let frames = frames.into_iter().flat_map(|path| [Some(path.clone()), tetgen::companion(&path)]);
        frames.flatten().chain(self.found.lists.iter().chain(&self.options.motion).cloned()).collect()
    }

    /// What a person should hear about the order of the frames, and about files that are left out.
    pub fn warnings(&self) -> &[String] {
        &self.found.warnings
    }

    /// Reads a frame, counting from 0. Its vertices are ordered and joined, and its polygons cut, as those of
    /// frame 0 are. For the end of a step, use [`Sequence::read_after`].
    pub fn read(&self, index: usize) -> Result<Frame, Error> {
        let mesh = self.load(index)?;
        let has_choices = mesh.parts.len() > 1
            || mesh.parts.iter().any(|part| !part.ids.is_empty())
            || mesh.has_polygons()
            || self.options.weld.is_some();
        // A fault in frame 0 should not keep the later ones from being read.
        if index > 0
            && has_choices
            && !mesh.is_facets()
            && (self.first.get().is_some() || self.read(0).is_ok())
        {
            return self.finish(index, mesh, self.first.get().map(Arc::as_ref));
        }
        let frame = self.finish(index, mesh, None)?;
        if index == 0 {
            self.first.get_or_init(|| frame.precedent.clone());
        }
        Ok(frame)
    }

    /// Reads a frame so that its vertices match those of `previous`, and warns if they seem not to.
    ///
    /// STL has no vertex numbers, so its corners are welded as they were in `previous`. Where welded corners
    /// come apart, both frames get the same new vertices, after the old ones, and the same new elements. So
    /// look at `previous` only after this call.
    pub fn read_after(&self, index: usize, previous: &mut Frame) -> Result<Frame, Error> {
        let mut frame = self.finish(index, self.load(index)?, Some(&previous.precedent))?;
        let parents = &frame.precedent.layout.parents;
        if !parents.is_empty() {
            parents.iter().for_each(|&parent| previous.positions.push(previous.positions[parent as usize]));
            previous.elements.clone_from(&frame.elements);
            previous.precedent = frame.precedent.clone();
        }
        compare(previous, &mut frame, &self.options);
        Ok(frame)
    }

    fn members(&self, index: usize) -> &[Member] {
        &self.found.frames[if matches!(self.source, Source::Files) { index } else { 0 }]
    }

    fn load(&self, index: usize) -> Result<Mesh, Error> {
        let count = self.frame_count();
        if index >= count {
            return Err(
                ErrorKind::Mismatch.because(format!("there is no frame {index} in a sequence of {count}"))
            );
        }
        let request = self.options.request();
        match &self.source {
            Source::Files => load_frame(self.members(index), request),
            Source::Steps => load_frame(self.members(index), Request { step: Some(index), ..request }),
            Source::Motion(motion) => motion.mesh(index),
        }
        .map_err(|error| error.in_file(&self.paths[index]))
    }

    fn finish(&self, index: usize, mesh: Mesh, earlier: Option<&Precedent>) -> Result<Frame, Error> {
        let samples =
            |layout: &Layout| if earlier.is_none() { self.later_poses(index, layout) } else { Vec::new() };
        finish(mesh, &self.options, earlier, samples)
            .map_err(|error| error.in_file(&self.members(index)[0].path))
    }

    /// The poses of some frames spread over the rest of the sequence. Their faults are told in their turn.
    fn later_poses(&self, index: usize, layout: &Layout) -> Vec<Vec<[f64; 3]>> {
        let left = self.frame_count() - 1 - index;
        let count = left.min(SAMPLED_FRAMES);
        let pose = |index: usize| {
            self.members(index).iter().all(|member| member.path.is_file()).then_some(())?;
            let mut mesh = self.load(index).ok()?;
            Layout::arrange(&mut mesh, self.options.weld, Some(layout)).ok()?;
            Some(mesh.positions).filter(|positions| positions.len() == layout.vertex_count)
        };
        (1..=count).filter_map(|k| pose(index + left * k / count)).collect()
    }
}
