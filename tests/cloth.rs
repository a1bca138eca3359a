//! Runs the cloth example, and has the oracle judge its frames.

#[path = "../examples/cloth/film.rs"]
mod film;
#[path = "../examples/cloth/model.rs"]
mod model;
#[path = "../examples/cloth/simulator.rs"]
mod simulator;

use std::sync::{LazyLock, Mutex};

use film::Frame;
use glam::Vec3;
use model::Model;
use simulator::{Collisions, Simulator, THICKNESS};
use wgccd::testkit::oracle::{self, Features, PairId};
use wgccd::{Element, Engine};

const SIDE: u32 = 28;
const STEPS: u32 = 200;
const SHEET: usize = (SIDE * SIDE) as usize;
const FULL: Collisions = Collisions { repulsion: true, safe_step: true };

/// One run at a time: on GL, wgpu panics if another thread keeps the context for long.
static ENGINE: LazyLock<Mutex<Engine>> = LazyLock::new(|| Mutex::new(Engine::new().unwrap()));
static MODEL: LazyLock<Model> = LazyLock::new(|| Model::new(SIDE));
static FEATURES: LazyLock<Features> =
    LazyLock::new(|| Features::new(&MODEL.triangles().map(Element::Triangle).collect::<Vec<_>>()));
static FRAMES: LazyLock<Vec<Frame>> = LazyLock::new(|| simulate(FULL, STEPS));

fn simulate(collisions: Collisions, steps: u32) -> Vec<Frame> {
    let engine = ENGINE.lock().unwrap();
    Simulator::new(&engine, &MODEL, collisions).unwrap().run(steps).unwrap()
}

fn first_crossed(frames: &[Frame]) -> Option<usize> {
    frames.iter().position(|frame| !oracle::crossings(&FEATURES, &oracle::widen(&frame.positions)).is_empty())
}

fn pairs_within(frame: &Frame, distance: f64) -> Vec<PairId> {
    let pose = oracle::widen(&frame.positions);
    oracle::Step::new(&FEATURES, &pose, &pose, distance).contacts().iter().map(|&(pair, _)| pair).collect()
}

#[test]
fn no_frame_is_crossed() {
    assert_eq!(FRAMES.len(), STEPS as usize);
    assert!(FRAMES.iter().any(|frame| frame.safe.time < 1.0), "the safe step had nothing to do");
    assert_eq!(first_crossed(&FRAMES), None);
}

#[test]
fn the_sheet_falls_and_hangs_from_the_ball() {
    let last = &FRAMES.last().unwrap().positions;
    let heights = || last[..SHEET].iter().map(|position| position[1]);
    let top_of_ball = last[SHEET][1];
    assert!(heights().sum::<f32>() / (SHEET as f32) < top_of_ball - 0.25 * SIDE as f32);
    assert!((top_of_ball..top_of_ball + 1.0).contains(&heights().fold(f32::MIN, f32::max)));
    for &[a, b] in FEATURES.edges.iter().filter(|edge| (edge[1] as usize) < SHEET) {
        let length = |pose: &[[f32; 3]]| Vec3::from(pose[a as usize]).distance(pose[b as usize].into());
        assert!(length(last) < 1.5 * length(&MODEL.positions), "edge {a} {b} is overstretched");
    }
}

#[test]
fn the_sheet_folds_on_itself() {
    let joins_distant_parts = |pair: &&PairId| {
        let [a, .., b] = pair.vertices.map(|vertex| Vec3::from(MODEL.positions[vertex as usize]));
        pair.vertices.iter().all(|&vertex| (vertex as usize) < SHEET) && a.distance(b) > 5.0
    };
    let count = |frame| pairs_within(frame, 1.1 * THICKNESS).iter().filter(joins_distant_parts).count();
    let counts: Vec<_> = FRAMES.iter().rev().step_by(20).take(5).map(count).collect();
    assert!(counts.iter().any(|&count| count >= 20), "{counts:?}");
}

#[test]
fn the_sheet_never_locks_up() {
    assert_eq!(pairs_within(FRAMES.last().unwrap(), THICKNESS / 100.0), []);
    let [.., before, after] = &FRAMES[..] else { panic!("too few frames") };
    let moving = (0..SHEET).filter(|&vertex| before.positions[vertex] != after.positions[vertex]).count();
    assert!(moving > SHEET * 9 / 10, "only {moving} vertices still move");
}

#[test]
fn a_second_run_gives_the_same_frames() {
    let again = simulate(FULL, STEPS * 2 / 3);
    assert!(again.last().unwrap().near.count > 0);
    assert!(again == FRAMES[..again.len()]);
}

#[test]
fn the_safe_step_alone_prevents_crossings() {
    let frames = simulate(Collisions { repulsion: false, safe_step: true }, STEPS * 2 / 3);
    assert!(frames.iter().any(|frame| frame.safe.time < 1.0));
    assert_eq!(first_crossed(&frames), None);
}

#[test]
fn without_collision_handling_frames_are_crossed() {
    assert!(first_crossed(&simulate(Collisions { repulsion: false, safe_step: false }, STEPS)).is_some());
}
