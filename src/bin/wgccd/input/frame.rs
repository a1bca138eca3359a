//! What the commands do with every frame that they read.

use std::path::Path;

use anyhow::{Context, Result};
use wgccd::io::Frame;
use wgccd::{Error, MAX_COORDINATE};

use crate::output::console::warn_once;

pub fn read(path: &Path) -> Result<Frame> {
    admit(wgccd::io::read(path)?, path)
}

/// Passes on what the reader has to say, and refuses a coordinate that the engine would.
pub fn admit(frame: Frame, path: &Path) -> Result<Frame> {
    frame.warnings().iter().for_each(|warning| warn_once(path.display(), warning));
    let is_too_far = |point: &[f64; 3]| point.iter().any(|x| x.abs() > MAX_COORDINATE);
    if let Some(vertex) = frame.positions().iter().position(is_too_far) {
        return Err(Error::BadCoordinate { vertex: vertex as u32 }).context(path.display().to_string());
    }
    Ok(frame)
}
