//! `selftest`: the promise, checked on the user's adapter against the exact oracle.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::json;
use wgccd::testkit::oracle::{self, Features, Kind, cases};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::testkit::stage::{Cast, Stage};
use wgccd::tuning::{Cones, Switch, Tuning};
use wgccd::{BodyOptions, Budget, Contacts, Element, Engine, Status};

use crate::engine::device::Device;
use crate::engine::pairs::test_pairs;
use crate::output::console::{self, say};
use crate::output::words::counted;
use crate::poses::{Poses, with_poses};

/// For each kind of pair, separation and precision.
const RANDOM_PAIRS: usize = 150;
const SEPARATIONS: [f64; 2] = [0.0, 1.0 / 32.0];

/// A part's name, what it counts, and what runs it with a seed.
type Part = (&'static str, &'static str, fn(&Engine, u64) -> Result<usize>);

const PARTS: [Part; 4] = [
    ("hard cases", "pair", hard_pairs),
    ("random pairs", "pair", random_pairs),
    ("random scenes", "contact", random_scenes),
    ("generated scenes", "contact", generated_scenes),
];

/// Check the promise on this adapter against an exact oracle
#[derive(Args)]
#[command(after_help = "Example:
  wgccd selftest --adapter gl --seed 7")]
pub struct SelftestArgs {
    /// The seed of the random cases
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
}

pub fn run(device: &Device, &SelftestArgs { seed }: &SelftestArgs, json: bool) -> Result<()> {
    if !json {
        say(format_args!("adapter: {}", device.adapter))?;
    }
    let bar = console::progress("testing", PARTS.len());
    let (mut entries, mut failed) = (Vec::new(), Vec::new());
    for (name, noun, part) in PARTS {
        let verdict = part(&device.engine, seed).map_err(|error| format!("{error:#}"));
        entries
            .push(json!({ "name": name, "checked": verdict.as_ref().ok(), "fault": verdict.as_ref().err() }));
        failed.extend(verdict.is_err().then_some(name));
        match verdict {
            _ if json => {}
            Ok(count) => say(format_args!("ok      {name}: {}", counted(count, noun)))?,
            Err(fault) => say(format_args!("FAILED  {name}: {fault}"))?,
        }
        bar.inc(1);
    }
    drop(bar);
    if json {
        say(
            json!({ "adapter": device.adapter.json(), "seed": seed, "passed": failed.is_empty(), "parts": entries }),
        )?;
    } else if failed.is_empty() {
        say(format_args!("every answer agrees with the exact oracle (seed {seed})"))?;
    }
    ensure!(failed.is_empty(), "this adapter failed the {}", failed.join(" and the "));
    Ok(())
}

fn hard_pairs(engine: &Engine, _seed: u64) -> Result<usize> {
    judge_pairs(engine, &cases::multiplied().into_iter().map(|case| case.pair).collect::<Vec<_>>())
}

fn random_pairs(engine: &Engine, seed: u64) -> Result<usize> {
    let (mut random, mut pairs) = (Random::new(seed), Vec::new());
    for kind in Kind::ALL {
        for separation in SEPARATIONS {
            pairs.extend(cases::generated(kind, separation, RANDOM_PAIRS, random.bits()));
        }
    }
    let singles: Vec<_> = pairs.iter().copied().map(cases::rounded).collect();
    Ok(judge_pairs(engine, &pairs)? + judge_pairs(engine, &singles)?)
}

fn judge_pairs(engine: &Engine, pairs: &[oracle::Pair]) -> Result<usize> {
    for (pair, impact) in pairs.iter().zip(test_pairs(engine, pairs, Default::default())?) {
        let answer =
            impact.map(|hit| oracle::Answer { time: hit.time, resolved: hit.status == Status::Contact });
        pair.judge(answer).with_context(|| format!("{pair:?}"))?;
    }
    Ok(pairs.len())
}

