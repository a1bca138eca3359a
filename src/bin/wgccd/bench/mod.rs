//! `bench`: what a simulator pays for a step.

mod chart;
mod measure;
mod report;
mod techniques;

use anyhow::{Result, ensure};
use measure::Trial;
pub use measure::time_query;
use report::{Baseline, Run};
use serde_json::json;
use wgccd::io::{check_output, write_file};
use wgccd::testkit::scenes;
use wgccd::wgpu::Features;

use crate::adapter::Device;
use crate::args::BenchArgs;
use crate::clip::Clip;
use crate::console::say;

/// How many steps of a generated scene are timed, unless `--frames` says which.
const SCENE_STEPS: usize = 12;
const LONE_STEP_REPEATS: usize = 9;
const STAGE_REPEATS: usize = 3;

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
        input.velocity.is_none() && input.bodies.obstacle.is_empty(),
        "--velocity and --obstacle need frames"
    );
    scenes::NAMES.iter().map(|name| Clip::generated(name, &input.cut)).collect()
}
