//! `intersect`: the crossings, overlaps and enclosed vertices of one frame.

use std::collections::BTreeSet;

use anyhow::Result;
use clap::Args;
use glam::DVec3;
use serde_json::json;
use wgccd::{Feature, Intersections, Status};

use crate::engine::device::Device;
use crate::jobs::pose::{Job, PoseArgs};
use crate::output::listing::Cell;
use crate::output::words::{counted, name};
use crate::poses::with_poses;

const COLUMNS: [&str; 9] = ["kind", "v0", "v1", "v2", "v3", "v4", "element", "status", "v5"];

/// Find the edges that cross or touch a face or a rod, the neighbours that overlap, and the vertices inside a solid or behind a plane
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
    list(&mut job, &found)?;
    let enclosed: BTreeSet<_> = found.enclosed.iter().map(|inside| inside.vertex).collect();
    let example = |count: usize, what: &str, features: [Feature; 2]| {
        let [one, other] = features.map(name);
        format!("{}, such as {one} and {other}", counted(count, what))
    };
    let Intersections { crossings, rod_crossings, overlaps, .. } = &found;
    let mut lines = vec![crossings.first().map_or("no edge crosses or touches a face".to_owned(), |first| {
        example(crossings.len(), "edge-face crossing", [Feature::Edge(first.edge), Feature::Face(first.face)])
    })];
    lines.extend(
        rod_crossings
            .first()
            .map(|first| example(rod_crossings.len(), "rod crossing", first.segments.map(Feature::Edge))),
    );
    lines.extend(overlaps.first().map(|first| example(overlaps.len(), "overlap", first.features)));
    lines.extend(enclosed.first().map(|first| {
        format!("{} inside a solid, such as vertex {first}", counted(enclosed.len(), "vertex"))
    }));
    let behind: BTreeSet<_> = found.behind_planes.iter().map(|behind| behind.vertex).collect();
    lines.extend(behind.first().map(|first| {
        format!("{} on or behind a plane, such as vertex {first}", counted(behind.len(), "vertex"))
    }));
    let pairs = crossings.len() + rod_crossings.len();
    let result = json!({ "pairs": pairs, "enclosed": enclosed.len(), "overlaps": overlaps.len(), "behind": behind.len() });
    job.finish(device, json.then_some(result), &lines)?;
    Ok(!found.is_empty())
}

fn list(job: &mut Job, found: &Intersections) -> Result<()> {
    for crossing in &found.crossings {
        let at = |vertex| job.poses.at(vertex, 0.0);
        let ([p, q], [a, b, c]) = (crossing.edge.map(at), crossing.face.map(at));
        let normal = (b - a).cross(c - a).normalize_or_zero().as_vec3();
        let cells = row(Cell::CROSSING, [&crossing.edge, &crossing.face], Cell::Empty);
        job.add(&cells, p.lerp(q, crossing.along.into()), normal.into())?;
    }
    if !found.enclosed.is_empty() {
        let numbers = job.stage.numbers();
        for inside in &found.enclosed {
            let cells = row(Cell::ENCLOSED, [&[inside.vertex], &[]], Cell::Whole(numbers[&inside.element]));
            job.add(&cells, job.poses.at(inside.vertex, 0.0), [0.0; 3])?;
        }
    }
    for crossing in &found.rod_crossings {
        let [one, other] = &crossing.segments;
        let [p, q] = one.map(|vertex| job.poses.at(vertex, 0.0));
        job.add(&row(Cell::RODS, [one, other], Cell::Empty), p.lerp(q, crossing.along.into()), [0.0; 3])?;
    }
    for behind in &found.behind_planes {
        job.add(
            &row(Cell::BEHIND, [&[behind.vertex], &[]], Cell::Empty),
            job.poses.at(behind.vertex, 0.0),
            [0.0; 3],
        )?;
    }
    for overlap in &found.overlaps {
        let [one, other] = overlap.features.each_ref().map(Feature::vertices);
        let shared = one.iter().filter(|vertex| other.contains(vertex));
        let middle =
            shared.clone().map(|&vertex| job.poses.at(vertex, 0.0)).sum::<DVec3>() / shared.count() as f64;
        job.add(&row(Cell::OVERLAP, [one, other], Cell::Empty), middle, [0.0; 3])?;
    }
    Ok(())
}

/// The vertices of the two features fill their columns in order. The host leaves nothing unresolved.
fn row(kind: Cell, [one, other]: [&[u32]; 2], element: Cell) -> [Cell; 9] {
    let mut vertices = one.iter().chain(other).map(|&vertex| Cell::Whole(vertex as usize));
    let [v0, v1, v2, v3, v4, v5] = std::array::from_fn(|_| vertices.next().unwrap_or(Cell::Empty));
    [kind, v0, v1, v2, v3, v4, element, Cell::status(Status::Contact), v5]
}
