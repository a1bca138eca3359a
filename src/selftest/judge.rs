//! Holds a scene's answers against the promise.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Display;

use crate::testkit::oracle::{self, Answer, Fault, Features, PairId};
use crate::testkit::stage::{Cast, Stage};
use crate::tuning::{Cones, Switch, Tuning};
use crate::{Budget, Contact, Contacts, Engine, FirstTime, Position, Status, Step};

pub const SEPARATIONS: [f64; 2] = [0.0, 1.0 / 32.0];

pub type Verdict<T = ()> = Result<T, Box<dyn Error + Send + Sync>>;

pub fn about(subject: impl Display, fault: impl Display) -> Box<dyn Error + Send + Sync> {
    format!("{subject}: {fault}").into()
}

/// The poses in f32, if that holds them exactly.
pub fn singles(start: &[[f64; 3]], end: &[[f64; 3]]) -> Option<[Vec<[f32; 3]>; 2]> {
    let are_exact = start.iter().chain(end).flatten().all(|&value| f64::from(value as f32) == value);
    are_exact.then(|| [start, end].map(oracle::narrow))
}

/// Holds each query against the oracle, and returns the number of contacts.
pub async fn judge_scene(
    engine: &Engine,
    cast: &Cast,
    start: &[[f64; 3]],
    end: &[[f64; 3]],
    separation: f64,
) -> Verdict<usize> {
    match &singles(start, end) {
        Some([from, to]) => judge_queries(engine, cast, [from, to], [start, end], separation).await,
        None => judge_queries(engine, cast, [start, end], [start, end], separation).await,
    }
}

/// The engine gets `from` and `to`, and the oracle the same poses in f64.
async fn judge_queries<P: Position>(
    engine: &Engine,
    cast: &Cast,
    [from, to]: [&[P]; 2],
    [start, end]: [&[[f64; 3]]; 2],
    separation: f64,
) -> Verdict<usize> {
    let features = Features::new(&cast.elements.iter().map(|&(_, element)| element).collect::<Vec<_>>());
    let truth = oracle::Step::new(&features, start, end, separation);
    let step = Step::new(from, to).separation(separation);
    let mut stage = Stage::new(engine, Tuning::default(), Budget::default())?;
    stage.set(cast, from)?;
    let scene = &mut stage.scene;

    let contacts = scene.contacts_async(&step).await?;
    judge_list(&truth, &contacts)?;
    let first = scene.first_time_async(&step).await?;
    judge_first_time(&truth, &first).map_err(|fault| about("the first time", fault))?;

    let near = scene.near_async(from, SEPARATIONS[1]).await?;
    judge_list(&oracle::Step::new(&features, start, start, SEPARATIONS[1]), &near)
        .map_err(|fault| about("near", fault))?;
    let crossed = scene.intersections_async(to).await?.crossings;
    let crossed: BTreeSet<_> = crossed.iter().map(|crossing| (crossing.edge, crossing.face)).collect();
    for (edge, face) in oracle::crossings(&features, end) {
        if !crossed.contains(&(edge, face)) {
            return Err(format!("missed the crossing of edge {edge:?} and face {face:?}").into());
        }
    }

    let cramped = Tuning { capacity: Some(16), ..Tuning::default() };
    let eager = Tuning { cones: Cones::On, front: Switch::On, ..Tuning::default() };
    for (name, tuning) in [("with buffers that overflow", cramped), ("with cones and the front", eager)] {
        scene.set_tuning(tuning);
        // The second query starts from what the first has learned.
        for _ in 0..2 {
            let again = scene.contacts_async(&step).await?;
            // A list that has been judged already would only cost time.
            if again != contacts {
                judge_list(&truth, &again).map_err(|fault| about(name, fault))?;
            }
        }
    }
    Ok(contacts.pairs.len())
}

fn judge_list(truth: &oracle::Step, found: &Contacts) -> Verdict {
    let report =
        |pair: &Contact| (pair.kind.into(), pair.vertices, pair.time, pair.status == Status::Contact);
    Ok(truth.judge(found.pairs.iter().map(report))?)
}

/// It is no later than the first contact, and its own pair keeps the promise at that time.
fn judge_first_time(truth: &oracle::Step, found: &FirstTime) -> Verdict {
    let time = match (found.time, truth.first_contact()) {
        (None, None) => return Ok(()),
        (None, Some(first)) => return Err(Fault::Missed { first: first.lower }.into()),
        (Some(time), Some(first)) if first.is_before(time) => {
            return Err(Fault::Late { time, first: first.lower }.into());
        }
        (Some(time), _) => time,
    };
    let limit = found.limit.ok_or("it names no pair")?;
    let pair = truth.pair(PairId::new(limit.kind.into(), limit.vertices)).ok_or(Fault::NotAPair)?;
    Ok(pair.judge(Some(Answer { time, resolved: limit.status == Status::Contact }))?)
}
