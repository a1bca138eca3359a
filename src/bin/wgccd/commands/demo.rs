//! `demo`: the contacts of each step of a generated scene.

use anyhow::Result;
use clap::Args;
use clap::builder::PossibleValuesParser;
use wgccd::testkit::scenes;

use crate::engine::device::Device;
use crate::input::clip::Clip;
use crate::input::cut::Cut;
use crate::jobs::steps::{self, CheckOptions};

/// Check a generated cloth that falls over a ball
#[derive(Args)]
#[command(after_help = "Examples:
  wgccd demo --picture demo.png
  wgccd demo --scene tentacles --size 5000")]
pub struct DemoArgs {
    /// The generated scene
    #[arg(long, value_name = "NAME", default_value = "cloth-ball", value_parser = PossibleValuesParser::new(scenes::NAMES))]
    pub scene: String,
    #[command(flatten)]
    pub cut: Cut,
    #[command(flatten)]
    pub options: CheckOptions,
}

/// Says whether any step has a contact.
pub fn run(device: &Device, args: &DemoArgs, json: bool) -> Result<bool> {
    steps::run(device, &Clip::generated(&args.scene, &args.cut)?, &args.options, json)
}
