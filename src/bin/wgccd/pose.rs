//! `near` and `intersect`: questions about one frame.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::{Context, Result};
use glam::DVec3;
use serde_json::{Value, json};
use wgccd::testkit::stage::Stage;
use wgccd::{Feature, Scene};

use crate::adapter::Device;
use crate::args::{NearArgs, PoseArgs};
use crate::bench::time_query;
use crate::check::name;
use crate::console::{counted, say};
use crate::frames::{Surroundings, read};
use crate::listing::{Cell, Listing};
use crate::motion::{Poses, with_poses};
use crate::picture::Picture;
use crate::work::work_json;

const NEAR_COLUMNS: [&str; 7] = ["kind", "v0", "v1", "v2", "v3", "distance", "status"];
const CROSSING_COLUMNS: [&str; 8] = ["kind", "v0", "v1", "v2", "v3", "v4", "element", "status"];

/// A frame on the stage, and the files to write about it.
struct Job<'a> {
    args: &'a PoseArgs,
    stage: Stage,
    median_ms: Option<f64>,
    poses: Poses,
    inputs: &'a [PathBuf],
    listing: Option<Listing<'a>>,
    picture: Option<Picture>,
}

impl PoseArgs {
    fn inputs(&self) -> Vec<PathBuf> {
        self.bodies.obstacle.iter().chain([&self.frame]).cloned().collect()
    }

    fn label(&self) -> String {
        self.frame.display().to_string()
    }
}

impl<'a> Job<'a> {
    fn new(
        device: &Device,
        args: &'a PoseArgs,
        inputs: &'a [PathBuf],
        columns: &'static [&'static str],
    ) -> Result<Self> {
        args.outputs.check(inputs)?;
        let listing = args.outputs.contacts.as_ref().map(|path| Listing::new(path, inputs, columns));
        let surroundings = Surroundings::new(&args.bodies, args.settings.body())?;
        let mesh = read(&args.frame, None)?;
        let pose = surroundings.pose(&mesh.positions);
        let mut cast = surroundings.cast(&mesh, &args.frame);
        cast.separate_solids(pose.len());
        let poses = Poses::new(pose.clone(), pose);
        let mut stage = args.settings.stage(&device.engine)?;
        with_poses!(&poses, |pose, _| stage.set(&cast, pose)).with_context(|| args.label())?;
        let picture = args.outputs.picture.is_some().then(|| Picture::new(cast, &poses, Vec::new()));
        Ok(Self { args, stage, median_ms: None, poses, inputs, listing, picture })
    }

    /// Answers the query, and under `--repeat` times it.
    fn ask<T: PartialEq>(&mut self, query: impl Fn(&mut Scene, &Poses) -> wgccd::Result<T>) -> Result<T> {
        let (scene, query) = (&mut self.stage.scene, |scene: &mut Scene| query(scene, &self.poses));
        let found = query(scene).with_context(|| self.args.label())?;
        self.median_ms =
            self.args.repeat.map(|repeat| time_query(scene, repeat, &found, query)).transpose()?;
        Ok(found)
    }

    fn add(&mut self, cells: &[Cell], point: DVec3, normal: [f32; 3]) -> Result<()> {
        if let Some(picture) = &mut self.picture {
            picture.marks.push(point);
        }
        self.listing.as_mut().map_or(Ok(()), |listing| listing.add(cells, point, normal))
    }

    fn finish(self, device: &Device, json: Option<Value>, lines: &[String]) -> Result<()> {
        self.listing.map(Listing::finish).transpose()?;
        self.picture.map(|picture| picture.save(&self.args.outputs, self.inputs)).transpose()?;
        if let Some(mut result) = json {
            result["adapter"] = device.adapter.json();
            if let Some(ms) = self.median_ms {
                result["median_ms"] = ms.into();
            }
            result["work"] = work_json(&self.stage.scene.work());
            return say(result);
        }
        say(format_args!("adapter: {}", device.adapter))?;
        let vertices = counted(self.poses.vertex_count(), "vertex");
        say(format_args!(
            "{}: {vertices}, {}",
            self.args.label(),
            counted(self.stage.element_count(), "element")
        ))?;
        let timing = self.median_ms.map(|ms| format!("median: {ms:.2} ms"));
        lines.iter().chain(&timing).try_for_each(say)
    }
}

/// Says whether any pair is near.
pub fn near(device: &Device, NearArgs { distance, pose: args }: &NearArgs, json: bool) -> Result<bool> {
    let inputs = args.inputs();
    let mut job = Job::new(device, args, &inputs, &NEAR_COLUMNS)?;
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

/// Says whether the frame is tangled.
pub fn intersect(device: &Device, args: &PoseArgs, json: bool) -> Result<bool> {
    let inputs = args.inputs();
    let mut job = Job::new(device, args, &inputs, &CROSSING_COLUMNS)?;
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
