//! `bench --techniques`: the same steps with one technique changed at a time.

use anyhow::{Context, Result};
use serde_json::{Value, json};
use wgccd::Error;
use wgccd::tuning::{Cones, Switch, Tuning, Volume};

use super::measure::{Reference, Sample, Trial, mean, median};
use crate::engine::device::Device;
use crate::engine::timing::percentile;
use crate::output::console::{say, warn};
use crate::output::words::{counted, grouped, table};

type Count = (&'static str, fn(&Sample) -> u64);
type Flag = (&'static str, fn(&mut Tuning) -> &mut bool);

const COUNTS: [Count; 5] = [
    ("node_tests", |sample| sample.work.node_tests),
    ("front_size", |sample| sample.work.front_size),
    ("element_pairs", |sample| sample.work.element_pairs),
    ("feature_pairs", |sample| sample.work.feature_pairs),
    ("iterations", |sample| sample.work.iterations),
];

const CULLING: [Flag; 6] = [
    ("representatives", |tuning| &mut tuning.representatives),
    ("separating-axes", |tuning| &mut tuning.separating_axes),
    ("edge-axes", |tuning| &mut tuning.edge_axes),
    ("pair-normals", |tuning| &mut tuning.pair_normals),
    ("circles", |tuning| &mut tuning.circles),
    ("segments", |tuning| &mut tuning.segments),
];
const RESTRUCTURE: Flag = ("restructure", |tuning| &mut tuning.restructure);

/// The base, whose time against itself shows the noise, then each setting that differs from it, named by its flag.
fn settings(base: Tuning) -> Vec<(String, Tuning)> {
    let mut settings = vec![("default".to_owned(), base)];
    let mut add = |name: String, change: &dyn Fn(&mut Tuning)| {
        let mut tuning = base;
        change(&mut tuning);
        if tuning != base {
            settings.push((name, tuning));
        }
    };
    let switches = [("off", Switch::Off), ("on", Switch::On)];
    for (word, cones) in [("off", Cones::Off), ("on", Cones::On), ("dual", Cones::Dual)] {
        add(format!("--cones {word}"), &|tuning| tuning.cones = cones);
    }
    for (word, front) in switches {
        add(format!("--front {word}"), &|tuning| tuning.front = front);
    }
    for ((word, front), cones) in switches.into_iter().zip([Cones::Off, Cones::On]) {
        add(format!("--cones {word} --front {word}"), &|tuning| {
            (tuning.cones, tuning.front) = (cones, front)
        });
    }
    add("--cones off --front on".to_owned(), &|tuning| {
        (tuning.cones, tuning.front) = (Cones::Off, Switch::On)
    });
    for (word, switch) in switches {
        add(format!("--orphan-sets {word}"), &|tuning| tuning.orphan_sets = switch);
        add(format!("--moving-volumes {word}"), &|tuning| tuning.moving_volumes = switch);
    }
    for (word, volume) in [("boxes", Volume::Boxes), ("dop16", Volume::Dop16)] {
        add(format!("--volume {word}"), &|tuning| tuning.volume = volume);
    }
    for (name, field) in CULLING.into_iter().chain([RESTRUCTURE]) {
        for (word, value) in [("off", false), ("on", true)] {
            add(format!("--{name} {word}"), &|tuning| *field(tuning) = value);
        }
    }
    add("no culling".to_owned(), &|tuning| {
        (tuning.cones, tuning.front, tuning.orphan_sets) = (Cones::Off, Switch::Off, Switch::Off);
        (tuning.moving_volumes, tuning.volume) = (Switch::Off, Volume::Boxes);
        CULLING.iter().for_each(|(_, field)| *field(tuning) = false);
    });
    settings
}

/// The samples of the default and of one setting.
fn measure(
    trial: Trial,
    name: &str,
    tuning: Tuning,
    repeat: usize,
    reference: &Reference,
) -> Result<[Vec<Sample>; 2]> {
    // A sequence may first need a kernel in any of its steps.
    if trial.clip.step_count() > 1 {
        Trial { tuning, ..trial }.time(name, 1, reference)?;
    }
    trial.time_in_turns([trial.tuning, tuning], name, repeat, reference)
}

/// The time of the whole clip, from the median of each step.
fn total_ms(samples: &[Sample], steps: usize) -> f64 {
    let of_step = |place| percentile(samples.iter().skip(place).step_by(steps).map(|sample| sample.ms), 0.5);
    (0..steps).map(of_step).sum()
}

pub fn run(device: &Device, trial: Trial, repeat: usize, json: bool) -> Result<()> {
    anyhow::ensure!(
        trial.tuning.cones != Cones::Dual,
        "--techniques compares with exact answers, which --cones dual does not give"
    );
    let reference = trial.verify()?;
    let heading =
        std::iter::once("setting").chain(COUNTS.map(|(name, _)| name)).chain(["median ms", "time", "answer"]);
    let mut rows: Vec<Vec<String>> = vec![heading.map(|name| name.replace('_', " ")).collect()];
    let mut entries = Vec::new();
    for (name, tuning) in settings(trial.tuning) {
        let [default, samples] = match measure(trial, &name, tuning, repeat, &reference) {
            Err(error)
                if !entries.is_empty() && matches!(error.downcast_ref(), Some(Error::Limit { .. })) =>
            {
                warn(format_args!("{name} is left out: {error:#}"));
                continue;
            }
            measured => measured.with_context(|| name.clone())?,
        };
        let same = samples.iter().zip(&default).all(|(sample, default)| sample.digest == default.digest);
        let ms = median(&samples, |sample| sample.ms);
        let ratio = total_ms(&samples, trial.clip.step_count()) / total_ms(&default, trial.clip.step_count());
        let counts = COUNTS.map(|(name, count)| (name, mean(&samples, count)));
        entries.push(json!({ "setting": name, "median_ms": ms, "relative_time": ratio, "same_answer": same, "work": Value::from_iter(counts) }));
        let verdict = if same { "same" } else { "differs" };
        let figures = [format!("{ms:.2}"), format!("{ratio:.2}x"), verdict.to_owned()];
        rows.push([name].into_iter().chain(counts.map(|(_, count)| grouped(count))).chain(figures).collect());
    }
    if json {
        return say(
            json!({ "adapter": device.adapter.json(), "name": trial.clip.name, "techniques": entries }),
        );
    }
    say(format_args!("adapter: {}", device.adapter))?;
    let (steps, elements) =
        (counted(trial.clip.step_count(), "step"), counted(reference.elements, "element"));
    say(format_args!("{}: {steps}, {elements}; counts are means a step\n\n{}", trial.clip.name, table(&rows)))
}
