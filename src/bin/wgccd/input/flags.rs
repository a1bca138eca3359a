//! The flags that say where the steps come from.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use clap::builder::PossibleValuesParser;
use wgccd::io::{Options, Sequence};
use wgccd::testkit::scenes;

use super::clip::Clip;
use super::cut::Cut;
use super::files::Files;
use super::frame::Reading;
use super::surroundings::{Bodies, Surroundings};
use crate::engine::ask::Ask;
use crate::output::console::warn;
use crate::values::distance;

/// Where the steps come from.
#[derive(Args)]
pub struct Input {
    /// Mesh files, a folder of them, or a ParaView .pvd or .series
    #[arg(value_name = "FRAME")]
    pub files: Vec<PathBuf>,
    /// A generated scene, in place of files
    #[arg(long, value_name = "NAME", conflicts_with_all = ["files", "velocity", "obstacle", "motion", "displacement", "alive", "weld"], value_parser = PossibleValuesParser::new(scenes::NAMES))]
    pub scene: Option<String>,
    #[command(flatten)]
    pub cut: Cut,
    /// Start each step at the later frame's positions less --dt times this vertex field
    #[arg(long, value_name = "FIELD", requires = "dt")]
    pub velocity: Option<String>,
    /// The duration of a step, for --velocity
    #[arg(long, value_name = "S", requires = "velocity", allow_hyphen_values = true, value_parser = distance)]
    pub dt: Option<f64>,
    /// Take the positions of one mesh's frames from this .pc2, .mdd or .npy file
    #[arg(long, value_name = "FILE", conflicts_with_all = ["velocity", "displacement"])]
    pub motion: Option<PathBuf>,
    #[command(flatten)]
    pub bodies: Bodies,
    #[command(flatten)]
    pub reading: Reading,
}

impl Input {
    pub fn clip(&self, ask: &Ask) -> Result<Clip> {
        if let Some(scene) = &self.scene {
            return Clip::generated(scene, &self.cut);
        }
        ensure!(!self.files.is_empty(), "name two or more frames, a folder, a .pvd or a --scene");
        ensure!(self.cut.size.is_none(), "--size is for generated scenes, and files were given");
        let sequence = Sequence::open_with(
            &self.files,
            &self.motion.iter().fold(self.reading.options(), Options::motion),
        )?;
        sequence.warnings().iter().for_each(warn);
        ensure!(
            sequence.frame_count() > 1,
            "a step needs two frames, and there is only one; `intersect` and `near` check a single frame, and \
             --motion or --displacement can give one mesh its frames"
        );
        let steps = self.cut.steps(sequence.frame_count() - 1)?;
        let files = Files {
            sequence,
            velocity: self.velocity.clone().zip(self.dt),
            surroundings: Surroundings::new(&self.bodies, &self.reading, ask.settings.body())?,
        };
        Ok(Clip::of_files(files, steps, self.cut.substeps))
    }
}
