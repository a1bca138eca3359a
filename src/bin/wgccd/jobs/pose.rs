//! A question about one frame, for `near` and `intersect`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::Args;
use glam::DVec3;
use serde_json::Value;
use wgccd::Scene;
use wgccd::testkit::stage::Stage;
use wgccd::tuning::Switch;

use crate::engine::device::Device;
use crate::engine::settings::Settings;
use crate::engine::timing::time_query;
use crate::input::frame::{Reading, Seams, files_of, read, suggest};
use crate::input::surroundings::{Bodies, Surroundings};
use crate::output::console::say;
use crate::output::flags::Outputs;
use crate::output::listing::{Cell, Listing};
use crate::output::picture::Picture;
use crate::output::words::counted;
use crate::output::work::work_json;
use crate::poses::{Poses, with_poses};
use crate::values::positive;

#[derive(Args)]
pub struct PoseArgs {
    /// A mesh file, or a list or folder of the parts of one frame
    pub frame: PathBuf,
    /// Time the query this many times, as `bench` times a step
    #[arg(long, value_name = "N", value_parser = positive)]
    pub repeat: Option<usize>,
    #[command(flatten)]
    pub bodies: Bodies,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub settings: Settings,
}

impl PoseArgs {
    pub fn inputs(&self) -> Vec<PathBuf> {
        files_of(self.bodies.obstacle.iter().chain([&self.frame]))
    }

    fn label(&self) -> String {
        self.frame.display().to_string()
    }
}

/// A frame on the stage, and the files to write about it.
pub struct Job<'a> {
    args: &'a PoseArgs,
    pub stage: Stage,
    median_ms: Option<f64>,
    pub poses: Poses,
    inputs: &'a [PathBuf],
    listing: Option<Listing<'a>>,
    picture: Option<Picture>,
    /// Told of with the first thing that is found.
    seams: Option<Seams>,
}

impl<'a> Job<'a> {
    pub fn new(
        device: &Device,
        args: &'a PoseArgs,
        inputs: &'a [PathBuf],
        columns: &'static [&'static str],
    ) -> Result<Self> {
        args.outputs.check(None, inputs)?;
        let listing = args.outputs.contacts.as_ref().map(|path| Listing::new(path, inputs, columns));
        let surroundings = Surroundings::new(&args.bodies, &args.reading, args.settings.body())?;
        let frame = read(&args.frame, &args.reading.options())?;
        frame.suggestions().iter().for_each(|suggestion| suggest(suggestion, &args.frame));
        let pose = surroundings.pose(frame.positions());
        let mut cast = surroundings.cast(&frame, &args.frame);
        cast.separate_solids(pose.len());
        let poses = Poses::new(pose.clone(), pose);
        // A front would serve only a later query, and there is none.
        let mut tuning = args.settings.tuning();
        if tuning.front == Switch::Auto {
            tuning.front = Switch::Off;
        }
        let mut stage = args.settings.stage(&device.engine, tuning)?;
        with_poses!(&poses, |pose, _| stage.set(&cast, pose)).with_context(|| args.label())?;
        let picture = args.outputs.picture.is_some().then(|| Picture::new(cast, &poses, Vec::new()));
        Ok(Self {
            args,
            stage,
            median_ms: None,
            poses,
            inputs,
            listing,
            picture,
            seams: Seams::of(&frame, &args.frame),
        })
    }

    /// Answers the query, and under `--repeat` times it.
    pub fn ask<T: PartialEq>(&mut self, query: impl Fn(&mut Scene, &Poses) -> wgccd::Result<T>) -> Result<T> {
        let (scene, query) = (&mut self.stage.scene, |scene: &mut Scene| query(scene, &self.poses));
        let found = query(scene).with_context(|| self.args.label())?;
        self.median_ms =
            self.args.repeat.map(|repeat| time_query(scene, repeat, &found, query)).transpose()?;
        Ok(found)
    }

    pub fn add(&mut self, cells: &[Cell], point: DVec3, normal: [f32; 3]) -> Result<()> {
        self.seams.take().inspect(Seams::suggest);
        if let Some(picture) = &mut self.picture {
            picture.marks.push(point);
        }
        self.listing.as_mut().map_or(Ok(()), |listing| listing.add(cells, point, normal))
    }

    pub fn finish(self, device: &Device, json: Option<Value>, lines: &[String]) -> Result<()> {
        self.listing.map(Listing::finish).transpose()?;
        self.args.outputs.save_picture(self.picture, self.inputs)?;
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
