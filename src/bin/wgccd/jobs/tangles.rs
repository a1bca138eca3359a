//! What to do about a step that starts tangled: excuse it, or warn.

use std::collections::BTreeSet;

use anyhow::Result;
use wgccd::testkit::stage::Stage;
use wgccd::{Budget, Error};

use crate::input::motion::Motion;
use crate::output::console::warn;
use crate::output::words::{counted, grouped};
use crate::poses::with_poses;

/// The warning about a crossed first frame stops counting here, to stay quick.
const CROSSINGS_COUNTED: usize = 100_000;

/// Returns how many intersections the step starts with.
pub fn excuse_tangles(stage: &mut Stage, motion: &Motion) -> Result<usize> {
    let found = with_poses!(&motion.poses, |start, _| stage.scene.intersections(start))?;
    stage.scene.excuse(&found)?;
    Ok(found.len())
}

/// A pair that is crossed from the start need never touch, so a clear step would mislead.
/// Says whether there is one, if that can be told.
pub fn warn_if_crossed(stage: &mut Stage, motion: &Motion, budget: Budget) -> Result<Option<bool>> {
    stage.scene.set_budget(budget.results(CROSSINGS_COUNTED));
    let found = with_poses!(&motion.poses, |start, _| stage.scene.intersections(start));
    stage.scene.set_budget(budget);
    let amount = match found {
        Ok(found) if found.is_empty() => return Ok(Some(false)),
        Ok(found) if !found.crossings.is_empty() => counted(found.crossings.len(), "edge-face crossing"),
        Ok(found) if !found.enclosed.is_empty() => {
            counted(distinct(found.enclosed.iter().map(|inside| inside.vertex)), "enclosed vertex")
        }
        Ok(found) if !found.behind_planes.is_empty() => {
            let count = distinct(found.behind_planes.iter().map(|behind| behind.vertex));
            format!("{} behind a plane", counted(count, "vertex"))
        }
        Ok(found) if found.overlaps.is_empty() => counted(found.rod_crossings.len(), "rod crossing"),
        Ok(found) => counted(found.overlaps.len(), "overlap"),
        Err(Error::Limit { limit, .. }) if limit == CROSSINGS_COUNTED as u64 => {
            format!("more than {} intersections", grouped(limit))
        }
        Err(error @ Error::Limit { .. }) => {
            warn(format_args!("cannot tell whether the first frame is already crossed: {error}"));
            return Ok(None);
        }
        Err(error) => return Err(error.into()),
    };
    warn(format_args!("the first frame is already crossed: it has {amount}, which `wgccd intersect` lists"));
    Ok(Some(true))
}

/// A vertex is listed once for each solid or plane that holds it.
fn distinct(vertices: impl Iterator<Item = u32>) -> usize {
    vertices.collect::<BTreeSet<_>>().len()
}
