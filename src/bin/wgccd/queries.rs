//! `queries`: the elementary test on a file of the public CCD benchmark.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde_json::json;
use wgccd::io::read_queries;
use wgccd::testkit::oracle;
use wgccd::{Engine, Error, Impact, MAX_COORDINATE, Pair, Status};

use crate::adapter::Device;
use crate::args::{QueriesArgs, QueryKind};
use crate::console::{self, say};
use crate::motion::Poses;

pub fn run(device: &Device, args: &QueriesArgs, json: bool) -> Result<()> {
    let kind = match args.kind {
        QueryKind::Vf => oracle::Kind::VertexFace,
        QueryKind::Ee => oracle::Kind::EdgeEdge,
    };
    let mut pairs = Vec::new();
    for (index, query) in read_queries(&args.file)?.iter().enumerate() {
        let mut points = query.start.iter().chain(&query.end);
        if let Some(row) = points.position(|point| point.iter().any(|x| x.abs() > MAX_COORDINATE)) {
            let error = Error::BadCoordinate { vertex: row as u32 % 4 };
            return Err(error).context(format!("{}, query {index}", args.file.display()));
        }
        pairs.push(oracle::Pair::new(
            kind,
            query.start,
            query.end,
            widened(args.separation, query.rounding_error),
        ));
    }
    let answers =
        test(&device.engine, &pairs, args.precise).with_context(|| args.file.display().to_string())?;
    if json {
        let entry = |answer: &Option<Impact>| {
            let unresolved = answer.is_some_and(|hit| hit.status != Status::Contact);
            json!({ "hit": answer.is_some(), "time": answer.map(|hit| hit.time), "unresolved": unresolved })
        };
        return say(
            json!({ "adapter": device.adapter.json(), "queries": answers.iter().map(entry).collect::<Vec<_>>() }),
        );
    }
    console::print(|out| {
        writeln!(out, "index,hit,time")?;
        answers.iter().enumerate().try_for_each(|(index, answer)| match answer {
            Some(hit) => writeln!(out, "{index},1,{:?}", hit.time),
            None => writeln!(out, "{index},0,"),
        })
    })
}

/// Rounding each coordinate by `error` changes a distance by at most 2√3 times that. The bound is
/// raised to a power of two, so that a file has few different separations.
fn widened(separation: f64, error: f64) -> f64 {
    if error == 0.0 { separation } else { (separation + (3.5 * error).log2().ceil().exp2()).next_up() }
}

/// The engine's answer for each pair, from one batch for each separation.
pub fn test(engine: &Engine, pairs: &[oracle::Pair], precise: bool) -> wgccd::Result<Vec<Option<Impact>>> {
    let mut batches = BTreeMap::<u64, Vec<usize>>::new();
    for (place, pair) in pairs.iter().enumerate() {
        batches.entry(pair.separation.to_bits()).or_default().push(place);
    }
    let mut answers = vec![None; pairs.len()];
    for (separation, places) in batches {
        let batch = || places.iter().map(|&place| &pairs[place]);
        let poses = Poses::new(
            batch().flat_map(|pair| pair.start).collect(),
            batch().flat_map(|pair| pair.end).collect(),
        );
        let numbered = |(pair, first): (&oracle::Pair, u32)| {
            Pair::new(pair.kind.into(), [0, 1, 2, 3].map(|k| first + k))
        };
        let numbered: Vec<_> = batch().zip((0..).step_by(4)).map(numbered).collect();
        let step = poses.step().separation(f64::from_bits(separation)).precise(precise);
        for (&place, answer) in places.iter().zip(engine.test_pairs(&numbered, &step)?) {
            answers[place] = answer;
        }
    }
    Ok(answers)
}
