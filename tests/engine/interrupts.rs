//! A query that is told to stop gives no answer, and leaves its scene usable.

use std::fmt::Debug;

use wgccd::testkit::random::Random;
use wgccd::{Element, Error, Pair, PairKind, Result, Scene, Step, interruptible};

use crate::shapes::crumpling;
use crate::{engine, tuned};

/// Says yes once, at this look.
fn at_look(look: usize) -> impl FnMut() -> bool {
    let mut looks = 0..;
    move || looks.next() == Some(look)
}

/// Stops `ask` at each look in turn, and returns how many it has.
fn stop_everywhere<T: PartialEq + Debug>(mut ask: impl FnMut() -> Result<T>) -> usize {
    let expected = ask().unwrap();
    let is_past_the_last = |&look: &usize| {
        let answer = interruptible(at_look(look), &mut ask);
        assert!(answer == Err(Error::Interrupted) || answer.as_ref() == Ok(&expected), "{look}");
        assert_eq!(ask().as_ref(), Ok(&expected), "after {look}");
        answer.is_ok()
    };
    (0..).find(is_past_the_last).unwrap()
}

#[test]
fn a_query_stops_between_submissions_and_between_batches() {
    let world = crumpling(4, &mut Random::new(1)).single();
    let (mut scene, motion) = (world.scene(), world.motion());
    let whole = stop_everywhere(|| scene.contacts(&motion.step(0.0)));
    assert!(whole > 0);
    scene.limit_submissions(2000);
    assert!(stop_everywhere(|| scene.contacts(&motion.step(0.0))) > whole);
    let mut scene = world.scene();
    scene.set_tuning(tuned(|tuning| tuning.capacity = Some(48)));
    assert!(stop_everywhere(|| scene.contacts(&motion.step(0.0))) > whole);
}

#[test]
fn the_host_stops_while_it_settles_pairs() {
    // Particles that all meet at the origin, halfway.
    let start: Vec<[f64; 3]> = (1..=24).map(|i| [f64::from(i), f64::from(i * i), 1.0]).collect();
    let end: Vec<[f64; 3]> = start.iter().map(|point| point.map(|x| -x)).collect();
    let mut scene = Scene::new(engine(), &start).unwrap();
    scene.add_body((0..24).map(Element::Point), Default::default()).unwrap();
    let step = Step::new(&start, &end).precise(true);
    let pairs = [Pair::new(PairKind::VertexVertex, [0, 1, 1, 1]); 276];
    assert!(stop_everywhere(|| scene.contacts(&step)) > 4);
    assert!(stop_everywhere(|| scene.near_precise(&start, 1e3)) > 4);
    assert!(stop_everywhere(|| engine().test_pairs(&pairs, &step)) > 4);
    assert!(stop_everywhere(|| scene.first_time(&step)) > 0);
    assert!(stop_everywhere(|| scene.safe_step(&step)) > 0);
}

#[test]
fn a_stop_lasts_to_the_end_of_its_own_scope() {
    let pose = [[0f32; 3]];
    let mut scene = Scene::new(engine(), &pose).unwrap();
    scene.add_body([Element::Point(0)], Default::default()).unwrap();
    interruptible(at_look(0), || {
        assert_eq!(scene.warm_up(), Err(Error::Interrupted));
        assert!(interruptible(|| false, || scene.near(&pose, 1.0)).is_ok());
        assert_eq!(scene.near(&pose, 1.0), Err(Error::Interrupted));
    });
    assert!(scene.near(&pose, 1.0).is_ok());
}
