//! The steps that a command was asked about, from files or from a generated scene.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

use anyhow::{Context, Result, ensure};
use wgccd::testkit::scenes::{self, Changes, Sequence};

use super::cut::Cut;
use super::files::{Files, Reader};
use super::motion::{Motion, Update};
use crate::poses::Poses;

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

impl Clip {
    pub(super) fn of_files(files: Files, steps: Range<usize>, substeps: usize) -> Self {
        let name = files.span(steps.start, steps.end);
        let inputs = [&files.sequence.files()[..], &files.surroundings.paths].concat();
        Self { name, inputs, source: Source::Files(Box::new(files)), steps, substeps }
    }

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

    /// If the steps are the iterations of a solver, the distance within which it asks for pairs.
    pub fn barrier(&self) -> Option<f64> {
        if let Source::Generated(sequence) = &self.source { sequence.barrier } else { None }
    }

    pub fn has_turns(&self) -> bool {
        matches!(&self.source, Source::Generated(sequence) if !sequence.turns.is_empty())
    }

    pub fn step_count(&self) -> usize {
        self.steps.len().saturating_mul(self.substeps)
    }

    /// Gives each step in turn to `visit`, for as long as it returns true.
    pub fn play(&self, mut visit: impl FnMut(&Motion) -> Result<bool>) -> Result<()> {
        ensure!(
            self.substeps == 1 || !self.has_turns(),
            "`{}` turns, and --substeps cuts only straight lines",
            self.name
        );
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
        let sources = vec![(0, self.name.clone())];
        Motion {
            number: index,
            origin: self.name.clone(),
            sources,
            poses: Poses::Single([start, end]),
            turns: sequence.turns.clone(),
            update,
            seams: None,
        }
    }
}