/// Tangles of triangles, and of every kind of element, in f32 and in f64.
fn random_scenes(engine: &Engine, seed: u64) -> Result<usize> {
    let (mut random, mut total) = (Random::new(seed), 0);
    for round in 0..4 {
        let (is_mixed, is_double) = (round >= 2, round % 2 == 1);
        let count = if is_mixed { 24 } else { 65 };
        let (mut elements, mut start, mut end) = (Vec::new(), Vec::new(), Vec::new());
        for number in 0..count {
            let element = shape(if is_mixed { number } else { 0 }).map(|corner| start.len() as u32 + corner);
            let [centre, drift] = [2.0, 0.7].map(|reach| glam::DVec3::from(random.point(reach)));
            for _ in element.vertices() {
                let from = centre + glam::DVec3::from(random.point(0.5));
                let to = from + drift + glam::DVec3::from(random.point(0.2));
                let [from, to] =
                    [from, to].map(|point| if is_double { point } else { point.as_vec3().as_dvec3() });
                start.push(from.into());
                end.push(to.into());
            }
            elements.push(element);
        }
        let mut cast = Cast::default();
        cast.add_body(elements, BodyOptions::default());
        total += judge_scene(engine, &cast, &start, &end, SEPARATIONS[round % 2])
            .with_context(|| format!("scene {round}"))?;
    }
    Ok(total)
}

fn shape(number: usize) -> Element {
    match number % 8 {
        0 => Element::Triangle([0, 1, 2]),
        1 => Element::Point(0),
        2 => Element::Segment([0, 1]),
        3 => Element::Quad([0, 1, 2, 3]),
        4 => Element::Tetrahedron([0, 1, 2, 3]),
        5 => Element::Pyramid([0, 1, 2, 3, 4]),
        6 => Element::Prism([0, 1, 2, 3, 4, 5]),
        _ => Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7]),
    }
}

/// Connected meshes, on which cones and adjacency come into play.
fn generated_scenes(engine: &Engine, seed: u64) -> Result<usize> {
    let (mut random, mut total) = (Random::new(seed), 0);
    for (name, size) in [("cloth-ball", 800), ("rods", 400), ("tentacles", 160)] {
        let sequence =
            scenes::by_name(name, Some(size)).with_context(|| format!("there is no scene `{name}`"))?;
        let index = sequence.steps() / 4 + random.below(sequence.steps() / 2);
        let (cast, step) =
            (Cast::of_sequence(&sequence, index, BodyOptions::default()), sequence.step(index));
        let (start, end) = (oracle::widen(&step.start), oracle::widen(&step.end));
        total +=
            judge_scene(engine, &cast, &start, &end, 0.0).with_context(|| format!("{name}, step {index}"))?;
    }
    Ok(total)
}

/// Holds each query against the oracle, and returns the number of contacts.
fn judge_scene(
    engine: &Engine,
    cast: &Cast,
    start: &[[f64; 3]],
    end: &[[f64; 3]],
    separation: f64,
) -> Result<usize> {
    let features = Features::new(&cast.elements.iter().map(|&(_, element)| element).collect::<Vec<_>>());
    let judge = |truth: oracle::Step, found: &Contacts| {
        let reports = found.pairs.iter();
        truth.judge(
            reports.map(|pair| (pair.kind.into(), pair.vertices, pair.time, pair.status == Status::Contact)),
        )
    };
    let poses = Poses::new(start.to_vec(), end.to_vec());
    let step = poses.step().separation(separation);
    let mut stage = Stage::new(engine, Tuning::default(), Budget::default())?;
    with_poses!(&poses, |start, _| stage.set(cast, start))?;
    let scene = &mut stage.scene;

    let contacts = scene.contacts(&step)?;
    judge(oracle::Step::new(&features, start, end, separation), &contacts)?;
    ensure!(
        scene.first_time(&step)?.time == contacts.first_time(),
        "the first time is not that of the contacts"
    );

    let near = with_poses!(&poses, |start, _| scene.near(start, SEPARATIONS[1]))?;
    judge(oracle::Step::new(&features, start, start, SEPARATIONS[1]), &near).context("near")?;
    let crossed = with_poses!(&poses, |_, end| scene.intersections(end))?.crossings;
    let crossed: BTreeSet<_> = crossed.iter().map(|crossing| (crossing.edge, crossing.face)).collect();
    for (edge, face) in oracle::crossings(&features, end) {
        ensure!(crossed.contains(&(edge, face)), "missed the crossing of edge {edge:?} and face {face:?}");
    }

    let (mut cramped, mut eager) = (Tuning::default(), Tuning::default());
    cramped.capacity = Some(16);
    (eager.cones, eager.front) = (Cones::On, Switch::On);
    for (name, tuning) in [("buffers that overflow", cramped), ("cones and the front", eager)] {
        scene.set_tuning(tuning);
        // The second query starts from what the first has learned.
        for _ in 0..2 {
            ensure!(scene.contacts(&step)? == contacts, "the contacts differ with {name}");
        }
    }
    Ok(contacts.pairs.len())
}
