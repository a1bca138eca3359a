//! `intersect`: the crossings and enclosed vertices of one frame.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use wgccd::Feature;

use crate::engine::device::Device;
use crate::jobs::pose::{Job, PoseArgs};
use crate::output::listing::Cell;
use crate::output::words::{counted, name};
use crate::poses::with_poses;

const COLUMNS: [&str; 8] = ["kind", "v0", "v1", "v2", "v3", "v4", "element", "status"];

/// Find the edges that cross or touch a face, and the vertices inside a solid, in one frame
#[derive(Args)]
#[command(after_help = "Example:
  wgccd intersect part.msh --picture crossings.png --fail-on-contact")]
pub struct IntersectArgs {
    #[command(flatten)]
    pub pose: PoseArgs,
}

/// Says whether the frame is tangled.
pub fn run(device: &Device, IntersectArgs { pose: args }: &IntersectArgs, json: bool) -> Result<bool> {
    let inputs = args.inputs();
    let mut job = Job::new(device, args, &inputs, &COLUMNS)?;
    let found = job.ask(|scene, poses| with_poses!(poses, |pose, _| scene.intersections(pose)))?;
    let whole = |vertex: u32| Cell::Whole(vertex as usize);
    for crossing in &found.crossings {
        let ([p, q], [a, b, c]) = (crossing.edge.map(whole), crossing.face.map(whole));
        let cells = [Cell::CROSSING, p, q, a, b, c, Cell::Empty, Cell::status(crossing.status)];
        let at = |vertex| job.poses.at(vertex, 0.0);
        let ([p, q], [a, b, c]) = (crossing.edge.map(at), crossing.face.map(at));
        let normal = (b - a).cross(c - a).normalize_or_zero().as_vec3();
        job.add(&cells, p.lerp(q, crossing.along.into()), normal.into())?;
    }
    if !found.enclosed.is_empty() {
        let numbers = job.stage.numbers();
        for inside in &found.enclosed {
            let (element, none) = (Cell::Whole(numbers[&inside.element]), Cell::Empty);
            let cells = [
                Cell::ENCLOSED,
                whole(inside.vertex),
                none,
                none,
                none,
                none,
                element,
                Cell::status(wgccd::Status::Contact),
            ];
            job.add(&cells, job.poses.at(inside.vertex, 0.0), [0.0; 3])?;
        }
    }
    let enclosed: BTreeSet<_> = found.enclosed.iter().map(|inside| inside.vertex).collect();
    let mut lines = vec![match found.crossings.first() {
        None => "no edge crosses or touches a face".to_owned(),
        Some(first) => {
            let [edge, face] = [Feature::Edge(first.edge), Feature::Face(first.face)].map(name);
            format!("{}, such as {edge} and {face}", counted(found.crossings.len(), "edge-face crossing"))
        }
    }];
    lines.extend(enclosed.first().map(|first| {
        format!("{} inside a solid, such as vertex {first}", counted(enclosed.len(), "vertex"))
    }));
    let result = json!({ "pairs": found.crossings.len(), "enclosed": enclosed.len() });
    job.finish(device, json.then_some(result), &lines)?;
    Ok(!found.is_empty())
}
