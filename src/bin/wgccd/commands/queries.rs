//! `queries`: the elementary test on a file of the public CCD benchmark.

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::{Args, ValueEnum};
use serde_json::json;
use wgccd::testkit::oracle;
use wgccd::testkit::queries::read_queries;
use wgccd::{Error, Impact, MAX_COORDINATE, Status};

use crate::engine::device::Device;
use crate::engine::pairs::test_pairs;
use crate::engine::precision::Precision;
use crate::output::console::{self, say};
use crate::values::distance;

/// Answer a file of the public CCD benchmark, as CSV
#[derive(Args)]
#[command(after_help = "Example:
  wgccd queries vertex-face/data_0_0.csv --kind vf --precise")]
pub struct QueriesArgs {
    /// Eight rows of rational coordinates to a query
    pub file: PathBuf,
    /// What the four vertices of a query are
    #[arg(long)]
    pub kind: QueryKind,
    /// The distance at which a pair is in contact
    #[arg(long, value_name = "H", default_value_t = 0.0, allow_hyphen_values = true, value_parser = distance)]
    pub separation: f64,
    #[command(flatten)]
    pub precision: Precision,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum QueryKind {
    /// A vertex, then a face
    Vf,
    /// An edge, then an edge
    Ee,
}

pub fn run(device: &Device, args: &QueriesArgs, json: bool) -> Result<()> {
    let kind = match args.kind {
        QueryKind::Vf => oracle::Kind::VertexFace,
        QueryKind::Ee => oracle::Kind::EdgeEdge,
    };
    let (queries, mut pairs) = (read_queries(&args.file)?, Vec::new());
    for (index, query) in queries.iter().enumerate() {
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
    let mut answers = test_pairs(&device.engine, &pairs, args.precision)
        .with_context(|| args.file.display().to_string())?;
    // The engine has answered for the nearest floats, with a separation that allows for the difference.
    for (answer, query) in answers.iter_mut().zip(&queries) {
        if args.precision.exact && query.rounding_error > 0.0 && answer.is_some() {
            *answer = query.exact_answer(kind.into(), args.separation);
        }
    }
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
