//! What the commands do with every frame that they read.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, Result};
use clap::Args;
use wgccd::io::{Frame, Options, Sequence, Suggestion, read_with};
use wgccd::{Error, MAX_COORDINATE};

use crate::output::console::warn_once;
use crate::values::distance;

/// What the files do not say about themselves.
#[derive(Args, Clone)]
pub struct Reading {
    /// A frame's positions are its points plus this vertex field
    #[arg(long, value_name = "FIELD")]
    pub displacement: Option<String>,
    /// Leave out the cells where this cell field is 0; with not:FIELD, those where it is not
    #[arg(long, value_name = "FIELD")]
    pub alive: Option<String>,
    /// Join the vertices that are within this distance in the first frame
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = distance)]
    pub weld: Option<f64>,
}

impl Reading {
    pub fn is_default(&self) -> bool {
        self.options() == Options::default()
    }

    pub fn options(&self) -> Options {
        let options = self.displacement.iter().fold(self.for_obstacles(), Options::displacement);
        self.alive.iter().fold(options, Options::alive)
    }

    /// The fields are those of the simulation, which an obstacle has no part in.
    pub fn for_obstacles(&self) -> Options {
        self.weld.into_iter().fold(Options::default(), Options::weld)
    }
}

pub fn read(path: &Path, options: &Options) -> Result<Frame> {
    admit(read_with(path, options)?, path)
}

/// These paths, and every file that they stand for.
pub fn files_of<'p>(paths: impl IntoIterator<Item = &'p PathBuf>) -> Vec<PathBuf> {
    let files =
        |path: &PathBuf| Sequence::open([path]).map_or_else(|_| vec![path.clone()], |found| found.files());
    paths.into_iter().flat_map(files).collect()
}

/// Passes on what the reader has to say, and refuses a coordinate that the engine would.
pub fn admit(frame: Frame, path: &Path) -> Result<Frame> {
    for warning in frame.warnings().iter().filter(|warning| is_news(warning)) {
        warn_once(path.display(), warning);
    }
    let is_too_far = |point: &[f64; 3]| point.iter().any(|x| x.abs() > MAX_COORDINATE);
    if let Some(vertex) = frame.positions().iter().position(is_too_far) {
        return Err(Error::BadCoordinate { vertex: vertex as u32 }).context(path.display().to_string());
    }
    Ok(frame)
}

/// A long run would repeat one warning with another count in every frame.
fn is_news(warning: &str) -> bool {
    static SEEN: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let (cause, counts) = warning.rsplit_once('(').unwrap_or((warning, ""));
    let kind = cause.to_owned() + &counts.replace(|c: char| c.is_ascii_digit(), "");
    SEEN.lock().unwrap_or_else(PoisonError::into_inner).insert(kind)
}

pub fn suggest(Suggestion { reason, option, field, .. }: &Suggestion, path: &Path) {
    let is_plain = field.chars().all(|c| c.is_alphanumeric() || "_:.".contains(c));
    let field = if is_plain { field.clone() } else { format!("{field:?}") };
    warn_once(path.display(), &format!("{reason}; try --{option} {field}"));
}

/// What to say if a frame's features touch as it stands, and some of its vertices coincide.
pub struct Seams {
    path: PathBuf,
    width: f64,
}

impl Seams {
    pub fn of(frame: &Frame, path: &Path) -> Option<Self> {
        frame.seam_width().map(|width| Self { path: path.to_owned(), width })
    }

    pub fn suggest(&self) {
        let distance = if self.width == 0.0 {
            "0".to_owned()
        } else {
            format!("1e{}", self.width.log10().floor() + 1.0)
        };
        let cause = format!(
            "some vertices coincide, and so are in contact; if they are a seam, try --weld {distance}"
        );
        warn_once(self.path.display(), &cause);
    }
}
