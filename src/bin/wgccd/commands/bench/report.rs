//! A benchmark's figures, as tables and as JSON.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::measure::{Reference, Sample, mean, median};
use crate::engine::ask::Question;
use crate::engine::timing::percentile;
use crate::output::console::warn;
use crate::output::words::{counted, grouped, table};
use crate::output::work::counters;

/// Everything measured on one clip.
pub struct Run {
    pub name: String,
    pub reference: Reference,
    pub samples: Vec<Sample>,
    /// One more play, with timestamps. Empty if the adapter has none.
    pub staged: Vec<Sample>,
    pub baseline_ms: Option<f64>,
}

impl Run {
    /// The samples of each step in turn.
    pub fn steps(&self) -> impl Iterator<Item = Vec<&Sample>> {
        let count = self.reference.digests.len();
        (0..count).map(move |place| self.samples.iter().skip(place).step_by(count).collect())
    }

    pub fn ms(&self, share: f64) -> f64 {
        percentile(self.samples.iter().map(|sample| sample.ms), share)
    }

    fn stage_ms(&self, stage: &str) -> f64 {
        median(&self.staged, |sample| stage_ms(sample, stage))
    }

    fn contacts(&self) -> Option<u64> {
        self.samples
            .first()?
            .contacts
            .map(|_| mean(&self.samples, |sample| sample.contacts.unwrap_or(0) as u64))
    }

    fn is_approximate(&self) -> bool {
        self.samples.iter().any(|sample| sample.approximate)
    }

    /// The mean of a counter over the steps; of memory, the most.
    fn count(&self, name: &str) -> u64 {
        let count = |sample: &Sample| {
            counters(&sample.work).iter().find(|(key, _)| *key == name).map_or(0, |entry| entry.1)
        };
        if name.ends_with("_bytes") {
            self.samples.iter().map(count).max().unwrap_or(0)
        } else {
            mean(&self.samples, count)
        }
    }

    pub fn figures(&self) -> Value {
        let stages = stages(std::slice::from_ref(self));
        let mut figures = json!({
            "name": self.name,
            "vertices": self.reference.vertices,
            "elements": self.reference.elements,
            "median_ms": self.ms(0.5),
            "p95_ms": self.ms(0.95),
            "worst_ms": self.ms(1.0),
            "build_ms": self.reference.build_ms,
            "contacts": self.contacts(),
            "approximate": self.is_approximate(),
            "judged": self.reference.judged,
            "stage_ms": Value::from_iter(stages.iter().map(|&stage| (stage, self.stage_ms(stage)))),
            "work": Value::from_iter(counters(&Default::default()).map(|(name, _)| (name, self.count(name)))),
        });
        if let Some(baseline_ms) = self.baseline_ms {
            figures["baseline_ms"] = baseline_ms.into();
            figures["speedup"] = (baseline_ms / self.ms(0.5)).into();
        }
        figures
    }

    pub fn json(&self) -> Value {
        let entry = |sample: &Sample| json!({ "step": sample.step, "ms": sample.ms, "edit_ms": sample.edit_ms, "contacts": sample.contacts });
        let mut figures = self.figures();
        figures["samples"] = self.samples.iter().map(entry).collect();
        figures
    }
}

pub fn stage_ms(sample: &Sample, stage: &str) -> f64 {
    sample.work.stage_ms.iter().find(|(name, _)| *name == stage).map_or(0.0, |&(_, ms)| ms)
}

