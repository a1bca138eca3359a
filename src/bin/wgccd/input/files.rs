//! From a sequence of files to steps, one frame at a time.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use wgccd::io::{Frame, Sequence};
use wgccd::testkit::scenes::Changes;

use super::frame::{Seams, admit, suggest};
use super::motion::{Motion, Update};
use super::surroundings::Surroundings;
use crate::output::words::counted;
use crate::poses::Poses;

/// A sequence of files.
pub struct Files {
    pub sequence: Sequence,
    /// The name of a vertex field, and the duration of a step.
    pub velocity: Option<(String, f64)>,
    pub surroundings: Surroundings,
}

impl Files {
    /// "run/a.obj to b.obj".
    pub fn span(&self, first: usize, last: usize) -> String {
        let [from, to] = [first, last].map(|index| self.sequence.paths()[index].as_path());
        if from == to {
            return format!("{}, frames {first} to {last}", from.display());
        }
        let beside = to.file_name().filter(|_| from.parent() == to.parent());
        format!("{} to {}", from.display(), beside.map_or(to, Path::new).display())
    }
}

/// What one step leaves for the next.
#[derive(Default)]
pub struct Reader {
    previous: Option<Frame>,
    /// The most vertices so far. A scene's number never falls, so shorter poses are padded.
    vertex_count: usize,
}

impl Reader {
    /// The step from frame `index` to the next. Steps must be asked for in order.
    pub fn motion(&mut self, files: &Files, index: usize) -> Result<Motion> {
        let (from, to) = (&files.sequence.paths()[index], &files.sequence.paths()[index + 1]);
        let is_first = self.previous.is_none();
        let mut earlier =
            self.previous.take().map_or_else(|| admit(files.sequence.read(index)?, from), Ok)?;
        // Reading an STL frame can split vertices of the one before it.
        let known = earlier.positions().len();
        let later = match files.velocity {
            // Such a step takes nothing from the frame before, which need not match.
            Some(_) => files.sequence.read(index + 1)?,
            None => files.sequence.read_after(index + 1, &mut earlier)?,
        };
        let later = admit(later, to)?;
        let firsts = earlier.suggestions().iter().filter(|_| is_first).map(|suggestion| (suggestion, from));
        for (suggestion, path) in firsts.chain(later.suggestions().iter().map(|suggestion| (suggestion, to)))
        {
            suggest(suggestion, path);
        }
        let seams = if is_first { Seams::of(&earlier, from) } else { None };
        let start = match &files.velocity {
            Some((field, duration)) => {
                let velocities = later.field(field).with_context(|| to.display().to_string())?;
                let back = |(end, velocity): (&[f64; 3], &[f64; 3])| {
                    [0, 1, 2].map(|i| end[i] - duration * velocity[i])
                };
                later.positions().iter().zip(velocities).map(back).collect()
            }
            None => earlier.positions().to_vec(),
        };
        ensure!(
            start.len() == later.positions().len(),
            "{} has {} and {} has {}; a step between them needs --velocity FIELD --dt S",
            from.display(),
            counted(start.len(), "vertex"),
            to.display(),
            counted(later.positions().len(), "vertex"),
        );
        let update = if is_first
            || known != later.positions().len()
            || earlier.elements() != later.elements()
            || earlier.loose_vertices() != later.loose_vertices()
        {
            Update::Follow(files.surroundings.cast(&later, to))
        } else {
            Update::Apply(Changes::default())
        };
        let [start, end] = [&start, later.positions()].map(|positions| {
            let mut pose = files.surroundings.pose(positions);
            self.vertex_count = self.vertex_count.max(pose.len());
            pose.resize(self.vertex_count, [0.0; 3]);
            pose
        });
        let sources = files.surroundings.sources(&later);
        self.previous = Some(later);
        let origin = files.span(index, index + 1);
        Ok(Motion {
            number: index,
            origin,
            sources,
            poses: Poses::new(start, end),
            turns: Vec::new(),
            update,
            seams,
        })
    }
}
