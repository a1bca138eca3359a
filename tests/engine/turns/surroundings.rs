//! Turns among planes, in two dimensions, and with pairs that start close or crossed.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::{Kind, PairId};
use wgccd::testkit::random::Random;
use wgccd::{BodyOptions, Element, PairKind, Plane, Scene, Step, Turn};

use super::sampling::{Turning, body};
use super::{about_origin, blade, floor, tumble, wheel};
use crate::engine;
use crate::world::{PLAIN, Rules, World};

#[test]
fn vertices_meet_planes_that_move_when_sampling_says_so() {
    const SAMPLES: usize = 2000;
    let (random, mut count) = (&mut Random::new(7), 0);
    for case in 0..20 {
        let turning = tumble(random);
        let (mut scene, motion, owners) =
            (turning.world.scene(), turning.world.motion(), turning.world.owners());
        let planes = [0.0, random.range(-1.0, 2.0)].map(|rise| {
            let (normal, depth) = (DVec3::from(random.point(1.0)).normalize(), random.range(1.0, 2.0));
            let rules = Rules { thickness: 0.03, fixed: random.chance(0.5), ..PLAIN };
            let plane = Plane::new((-depth * normal).to_array(), (3.0 * normal).to_array());
            (scene.add_plane(plane, rules.options()).unwrap(), normal, depth, rise, rules)
        });
        let moves = planes.map(|(id, _, _, rise, _)| (id, rise));
        let step = motion.step(0.01).turns(&turning.turns).plane_moves(&moves).precise(case % 2 == 0);
        let found = scene.contacts(&step).unwrap();
        assert_eq!(scene.first_time(&step).unwrap().time, found.first_time());
        let safe = f64::from(scene.safe_step(&step).unwrap().fraction);
        assert!((safe - found.first_time().map_or(1.0, |time| 0.9 * time)).abs() < 1e-3);

        let poses: Vec<_> = (0..=SAMPLES).map(|k| turning.pose(k as f64 / SAMPLES as f64)).collect();
        for (vertex, (id, normal, depth, rise, rules)) in (0..20).flat_map(|v| planes.map(|plane| (v, plane)))
        {
            let own = turning.world.bodies[owners[vertex].unwrap() as usize].rules;
            let gap =
                |at: [f64; 3], time: f64| normal.dot(at.into()) + depth - rise * time - 0.04 - own.thickness;
            let mut samples = poses.iter().zip((0..).map(|k| k as f64 / SAMPLES as f64));
            let time = samples.find(|&(pose, time)| gap(pose[vertex], time) <= 0.0).map(|(_, time)| time);
            let time = time.filter(|_| !(own.fixed && rules.fixed));
            let pair =
                found.pairs.iter().find(|pair| pair.bodies[1] == id && pair.vertices == [vertex as u32; 4]);
            assert_eq!(pair.map(|pair| pair.kind), time.map(|_| PairKind::VertexPlane), "{case}, {vertex}");
            if let Some((pair, time)) = pair.zip(time) {
                assert!((time - 1e-3..=time).contains(&pair.time), "{pair:?}, not {time}");
                assert!(pair.time == 0.0 || gap(turning.pose(pair.time)[vertex], pair.time) > -1e-12);
                count += 1;
            }
        }
    }
    assert!(count > 100, "{count}");
}

#[test]
fn a_wheel_rolls_just_above_a_plane_and_a_plane_cannot_turn() {
    let tilt = DQuat::from_scaled_axis(DVec3::new(0.3, -0.4, 0.2));
    for gap in [1e-9, -1e-9] {
        let rolling = wheel(12).moving(|point| point + 3.0 * DVec3::X).placed(|point| tilt * point);
        let Turning { world, turns } = Turning::new(rolling, vec![about_origin(0, tilt * DVec3::Z * 20.0)]);
        let (mut scene, up, motion) = (world.scene(), tilt * DVec3::Y, world.motion());
        let plane = scene
            .add_plane(Plane::new((-(1.0 + gap) * up).to_array(), up.into()), BodyOptions::default())
            .unwrap();
        let step = motion.step(0.0).turns(&turns).precise(true);
        assert_eq!(scene.contacts(&step).unwrap().pairs.len(), if gap > 0.0 { 0 } else { 12 });
        assert_eq!(scene.safe_step(&step).unwrap().fraction == 1.0, gap > 0.0);
        let error = scene.contacts(&step.turns(&[Turn::new(plane, [0.0; 3], [1.0; 3])])).unwrap_err();
        assert!(error.to_string().contains("plane"), "{error}");
    }
}

