//! Bad input gets an error that names the cause, and does no harm.

use wgccd::{BodyOptions, Element, Error, MAX_COORDINATE, Pair, PairKind, Scene, Step};

use crate::checks::assert_same;
use crate::engine;
use crate::shapes::hail;
use crate::world::narrow;

/// Runs `misuse` on a scene of 12 vertices with its two poses, and checks the scene afterwards.
fn survives(misuse: impl FnOnce(&mut Scene, &[[f32; 3]], &[[f32; 3]])) {
    let world = hail(2, 2);
    let mut scene = world.scene();
    let before = world.check(&mut scene, 0.0);
    misuse(&mut scene, &narrow(&world.start), &narrow(&world.end));
    assert_same(&world.contacts(&mut scene, 0.0), &before, "after the error");
}

fn errors(scene: &mut Scene, step: &Step) -> [Error; 5] {
    [
        scene.contacts(step).unwrap_err(),
        scene.first_time(step).unwrap_err(),
        scene.safe_step(step).unwrap_err(),
        scene.inversions(step).unwrap_err(),
        scene.rebuild(step).unwrap_err(),
    ]
}

#[test]
fn a_bad_coordinate_names_its_vertex() {
    survives(|scene, start, _| {
        let expected = Error::BadCoordinate { vertex: 7 };
        for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 2.0 * MAX_COORDINATE as f32] {
            let mut bad = start.to_vec();
            bad[7][1] = value;
            for step in [Step::new(start, &bad), Step::new(&bad, start)] {
                errors(scene, &step).iter().for_each(|error| assert_eq!(*error, expected));
            }
            assert_eq!(scene.near(&bad, 0.0).unwrap_err(), expected);
            assert_eq!(scene.intersections(&bad).unwrap_err(), expected);
            assert_eq!(Scene::new(engine(), &bad).unwrap_err(), expected);
            assert_eq!(engine().test_pairs(&[], &Step::new(start, &bad)).unwrap_err(), expected);
        }
        let mut wide = vec![[0.0; 3]; 12];
        wide[7][2] = 1e300;
        assert_eq!(scene.contacts(&Step::new(&wide, &wide)).unwrap_err(), expected);
        assert!(expected.to_string().contains("vertex 7"));
    });
}

#[test]
fn a_pose_of_the_wrong_length_is_named() {
    survives(|scene, start, end| {
        let long = [start, start].concat();
        let cases = [
            (Step::new(start, &end[..11]), "end positions", 11),
            (Step::new(&start[..11], end), "start positions", 11),
            (Step::new(&long, end), "start positions", 24),
            (Step::new(&start[..11], end).velocities(&end[..3], 1.0), "velocities", 3),
        ];
        for (step, what, found) in cases {
            let expected = Error::Length { what, expected: 12, found };
            errors(scene, &step).iter().for_each(|error| assert_eq!(*error, expected));
        }
    });
}

#[test]
fn a_bad_distance_is_named() {
    survives(|scene, start, end| {
        let name = |error| if let Error::BadDistance { what, .. } = error { what } else { panic!("{error}") };
        for value in [-1e-300, f64::NAN, f64::INFINITY, 2.0 * MAX_COORDINATE] {
            assert_eq!(errors(scene, &Step::new(start, end).separation(value)).map(name), ["separation"; 5]);
            assert_eq!(name(scene.near(start, value).unwrap_err()), "distance");
            let thick = BodyOptions::default().thickness(value);
            assert_eq!(name(scene.add_body([], thick).unwrap_err()), "thickness");
        }
    });
}

#[test]
fn a_bad_element_or_pair_is_named() {
    survives(|scene, start, end| {
        let options = BodyOptions::default();
        let error = scene.add_body([Element::Triangle([u32::MAX, 0, 1])], options).unwrap_err();
        assert_eq!(error, Error::VertexOutOfRange { element: 0, vertex: u32::MAX, count: 12 });
        assert_eq!(scene.add_body([Element::Point(5)], options), Err(Error::SharedVertex { vertex: 5 }));
        assert!(matches!(
            scene.add_body([], options.skip_rings(1000)),
            Err(Error::Limit { what: "rings", .. })
        ));
        let pairs = [3, 12].map(|last| Pair::new(PairKind::EdgeEdge, [0, 1, 2, last]));
        let error = engine().test_pairs(&pairs, &Step::new(start, end)).unwrap_err();
        assert_eq!(error, Error::VertexOutOfRange { element: 1, vertex: 12, count: 12 });
    });
}
