//! `bench`: what a simulator pays for a step.

mod chart;
mod iteration;
mod judge;
mod measure;
mod reply;
mod report;
mod techniques;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use measure::Trial;
use report::{Baseline, Run};
use serde_json::json;
use wgccd::testkit::scenes;
use wgccd::wgpu::Features;

use crate::engine::ask::Ask;
use crate::engine::device::Device;
use crate::input::clip::Clip;
use crate::input::flags::Input;
use crate::output::console::say;
use crate::output::file::{check_output, write_file};
use crate::values::{file_of, positive};

/// How many steps of a generated scene are timed, unless `--frames` says which.
const SCENE_STEPS: usize = 12;
const LONE_STEP_REPEATS: usize = 9;
const STAGE_REPEATS: usize = 3;

/// Time frames, a generated scene, or with neither the whole generated suite
#[derive(Args)]
#[command(after_help = "Examples:
  wgccd bench --json --chart stages.svg > before.json
  wgccd bench --scene rods --size 20000 --baseline before.json
  wgccd bench --scene solver --frames 0..48
  wgccd bench t0.ply t1.ply --repeat 9
  wgccd bench --scene flag --techniques")]
pub struct BenchArgs {
    #[command(flatten)]
    pub input: Input,
    /// How often to time a lone step (default 9), or to play a sequence (default 1)
    #[arg(long, value_name = "N", value_parser = positive)]
    pub repeat: Option<usize>,
    /// Compare with the --json output of an earlier run
    #[arg(long, value_name = "FILE.json")]
    pub baseline: Option<PathBuf>,
    /// Draw the time of each step, by stage
    #[arg(long, value_name = "FILE.svg", value_parser = file_of("svg"))]
    pub chart: Option<PathBuf>,
    /// Measure what each technique saves, as one Markdown table
    #[arg(long, conflicts_with_all = ["baseline", "chart"])]
    pub techniques: bool,
    #[command(flatten)]
    pub ask: Ask,
}

pub fn run(device: &Device, args: &BenchArgs, json: bool) -> Result<()> {
    let mut clips = clips(args)?;
    if args.input.cut.frames.is_none() {
        clips.iter_mut().for_each(|clip| clip.narrow(SCENE_STEPS));
    }
    let trial =
        |clip| Trial { engine: &device.engine, clip, ask: &args.ask, tuning: args.ask.settings.tuning() };
    let repeat =
        |clip: &Clip| args.repeat.unwrap_or(if clip.step_count() == 1 { LONE_STEP_REPEATS } else { 1 });
    if args.techniques {
        ensure!(clips.len() == 1, "--techniques needs frames or a --scene");
        return techniques::run(device, trial(&clips[0]), repeat(&clips[0]), json);
    }
    let baseline = args.baseline.as_deref().map(|path| Baseline::read(path, args.ask.query)).transpose()?;
    let inputs: Vec<_> = clips.iter().flat_map(|clip| &clip.inputs).chain(&args.baseline).cloned().collect();
    args.chart.as_ref().map(|path| check_output(path, &inputs)).transpose()?;

    let mut runs = Vec::new();
    for clip in &clips {
        let mut trial = trial(clip);
        let reference = trial.verify()?;
        let samples = trial.time("timing", repeat(clip), &reference)?;
        // Timestamps split a step into more passes, so they get a play of their own.
        trial.tuning.timestamps = true;
        let has_timestamps = device.engine.device().features().contains(Features::TIMESTAMP_QUERY);
        let stage_repeat = if clip.step_count() == 1 { repeat(clip).min(STAGE_REPEATS) } else { 1 };
        let staged =
            if has_timestamps { trial.time("stages", stage_repeat, &reference)? } else { Vec::new() };
        let baseline_ms =
            baseline.as_ref().and_then(|baseline| baseline.median_ms(&clip.name, reference.elements));
        runs.push(Run { name: clip.name.clone(), reference, samples, staged, baseline_ms });
    }
    if let Some(path) = &args.chart {
        write_file(path, &inputs, |out| chart::write(out, &device.adapter.to_string(), &runs))?;
    }
    if !json {
        say(format_args!("adapter: {}", device.adapter))?;
        return say(report::tables(&runs));
    }
    // The figures of a lone run are at the top as well.
    let mut result = if let [run] = &runs[..] { run.figures() } else { json!({}) };
    result["adapter"] = device.adapter.json();
    result["query"] = args.ask.query.name().into();
    result["runs"] = runs.iter().map(Run::json).collect();
    say(result)
}

fn clips(BenchArgs { input, ask, .. }: &BenchArgs) -> Result<Vec<Clip>> {
    if input.scene.is_some() || !input.files.is_empty() {
        return Ok(vec![input.clip(ask)?]);
    }
    ensure!(
        input.velocity.is_none()
            && input.bodies.obstacle.is_empty()
            && input.motion.is_none()
            && input.reading.is_default(),
        "--velocity, --obstacle, --motion, --displacement, --alive and --weld need frames"
    );
    let mut suite: Vec<_> =
        scenes::NAMES.iter().map(|name| Clip::generated(name, &input.cut)).collect::<Result<_>>()?;
    suite.retain(|clip| !clip.has_turns() || input.cut.substeps == 1 && !ask.precision.exact);
    Ok(suite)
}