#[test]
fn in_two_dimensions_vertices_meet_edges_when_sampling_says_so() {
    let (random, mut count) = (&mut Random::new(8), 0);
    for case in 0..20 {
        let mut triangle = |shaking: f64| {
            let middle = DVec3::from(random.point(1.5));
            let points = (0..3).map(|_| (middle + DVec3::from(random.point(0.7))).into()).collect();
            World::new(points, vec![Element::Triangle([0, 1, 2])]).shaken(shaking, random)
        };
        let world = triangle(0.0).and(triangle(0.5)).and(triangle(0.5)).placed(|point| point.with_z(0.0));
        let turn = |index| Turn::new(body(index), random.point(1.0), [0.0, 0.0, random.range(-9.0, 9.0)]);
        let (turning, separation) = (Turning::new(world, [0, 1].map(turn).into()), [0.0, 0.03][case % 2]);
        let [start, end] = [&turning.world.start, &turning.world.end]
            .map(|pose| pose.iter().map(|&[x, y, _]| [x, y]).collect::<Vec<_>>());
        let mut scene = Scene::new(engine(), &start).unwrap();
        turning
            .world
            .bodies
            .iter()
            .for_each(|body| _ = scene.add_body(body.elements.clone(), BodyOptions::default()).unwrap());
        let step = Step::new(&start, &end).separation(separation).turns(&turning.turns).precise(true);

        let edges = turning.world.features().edges;
        let with_edges =
            |v: u32| edges.iter().filter(move |edge| !edge.contains(&v)).map(move |&[a, b]| [v, a, b, b]);
        let pairs =
            (0..9).flat_map(with_edges).map(|vertices| (PairId::new(Kind::VertexEdge, vertices), 0.0));
        let expected = turning.sampled_among(pairs.collect(), separation);
        let found = scene.contacts(&step).unwrap().pairs;
        assert!(
            found.iter().map(|pair| pair.vertices).eq(expected.iter().map(|(id, _)| id.vertices)),
            "{case}"
        );
        assert!(found.iter().zip(&expected).all(|(pair, (_, time))| (pair.time - time).abs() < 1e-5));
        count += found.len();

        let is_left = |solid: usize, time: f64| {
            let pose: Vec<[f64; 2]> = scene.pose_at(&step, time).unwrap();
            let [a, b, c] = [0, 1, 2].map(|k| glam::DVec2::from(pose[3 * solid + k]));
            (b - a).perp_dot(c - a) > 0.0
        };
        let flips =
            |&solid: &usize| (1..=500).any(|k| is_left(solid, f64::from(k) / 500.0) != is_left(solid, 0.0));
        let expected: Vec<_> = (0..3).filter(flips).collect();
        assert!(
            scene.inversions(&step).unwrap().iter().map(|solid| solid.element.index() as usize).eq(expected)
        );
        let error = scene.contacts(&step.turns(&[about_origin(0, TAU * DVec3::X)])).unwrap_err();
        assert!(error.to_string().contains("two dimensions"), "{error}");
    }
    assert!(count > 50, "{count}");
}

#[test]
fn a_triangle_in_space_has_no_inside_to_invert() {
    let world = blade();
    let turns = [about_origin(0, TAU * DVec3::Z)];
    assert_eq!(world.scene().inversions(&world.motion().step(0.0).turns(&turns)).unwrap(), []);
}

#[test]
fn a_thick_wheel_that_starts_too_close_may_spin_but_not_sink() {
    for (has_plane, precise, sinking) in
        (0..8).map(|bits| (bits & 1 > 0, bits & 2 > 0, f64::from(bits / 4) * 0.004))
    {
        // Its own features are inside their separation too.
        let thick =
            wheel(40).ruled(Rules { thickness: 0.1, ..PLAIN }).moving(|point| point - sinking * DVec3::Z);
        let world =
            if has_plane { thick } else { thick.and(floor(-0.01).placed(|point| point + 9.0 * DVec3::X)) };
        let Turning { world, turns } =
            Turning::new(world.single(), vec![about_origin(0, 5.0 * DVec3::Z)]).single();
        let (mut scene, motion) = (world.scene(), world.motion());
        if has_plane {
            scene.add_plane(Plane::new([0.0, 0.0, -0.01], [0.0, 0.0, 1.0]), BodyOptions::default()).unwrap();
        }
        let step = motion.step(0.0).turns(&turns).precise(precise);
        assert_eq!(scene.safe_step(&step).unwrap().fraction, 0.0);
        let step = step.no_closer(true);
        let (fraction, time) =
            (scene.safe_step(&step).unwrap().fraction, scene.first_time(&step).unwrap().time);
        if sinking == 0.0 {
            assert_eq!((fraction, time), (1.0, None), "{has_plane}, {precise}");
        } else {
            assert!(fraction < 1e-4 && time.is_some_and(|time| time < 1e-3), "{fraction}, {time:?}");
        }
    }
}

#[test]
fn what_is_near_at_rest_or_excused_does_not_count_on_arcs() {
    let rules = Rules { thickness: 0.1, skip_within: Some(0.25), ..PLAIN };
    let Turning { world, turns } = Turning::new(wheel(40).ruled(rules), vec![about_origin(0, DVec3::ONE)]);
    assert_eq!(world.scene().contacts(&world.motion().step(0.0).turns(&turns)).unwrap().pairs, []);

    // A pin through the blade, which a quarter turn takes off it and into the particle.
    let world =
        blade().and(World::new(vec![[1.0, -0.1, 0.0], [1.0, 0.1, 0.0]], vec![Element::Segment([0, 1])]));
    let Turning { world, turns } = Turning::new(world, vec![about_origin(0, PI * DVec3::Z)]);
    let (mut scene, step) = (world.scene(), Step::new(&world.start, &world.end).turns(&turns));
    assert!(scene.first_time(&step).unwrap().time.unwrap() < 0.04);
    let tangles = scene.intersections(&world.start).unwrap();
    scene.excuse(&tangles).unwrap();
    assert!((scene.first_time(&step).unwrap().time.unwrap() - 0.5).abs() < 1e-9);
}
