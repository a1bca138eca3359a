//! Holds each query against the oracle. Positions go in as f64, which is exact for those that are f32.

use std::collections::BTreeSet;

use wgccd::testkit::oracle::{self, Answer, Bracket, Fault, Features, Kind, PairId, Point, Tolerance};
use wgccd::tuning::{Cones, Tuning};
use wgccd::{Contacts, Element, Engine, Pair, Status, Step};

use crate::rewrite::Rule;
use crate::samples::Sample;

/// How many things the oracle found, or what the engine got wrong.
pub type Verdict = Result<usize, String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

/// The engine's answer for each pair.
pub fn answers(engine: &Engine, rule: Rule, pairs: &[oracle::Pair]) -> Vec<Option<Answer>> {
    let mut answers = vec![None; pairs.len()];
    for separation in pairs.iter().map(|pair| pair.separation.to_bits()).collect::<BTreeSet<_>>() {
        let (places, alike): (Vec<usize>, Vec<&oracle::Pair>) =
            pairs.iter().enumerate().filter(|(_, pair)| pair.separation.to_bits() == separation).unzip();
        let start: Vec<Point> = alike.iter().flat_map(|pair| pair.start).collect();
        let end: Vec<Point> = alike.iter().flat_map(|pair| pair.end).collect();
        let (start, end) = (rule.choose(&start), rule.choose(&end));
        let named =
            (0..).zip(&alike).map(|(i, pair)| Pair::new(pair.kind.into(), [0, 1, 2, 3].map(|k| 4 * i + k)));
        let step = Step::new(&start, &end).separation(f64::from_bits(separation));
        for (place, impact) in
            places.into_iter().zip(engine.test_pairs(&named.collect::<Vec<_>>(), &step).unwrap())
        {
            answers[place] = impact.map(|i| Answer { time: i.time, resolved: i.status == Status::Contact });
        }
    }
    answers
}

pub fn faults(pairs: &[oracle::Pair], answers: &[Option<Answer>]) -> Vec<(Fault, oracle::Pair)> {
    pairs.iter().zip(answers).filter_map(|(pair, &answer)| Some((pair.judge(answer).err()?, *pair))).collect()
}

fn step_of(sample: &Sample) -> Step<'_> {
    Step::new(&sample.start, &sample.end).separation(sample.separation)
}

fn judge(sample: &Sample, end: &[Point], found: &Contacts) -> Verdict {
    let features = Features::new(&sample.elements());
    let truth = oracle::Step::new(&features, &sample.start, end, sample.separation);
    let reports =
        found.pairs.iter().map(|c| (c.kind.into(), c.vertices, c.time, c.status == Status::Contact));
    truth.judge(reports).map_err(|failure| failure.to_string())?;
    Ok(truth.contacts().len())
}

pub fn contacts(engine: &Engine, sample: &Sample, tuning: Tuning) -> Verdict {
    let mut scene = sample.scene(engine);
    scene.set_tuning(tuning);
    judge(sample, &sample.end, &scene.contacts(&step_of(sample)).unwrap())
}

/// The contacts with normal cones on. Counts the patches that they cull.
pub fn cones(engine: &Engine, sample: &Sample) -> Verdict {
    let mut tuning = Tuning::default();
    tuning.cones = Cones::On;
    let mut scene = sample.scene(engine);
    scene.set_tuning(tuning);
    judge(sample, &sample.end, &scene.contacts(&step_of(sample)).unwrap())?;
    Ok(scene.work().patches_culled as usize)
}

pub fn near(engine: &Engine, sample: &Sample) -> Verdict {
    judge(sample, &sample.start, &sample.scene(engine).near(&sample.start, sample.separation).unwrap())
}

/// The whole pipeline reports every contact that the elementary test finds among all pairs, near
/// misses included.
pub fn culling(engine: &Engine, sample: &Sample, tuning: Tuning) -> Verdict {
    let mut scene = sample.scene(engine);
    scene.set_tuning(tuning);
    let found = scene.contacts(&step_of(sample)).unwrap().pairs;
    let found: BTreeSet<_> = found.iter().map(|c| PairId::new(c.kind.into(), c.vertices)).collect();
    let all = Features::new(&sample.elements()).pairs();
    let pairs: Vec<Pair> = all.iter().map(|id| Pair::new(id.kind.into(), id.vertices)).collect();
    for (id, impact) in all.iter().zip(engine.test_pairs(&pairs, &step_of(sample)).unwrap()) {
        let reported = impact.is_some_and(|impact| impact.status == Status::Contact);
        require(!reported || found.contains(id), || format!("culled: {id:?}, {impact:?}"))?;
    }
    Ok(found.len())
}

