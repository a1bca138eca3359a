//! What a scene saves when little has moved, and what motion costs that brings nothing nearer.

use criterion::Criterion;
use wgccd::testkit::scenes;
use wgccd::tuning::{Switch, Tuning};
use wgccd::{BodyOptions, Element, Engine, Scene, Step};

use crate::{group, measure, timed};

type Point = [f64; 3];

/// Square sheets of unit cells, a tenth apart and each a little aside.
fn layers(count: u32, side: u32) -> (Vec<Point>, Vec<Element>) {
    let (mut points, mut triangles) = (Vec::new(), Vec::new());
    for (layer, y, x) in
        (0..count).flat_map(|l| (0..=side).flat_map(move |y| (0..=side).map(move |x| (l, y, x))))
    {
        let (v, above, shift) = (points.len() as u32, side + 1, f64::from(layer));
        points.push([f64::from(x) + 0.3 * shift, f64::from(y) + 0.2 * shift, 0.1 * shift]);
        if x < side && y < side {
            triangles
                .extend([[v, v + 1, v + above + 1], [v, v + above + 1, v + above]].map(Element::Triangle));
        }
    }
    (points, triangles)
}

fn scene_of(engine: &Engine, points: &[Point], elements: Vec<Element>) -> Scene {
    let mut scene = Scene::new(engine, points).unwrap();
    scene.add_body(elements, BodyOptions::default()).unwrap();
    scene
}

pub fn bench(criterion: &mut Criterion, engine: &Engine) {
    carried(criterion, engine);
    slow(criterion, engine);
    patch(criterion, engine);
}

fn carried(criterion: &mut Criterion, engine: &Engine) {
    let mut group = group(criterion, "safe-step");
    for (name, slide, has_particle) in [("rest", 0.0, false), ("carried", 35.0, false), ("far", 0.0, true)] {
        for (precision, is_precise) in [("f32", false), ("precise", true)] {
            let (mut start, mut elements) = layers(1, 70);
            let mut end: Vec<Point> = start.iter().map(|&[x, y, z]| [x + slide, y, z]).collect();
            if has_particle {
                elements.push(Element::Point(start.len() as u32));
                start.push([1e6; 3]);
                end.push([1e6 + 1.0; 3]);
            }
            let mut scene = scene_of(engine, &start, elements);
            measure(&mut group, &format!("{name}-{precision}"), || {
                scene.forget();
                let (safe, time) = timed(|| scene.safe_step(&Step::new(&start, &end).precise(is_precise)));
                assert_eq!(safe.fraction, 1.0);
                time
            });
        }
    }
}

/// One step of the cloth on the ball, in 64 parts.
fn slow(criterion: &mut Criterion, engine: &Engine) {
    let (mut group, sequence) = (group(criterion, "slow"), scenes::by_name("cloth-ball", None).unwrap());
    let steps: Vec<_> = sequence.step(sequence.steps() / 2).substeps(64).collect();
    let mut expected = None;
    for (name, front) in [("off", Switch::Off), ("on", Switch::On), ("auto", Switch::Auto)] {
        let mut scene = Scene::new(engine, &steps[0].start).unwrap();
        scene.add_body(sequence.elements(), BodyOptions::default()).unwrap();
        let mut tuning = Tuning::default();
        tuning.front = front;
        scene.set_tuning(tuning);
        measure(&mut group, name, || {
            scene.forget();
            let count =
                |step: &scenes::Step| Ok(scene.contacts(&Step::new(&step.start, &step.end))?.pairs.len());
            let (counts, time) = timed(|| steps.iter().map(count).collect::<wgccd::Result<Vec<_>>>());
            assert_eq!(&counts, expected.get_or_insert(counts.clone()));
            time
        });
    }
}

/// A million triangles, of which a hundredth slide to and fro.
fn patch(criterion: &mut Criterion, engine: &Engine) {
    let mut group = group(criterion, "patch");
    let made = std::cell::LazyCell::new(|| layers(4, 354));
    let (mut scene, mut turn) = (None, 0.0f64);
    for (name, forgets) in [("first", true), ("later", false)] {
        measure(&mut group, name, || {
            let (rest, elements) = &*made;
            let scene = scene.get_or_insert_with(|| scene_of(engine, rest, elements.clone()));
            turn += 1.0;
            let slide = |&[x, y, z]: &Point| [x + if x.max(y) < 35.0 { 0.3 * turn.sin() } else { 0.0 }, y, z];
            let pose: Vec<[f32; 3]> =
                rest.iter().map(|point| slide(point).map(|value| value as f32)).collect();
            if forgets {
                scene.forget();
            }
            let (near, time) = timed(|| scene.near(&pose, 0.05));
            assert_eq!(near.pairs, []);
            time
        });
    }
}
