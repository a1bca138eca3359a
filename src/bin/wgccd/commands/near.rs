//! `near`: the pairs within a distance in one frame.

use anyhow::Result;
use clap::Args;
use serde_json::json;

use crate::engine::device::Device;
use crate::jobs::pose::{Job, PoseArgs};
use crate::output::listing::Cell;
use crate::output::words::{counted, name};
use crate::poses::with_poses;
use crate::values::distance;

const COLUMNS: [&str; 7] = ["kind", "v0", "v1", "v2", "v3", "distance", "status"];

/// Find the pairs within a distance in one frame
#[derive(Args)]
#[command(after_help = "Example:
  wgccd near cloth.ply --distance 0.002 --contacts near.csv")]
pub struct NearArgs {
    /// Report the pairs that are at most this far apart
    #[arg(long, value_name = "D", allow_hyphen_values = true, value_parser = distance)]
    pub distance: f64,
    #[command(flatten)]
    pub pose: PoseArgs,
}

/// Says whether any pair is near.
pub fn run(device: &Device, NearArgs { distance, pose: args }: &NearArgs, json: bool) -> Result<bool> {
    let inputs = args.inputs();
    let mut job = Job::new(device, args, &inputs, &COLUMNS)?;
    let found = job.ask(|scene, poses| with_poses!(poses, |pose, _| scene.near(pose, *distance)))?;
    for pair in &found.pairs {
        let [kind, a, b, c, d] = Cell::pair(pair);
        let cells = [kind, a, b, c, d, Cell::Real(pair.distance.into()), Cell::status(pair.status)];
        job.add(&cells, job.poses.place(pair, 0.0), pair.normal)?;
    }
    let nearest = found.pairs.iter().min_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut lines = vec![format!("{} within {distance}", counted(found.pairs.len(), "pair"))];
    lines.extend(nearest.map(|pair| {
        format!("nearest: {}, {:?} apart", pair.features().map(name).join(" and "), pair.distance)
    }));
    if found.approximate {
        lines.push("approximate: dual cones were used, so pairs may be missing".to_owned());
    }
    let result = json!({
        "pairs": found.pairs.len(),
        "least_distance": nearest.map(|pair| pair.distance),
        "approximate": found.approximate,
    });
    job.finish(device, json.then_some(result), &lines)?;
    Ok(!found.pairs.is_empty())
}
