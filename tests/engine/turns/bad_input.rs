//! Turns that cannot be followed.

use std::f64::consts::TAU;

use glam::DVec3;
use wgccd::{BodyOptions, Budget, Element, Error, Pair, PairKind, Step, Turn};

use super::sampling::body;
use super::{about_origin, blade, wheel};
use crate::engine;
use crate::world::World;

#[test]
fn each_query_names_the_turn_at_fault_and_leaves_the_scene_usable() {
    let world = blade();
    let mut scene = world.scene();
    let gone = scene.add_body([], BodyOptions::default()).unwrap();
    scene.edit(|edit| edit.remove_body(gone)).unwrap();
    let (good, whole) = (about_origin(1, DVec3::Y), [0.0, 0.0, TAU]);
    let step = Step::new(&world.start, &world.end);
    for (turn, cause) in [
        (Turn::new(gone, [0.0; 3], whole), "removed"),
        (Turn::new(body(9), [0.0; 3], [0.0; 3]), "removed"),
        (good, "an earlier turn"),
        (Turn::new(body(0), [0.0, f64::NAN, 0.0], whole), "centre"),
        (Turn::new(body(0), [0.0; 3], [f64::NAN; 3]), "rotation that is NaN"),
        (Turn::new(body(0), [0.0; 3], [0.0, 0.0, 257.0 * TAU]), "256 revolutions"),
        (Turn::new(body(0), [0.0; 3], [1e300; 3]), "256 revolutions"),
        (Turn::new(body(0), [9e14, 0.0, 0.0], whole), "beyond 1e15"),
        (Turn::new(body(0), [0.0; 3], [0.0, 0.0, 1.0]), "end positions"),
    ] {
        let turns = [good, turn];
        let step = step.turns(&turns);
        let errors = [
            scene.contacts(&step).err(),
            scene.first_time(&step).err(),
            scene.safe_step(&step).err(),
            scene.inversions(&step).err(),
            scene.pose_at::<[f64; 3]>(&step, 0.5).err(),
        ];
        for text in errors.map(|error| error.expect(cause).to_string()) {
            assert!(text.starts_with("turn 1 ") && text.contains(cause), "{text}");
        }
    }
    let turns = [Turn::new(body(0), [0.0; 3], whole)];
    let step = step.turns(&turns);
    assert!(scene.contacts(&step.exact(true)).unwrap_err().to_string().contains("exact"));
    assert!(matches!(scene.pose_at::<[f64; 3]>(&step, 1.5), Err(Error::BadTime(1.5))));
    let pairs = [Pair::new(PairKind::VertexFace, [3, 0, 1, 2])];
    assert!(matches!(engine().test_pairs(&pairs, &step), Err(Error::BadTurn { .. })));
    // So no vertex can be asked to follow two turns.
    assert_eq!(
        scene.add_body([Element::Point(2)], BodyOptions::default()),
        Err(Error::SharedVertex { vertex: 2 })
    );
    assert_eq!(scene.contacts(&step).unwrap().pairs.len(), 1);
}

#[test]
fn contacts_of_all_windows_count_against_the_budget_and_can_be_interrupted() {
    let ring = World::new(wheel(60).start, (0..60).map(Element::Point).collect());
    let world = blade().and(ring);
    let (mut scene, turns) = (world.scene(), [about_origin(0, TAU * DVec3::Z)]);
    let step = Step::new(&world.start, &world.end).turns(&turns);
    let mut looks = 0;
    let should_stop = move || {
        looks += 1;
        looks > 5
    };
    assert_eq!(wgccd::interruptible(should_stop, || scene.contacts(&step)), Err(Error::Interrupted));
    assert!(scene.contacts(&step).unwrap().pairs.len() > 60);
    scene.set_budget(Budget::default().results(40));
    assert!(matches!(scene.contacts(&step), Err(Error::Limit { limit: 40, .. })));
}

#[test]
fn a_body_that_was_refused_leaves_no_trace_in_a_step_with_turns() {
    let world = blade();
    let mut scene = world.scene();
    let turns = [Turn::new(body(0), [0.0; 3], [0.0, 0.0, TAU])];
    let step = Step::new(&world.start, &world.end).turns(&turns);
    let before = scene.contacts(&step).unwrap();
    assert!(!before.pairs.is_empty());
    scene.add_body([Element::Point(999)], BodyOptions::default()).unwrap_err();
    assert_eq!(scene.contacts(&step).unwrap(), before);
}
