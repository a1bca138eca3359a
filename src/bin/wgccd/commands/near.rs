//! `near`: the pairs within a distance in one frame.

use anyhow::Result;
use clap::Args;
use serde_json::json;
use wgccd::Contact;

use crate::engine::device::Device;
use crate::jobs::pose::{Job, PoseArgs};
use crate::output::listing::Cell;
use crate::output::words::{counted, sides};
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
    /// List exactly the pairs within the distance, and measure them in f64
    #[arg(long)]
    pub precise: bool,
    #[command(flatten)]
    pub pose: PoseArgs,
}

/// Says whether any pair is near.
pub fn run(
    device: &Device,
    NearArgs { distance, precise, pose: args }: &NearArgs,
    json: bool,
) -> Result<bool> {
    let inputs = args.inputs();
    let mut job = Job::new(device, args, &inputs, &COLUMNS)?;
    // Each pair with its distance in full.
    let (pairs, approximate): (Vec<(Contact, f64)>, _) = if *precise {
        let found =
            job.ask(|scene, poses| with_poses!(poses, |pose, _| scene.near_precise(pose, *distance)))?;
        (found.pairs.iter().map(|&pair| (pair.into(), pair.distance)).collect(), found.approximate)
    } else {
        let found = job.ask(|scene, poses| with_poses!(poses, |pose, _| scene.near(pose, *distance)))?;
        (found.pairs.iter().map(|&pair| (pair, pair.distance.into())).collect(), found.approximate)
    };
    for (pair, distance) in &pairs {
        let [kind, a, b, c, d] = Cell::pair(pair);
        let cells = [kind, a, b, c, d, Cell::Real(*distance), Cell::status(pair.status)];
        job.add(&cells, job.poses.place(pair, 0.0), pair.normal)?;
    }
    let nearest = pairs.iter().min_by(|a, b| a.1.total_cmp(&b.1));
    let mut lines = vec![format!("{} within {distance}", counted(pairs.len(), "pair"))];
    lines.extend(nearest.map(|(pair, distance)| {
        let distance = if *precise { format!("{distance:?}") } else { format!("{:?}", pair.distance) };
        format!("nearest: {}, {distance} apart", sides(pair))
    }));
    if approximate {
        lines.push("approximate: dual cones were used, so pairs may be missing".to_owned());
    }
    let result = json!({
        "pairs": pairs.len(),
        "least_distance": nearest.map(|(_, distance)| distance),
        "approximate": approximate,
    });
    job.finish(device, json.then_some(result), &lines)?;
    Ok(!pairs.is_empty())
}