/// The stages that were timed, in the order in which they first ran.
pub fn stages(runs: &[Run]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for &(name, _) in runs.iter().flat_map(|run| &run.staged).flat_map(|sample| &sample.work.stage_ms) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

type Column<'a> = (&'a str, Box<dyn Fn(&Run) -> String + 'a>);

fn column<'a>(heading: &'a str, cell: impl Fn(&Run) -> String + 'a) -> Column<'a> {
    (heading, Box::new(cell))
}

fn section(title: &str, runs: &[Run], columns: &[Column]) -> String {
    let heading = std::iter::once("scene").chain(columns.iter().map(|column| column.0)).map(str::to_owned);
    let row = |run: &Run| {
        std::iter::once(run.name.clone()).chain(columns.iter().map(|column| column.1(run))).collect()
    };
    let rows: Vec<_> = std::iter::once(heading.collect()).chain(runs.iter().map(row)).collect();
    format!("\n{title}\n\n{}\n", table(&rows))
}

pub fn tables(runs: &[Run]) -> String {
    let ms = |ms: f64| format!("{ms:.2}");
    let mebibytes = |name| move |run: &Run| format!("{:.1}", run.count(name) as f64 / f64::from(1 << 20));
    let count = |name| move |run: &Run| grouped(run.count(name));
    let mut times = vec![
        column("elements", |run| grouped(run.reference.elements as u64)),
        column("timings", |run| grouped(run.samples.len() as u64)),
        column("median", |run| ms(run.ms(0.5))),
        column("95th", |run| ms(run.ms(0.95))),
        column("worst", |run| ms(run.ms(1.0))),
        column("set-up", |run| ms(run.reference.build_ms)),
    ];
    if runs.iter().any(|run| run.baseline_ms.is_some()) {
        times.push(column("baseline", |run| run.baseline_ms.map(ms).unwrap_or_default()));
        times.push(column("speed-up", |run| {
            run.baseline_ms.map(|old| format!("{:.2}x", old / run.ms(0.5))).unwrap_or_default()
        }));
    }
    let work = [
        column("contacts", |run| run.contacts().map(grouped).unwrap_or_default()),
        column("node tests", count("node_tests")),
        column("element pairs", count("element_pairs")),
        column("feature pairs", count("feature_pairs")),
        column("dispatches", count("dispatches")),
        column("GPU MiB", mebibytes("gpu_bytes")),
        column("host MiB", mebibytes("host_bytes")),
    ];
    let stages: Vec<_> =
        stages(runs).into_iter().map(|stage| column(stage, move |run| ms(run.stage_ms(stage)))).collect();

    let mut text = section("Milliseconds a step, by the wall clock", runs, &times);
    text += &section("Mean work a step, and the most memory", runs, &work);
    if stages.is_empty() {
        text += "\nThe adapter gave no timestamps, so there are no times by stage.\n";
    } else {
        text += &section("Median milliseconds on the device, by stage", runs, &stages);
    }
    let judged = counted(runs.iter().map(|run| run.reference.judged).sum(), "contact");
    text += &format!("\nchecked: {judged} against the exact oracle");
    text + if runs.iter().any(Run::is_approximate) {
        "\napproximate: dual cones were used, so contacts may be missing"
    } else {
        "; first times agree with contacts; every repeat gave the same answer"
    }
}

/// The JSON of an earlier benchmark.
pub struct Baseline(Vec<Value>);

impl Baseline {
    pub fn read(path: &Path, query: Question) -> Result<Self> {
        let read = || -> Result<Self> {
            let mut old: Value = serde_json::from_slice(&std::fs::read(path)?)?;
            let runs = old.get_mut("runs").and_then(Value::as_array_mut).map(std::mem::take);
            let runs = runs.context("it is not the output of `wgccd bench --json`")?;
            ensure!(old["query"] == query.name(), "it timed --query {}", old["query"]);
            Ok(Self(runs))
        };
        read().with_context(|| format!("the baseline {}", path.display()))
    }

    pub fn median_ms(&self, name: &str, elements: usize) -> Option<f64> {
        let run = self.0.iter().find(|run| run["name"] == name && run["elements"] == elements);
        let ms = run.and_then(|run| run["median_ms"].as_f64());
        if ms.is_none() {
            warn(format_args!("the baseline has no run of {name} with {}", counted(elements, "element")));
        }
        ms
    }
}