pub fn first_time(engine: &Engine, sample: &Sample) -> Verdict {
    let mut scene = sample.scene(engine);
    let least = scene.contacts(&step_of(sample)).unwrap().first_time();
    let first = scene.first_time(&step_of(sample)).unwrap().time;
    require(first == least, || format!("a first time of {first:?}, and a contact at {least:?}"))?;
    Ok(usize::from(first > Some(0.0)))
}

/// No pair that starts apart touches on the way to the rounded stops. Counts the vertices that move.
pub fn safe_step(engine: &Engine, sample: &Sample) -> Verdict {
    let safe = sample.scene(engine).safe_step(&step_of(sample)).unwrap();
    let features = Features::new(&sample.elements());
    for fractions in [&vec![safe.fraction; sample.start.len()], &safe.vertex_fractions] {
        let stop = |vertex: usize| {
            let [start, end] =
                [&sample.start, &sample.end].map(|pose| glam::DVec3::from(pose[vertex]).as_vec3());
            (start + fractions[vertex] * (end - start)).as_dvec3().to_array()
        };
        let stops: Vec<Point> = (0..fractions.len()).map(stop).collect();
        let truth = oracle::Step::new(&features, &sample.start, &stops, sample.separation);
        let new = truth.contacts().iter().find(|(_, time)| *time != Bracket::exactly(0.0));
        require(new.is_none(), || format!("touches within a safe step: {new:?}"))?;
    }
    Ok(features.vertices.iter().filter(|&&vertex| safe.vertex_fractions[vertex as usize] > 0.0).count())
}

pub fn crossings(engine: &Engine, sample: &Sample) -> Verdict {
    let found = sample.scene(engine).intersections(&sample.start).unwrap().crossings;
    let truth = oracle::crossings(&Features::new(&sample.elements()), &sample.start);
    for &(edge, face) in &truth {
        let listed = found.iter().any(|crossing| (crossing.edge, crossing.face) == (edge, face));
        require(listed, || format!("missed: edge {edge:?} through face {face:?}"))?;
    }
    for crossing in found.iter().filter(|crossing| crossing.status == Status::Contact) {
        let at = |vertex: u32| sample.start[vertex as usize];
        let ([p, q], [a, b, c]) = (crossing.edge.map(at), crossing.face.map(at));
        let path = oracle::Pair::new(Kind::VertexFace, [p, a, b, c], [q, a, b, c], 0.0);
        let close = path.distance_at(crossing.along.into()) <= Tolerance::default().allowed_distance(&path);
        require(close, || format!("too far: {crossing:?}"))?;
    }
    Ok(truth.len())
}

/// Each vertex with each solid of another body that holds it: by the engine, and by the oracle.
pub fn enclosures(engine: &Engine, sample: &Sample) -> [BTreeSet<(u32, u32)>; 2] {
    let found = sample.scene(engine).intersections(&sample.start).unwrap().enclosed;
    let mut truth = BTreeSet::new();
    let elements = || (0..).zip(&sample.bodies).flat_map(|(body, all)| all.iter().map(move |e| (body, e)));
    for (index, (host, solid)) in (0..).zip(elements()) {
        let guests =
            elements().filter(|&(body, _): &(u32, &Element)| body != host).flat_map(|(_, e)| e.vertices());
        let inside =
            guests.filter(|&&v| oracle::solid_contains(solid, &sample.start, sample.start[v as usize]));
        truth.extend(inside.map(|&vertex| (vertex, index)));
    }
    [found.iter().map(|enclosed| (enclosed.vertex, enclosed.element.index())).collect(), truth]
}

pub fn enclosed(engine: &Engine, sample: &Sample) -> Verdict {
    let [found, truth] = enclosures(engine, sample);
    require(truth.is_subset(&found), || format!("missed: enclosed {:?}", &truth - &found))?;
    Ok(truth.len())
}

pub fn inversions(engine: &Engine, sample: &Sample) -> Verdict {
    let found = sample.scene(engine).inversions(&step_of(sample)).unwrap();
    let mut count = 0;
    for (index, element) in (0..).zip(sample.elements()) {
        let Some(first) = oracle::first_inversion(&element, &sample.start, &sample.end) else { continue };
        let time = found.iter().find(|inversion| inversion.element.index() == index).map(|found| found.time);
        let in_time = time.is_some_and(|time| !first.is_before(time));
        require(in_time, || format!("late: {element:?} inverts at {}, and not {time:?}", first.lower))?;
        count += 1;
    }
    Ok(count)
}
