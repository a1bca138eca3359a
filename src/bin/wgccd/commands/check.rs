//! `check`: the contacts of each step between frames.

use anyhow::Result;
use clap::Args;

use crate::engine::device::Device;
use crate::input::flags::Input;
use crate::jobs::steps::{self, CheckOptions};

/// Find the contacts in each step between consecutive frames
#[derive(Args)]
#[command(after_help = "Examples:
  wgccd check before.obj after.obj --contacts contacts.csv
  wgccd check frames/ --report report.html
  wgccd check run.pvd --frames 100..200 --query first --json
  wgccd check torn/ --velocity velocity --dt 0.001 --picture worst.png")]
pub struct CheckArgs {
    #[command(flatten)]
    pub input: Input,
    #[command(flatten)]
    pub options: CheckOptions,
}

/// Says whether any step has a contact.
pub fn run(device: &Device, args: &CheckArgs, json: bool) -> Result<bool> {
    steps::run(device, &args.input.clip(&args.options.ask)?, &args.options, json)
}
