//! The steps that a command was asked about, from files or from a generated scene.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;
use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use wgccd::io::expand_frames;
use wgccd::testkit::scenes::{self, Changes, Sequence};

use crate::args::{Cut, DemoArgs, Input};
use crate::console::warn;
use crate::frames::{Files, Reader, Surroundings, span};
use crate::motion::{Motion, Poses, Update};
use crate::settings::Ask;

/// `A..B`, `A..` or `..B`: the steps from frame A to frame B.
#[derive(Clone, Copy, Default)]
pub struct FrameRange {
    first: usize,
    last: Option<usize>,
}

impl FromStr for FrameRange {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "it must be two frame numbers, such as 10..20, 10.. or ..20";
        let number = |text: &str| (!text.is_empty()).then(|| text.parse().map_err(|_| FORM)).transpose();
        let (first, last) = text.split_once("..").ok_or(FORM)?;
        let (first, last) = (number(first)?.unwrap_or(0), number(last)?);
        if last.is_some_and(|last| last <= first) {
            return Err("a step needs two frames, so the second number must be above the first");
        }
        Ok(Self { first, last })
    }
}

enum Source {
    Files(Box<Files>),
    Generated(Rc<Sequence>),
}

/// Part of a sequence. It can be played many times, and holds no frames.
pub struct Clip {
    pub name: String,
    /// Every file that is read, which no output may replace.
    pub inputs: Vec<PathBuf>,
    source: Source,
    steps: Range<usize>,
    substeps: usize,
}

impl DemoArgs {
    pub fn clip(&self) -> Result<Clip> {
        Clip::generated(&self.scene, &self.cut)
    }
}

impl Input {
    pub fn clip(&self, ask: &Ask) -> Result<Clip> {
        if let Some(scene) = &self.scene {
            return Clip::generated(scene, &self.cut);
        }
        ensure!(!self.files.is_empty(), "name two or more frames, a folder, a .pvd or a --scene");
        ensure!(self.cut.size.is_none(), "--size is for generated scenes, and files were given");
        let frames = expand_frames(&self.files)?;
        frames.warnings.iter().for_each(warn);
        ensure!(
            frames.paths.len() > 1,
            "a step needs two frames, and there is only one; `intersect` and `near` check a single frame"
        );
        let steps = self.cut.steps(frames.paths.len() - 1)?;
        let name = span(&frames.paths[steps.start], &frames.paths[steps.end]);
        let inputs = [&frames.paths[..], &frames.lists, &self.bodies.obstacle].concat();
        let files = Files {
            paths: frames.paths,
            velocity: self.velocity.clone().zip(self.dt),
            surroundings: Surroundings::new(&self.bodies, ask.settings.body())?,
        };
        Ok(Clip { name, inputs, source: Source::Files(Box::new(files)), steps, substeps: self.cut.substeps })
    }
}

impl Cut {
    /// A range that runs past the last frame stops there, so that equal shares need no special last one.
    pub fn steps(&self, last_frame: usize) -> Result<Range<usize>> {
        let FrameRange { first, last } = self.frames.unwrap_or_default();
        ensure!(first < last_frame, "no step starts at frame {first}: the frames are 0..{last_frame}");
        Ok(first..last.map_or(last_frame, |last| last.min(last_frame)))
    }
}

impl Clip {
    pub fn generated(name: &str, cut: &Cut) -> Result<Self> {
        let sequence =
            scenes::by_name(name, cut.size).with_context(|| format!("there is no scene `{name}`"))?;
        let steps = cut.steps(sequence.steps())?;
        let source = Source::Generated(Rc::new(sequence));
        Ok(Self { name: name.to_owned(), inputs: Vec::new(), source, steps, substeps: cut.substeps })
    }

    /// Keeps `count` steps of a generated scene: its middle, or those around its last change before that.
    pub fn narrow(&mut self, count: usize) {
        if let Source::Generated(sequence) = &self.source {
            let middle = sequence.steps() / 2;
            let mut earlier = (0..=middle).rev().filter(|_| sequence.changes_topology());
            let centre = earlier.find(|&index| !sequence.step(index).changes.is_empty()).unwrap_or(middle);
            let first = centre.saturating_sub(count / 2);
            self.steps = first..sequence.steps().min(first + count);
        }
    }

    pub fn step_count(&self) -> usize {
        self.steps.len().saturating_mul(self.substeps)
    }

    /// Gives each step in turn to `visit`, for as long as it returns true.
    pub fn play(&self, mut visit: impl FnMut(&Motion) -> Result<bool>) -> Result<()> {
        let mut reader = Reader::default();
        let mut visit = |motion: &Motion| visit(motion).with_context(|| motion.label());
        for index in self.steps.clone() {
            let mut motion = match &self.source {
                Source::Files(files) => reader.motion(files, index)?,
                Source::Generated(sequence) => self.generate(sequence, index),
            };
            let whole = (self.substeps > 1).then(|| motion.poses.clone());
            for part in 0..self.substeps {
                motion.number = index * self.substeps + part;
                if let Some(whole) = &whole {
                    motion.poses = whole.part(part, self.substeps);
                }
                if !visit(&motion)? {
                    return Ok(());
                }
                motion.update = Update::Apply(Changes::default());
            }
        }
        Ok(())
    }

    fn generate(&self, sequence: &Rc<Sequence>, index: usize) -> Motion {
        let scenes::Step { start, end, changes } = sequence.step(index);
        let is_first = index == self.steps.start;
        let update = if is_first { Update::Seek(sequence.clone(), index) } else { Update::Apply(changes) };
        Motion { number: index, origin: self.name.clone(), poses: Poses::Single([start, end]), update }
    }
}
