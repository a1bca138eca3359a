//! Bodies that turn, against dense sampling.

mod bad_input;
mod safe_steps;
mod sampling;
mod surroundings;

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec3};
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Element, Status, Step, Turn};

use self::sampling::{Turning, body};
use crate::tuned;
use crate::world::{PLAIN, Rules, World};

/// A triangle that stands on the z axis, and a particle a quarter turn ahead of it.
fn blade() -> World {
    World::new(vec![[0.0, 0.0, -1.0], [0.0, 0.0, 1.0], [2.0, 0.0, 0.0]], vec![Element::Triangle([0, 1, 2])])
        .and(World::new(vec![[0.0, 1.0, 0.0]], vec![Element::Point(0)]))
}

/// A fan of triangles about the origin, of radius 1 in the plane z = 0.
fn wheel(spokes: u32) -> World {
    let rim = (0..spokes)
        .map(|k| f64::from(k) * TAU / f64::from(spokes))
        .map(|angle| [angle.cos(), angle.sin(), 0.0]);
    let sectors = (0..spokes).map(|k| Element::Triangle([k, (k + 1) % spokes, spokes]));
    World::new(rim.chain([[0.0; 3]]).collect(), sectors.collect())
}

fn floor(height: f64) -> World {
    let corners = [(-50.0, -50.0), (50.0, -50.0), (50.0, 50.0), (-50.0, 50.0)].map(|(x, y)| [x, y, height]);
    World::new(corners.into(), vec![Element::Quad([0, 1, 2, 3])]).ruled(Rules { fixed: true, ..PLAIN })
}

fn about_origin(index: usize, rotation: DVec3) -> Turn {
    Turn::new(body(index), [0.0; 3], rotation.into())
}

/// Four bodies of every kind of element. Most turn, some deform, and some have a thickness or a filter.
fn tumble(random: &mut Random) -> Turning {
    let (mut world, mut turns) = (World::default(), Vec::<Turn>::new());
    for index in 0..4 {
        let elements = match random.below(4) {
            0 => vec![Element::Triangle([0, 1, 2]), Element::Triangle([2, 3, 4])],
            1 => vec![Element::Tetrahedron([0, 1, 2, 3]), Element::Point(4)],
            2 => vec![Element::Segment([0, 1]), Element::Segment([1, 2]), Element::Segment([3, 4])],
            _ => (0..5).map(Element::Point).collect(),
        };
        let (middle, shift) = (DVec3::from(random.point(1.2)), DVec3::from(random.point(0.7)));
        let points = (0..5).map(|_| (middle + DVec3::from(random.point(0.8))).into()).collect();
        let rules = Rules {
            thickness: [0.0, 0.0, 0.04][random.below(3)],
            self_collision: random.chance(0.8),
            fixed: random.chance(0.25),
            groups: if random.chance(0.15) { 2 } else { 3 },
            mask: if random.chance(0.15) { 1 } else { 3 },
            environment: random.chance(0.3).then(|| random.below(2) as u32),
            rings: u32::from(random.chance(0.15)),
            ..PLAIN
        };
        let shaking = [0.0, 0.003, 0.6][random.below(3)];
        world = world.and(
            World::new(points, elements).ruled(rules).moving(|point| point + shift).shaken(shaking, random),
        );
        let rotation = random.point(1.0).map(|part| part * [0.2, 3.0, 8.0][index % 3]);
        let rotation = turns.last().filter(|_| random.chance(0.2)).map_or(rotation, |last| last.rotation);
        if random.chance(0.6) || index == 2 {
            turns.push(Turn::new(body(index), (middle + DVec3::from(random.point(0.7))).into(), rotation));
        }
    }
    let turning = Turning::new(world, turns);
    if random.chance(0.5) { turning.single() } else { turning }
}

#[test]
fn a_blade_that_ends_where_it_began_is_caught() {
    let world = blade();
    let mut scene = world.scene();
    assert_eq!(scene.first_time(&world.motion().step(0.0)).unwrap().time, None);
    for (revolutions, exact) in [(1.0, 0.25), (-1.0, 0.75), (8.0, 1.0 / 32.0), (256.0, 1.0 / 1024.0)] {
        let turns = [about_origin(0, revolutions * TAU * DVec3::Z)];
        let time = scene.first_time(&world.motion().step(0.0).turns(&turns)).unwrap().time.unwrap();
        assert!((exact - 1e-10..=exact).contains(&time), "{time} for {exact}");
    }
}

#[test]
fn contacts_and_first_times_are_those_of_sampling() {
    let (random, mut count) = (&mut Random::new(1), 0);
    for case in 0..60 {
        let (turning, separation) = (tumble(random), [0.0, 0.05][case % 2]);
        let (mut scene, motion) = (turning.world.scene(), turning.world.motion());
        let step = motion.step(separation).turns(&turning.turns).precise(case % 4 < 2);
        let found = scene.contacts(&step).unwrap();
        turning.judge(&found.pairs, separation);
        let first = scene.first_time(&step).unwrap();
        let earliest = found.pairs.iter().min_by(|a, b| a.time.total_cmp(&b.time));
        assert_eq!((first.time, first.limit), (found.first_time(), earliest.copied()));
        count += found.pairs.len();
    }
    assert!(count > 300, "{count}");
}

/// No chord comes near the particles, which the tip meets in the middle of each window.
#[test]
fn what_only_the_bulge_of_an_arc_reaches_is_found() {
    let ring = wheel(37).placed(|point| 1.0009 * point);
    let world = World::new(vec![[1.0, 0.0, 0.0]], vec![Element::Point(0)])
        .and(World::new(ring.start, (0..37).map(Element::Point).collect()));
    let turning = Turning::new(world, vec![about_origin(0, TAU * DVec3::Z)]);
    let found =
        turning.world.scene().contacts(&turning.world.motion().step(0.001).turns(&turning.turns)).unwrap();
    assert_eq!(found.pairs.len(), 37);
    turning.judge(&found.pairs, 0.001);
}

#[test]
fn a_wheel_just_above_a_floor_is_clear_and_just_below_is_not() {
    let upright = DQuat::from_rotation_x(PI / 2.0);
    for tilt in [DQuat::IDENTITY, DQuat::from_scaled_axis(DVec3::new(0.3, -0.4, 0.2))] {
        for gap in [1e-9, -1e-9] {
            let rolling = wheel(12)
                .placed(|point| upright * point)
                .moving(|point| point + 3.0 * DVec3::X)
                .and(floor(-1.0 - gap));
            let lying = wheel(12).moving(|point| point + DVec3::new(2.0, 1.0, gap - 1e-9)).and(floor(-1e-9));
            for (world, axis) in [(rolling, DVec3::Y), (lying, DVec3::Z)] {
                let Turning { world, turns } = Turning::new(
                    world.placed(|point| tilt * point),
                    vec![about_origin(0, tilt * axis * 20.0)],
                );
                let found = world.scene().contacts(&world.motion().step(0.0).turns(&turns)).unwrap().pairs;
                assert_eq!(found.is_empty(), gap > 0.0, "{axis} {gap}: {found:?}");
                assert!(found.iter().all(|contact| contact.status == Status::Contact), "{found:?}");
            }
        }
    }
}

#[test]
fn what_turns_together_is_clear_however_close_and_fast() {
    let layers = || wheel(7).and(wheel(5).placed(|point| 0.9 * point + 1e-8 * DVec3::Z));
    let rotation = DVec3::new(30.0, -50.0, 20.0);
    let on_the_axis = World::new(vec![(1e-8 * rotation.normalize()).into()], vec![Element::Point(0)]);
    for (world, bodies) in [(layers().into_one_body(), 1), (layers(), 2), (wheel(7).and(on_the_axis), 1)] {
        let Turning { world, turns } =
            Turning::new(world, (0..bodies).map(|index| about_origin(index, rotation)).collect());
        let mut scene = world.scene();
        assert_eq!(scene.contacts(&world.motion().step(0.0).turns(&turns)).unwrap().pairs, []);
        assert!(!scene.contacts(&world.motion().step(2e-8).turns(&turns)).unwrap().pairs.is_empty());
    }
}

#[test]
fn neither_the_unit_nor_the_distance_from_the_origin_matters() {
    for (scale, offset) in [(1e-20, 0.0), (1e12, 0.0), (1.0, 4e9)] {
        let world = blade().placed(|point| scale * point + offset);
        let turns = [Turn::new(body(0), [offset; 3], [0.0, 0.0, TAU])];
        let time = world.scene().first_time(&world.motion().step(0.0).turns(&turns)).unwrap().time.unwrap();
        assert!((0.25 - 1e-10..=0.25).contains(&time), "{time} at {scale}, {offset}");
    }
}

#[test]
fn switches_and_earlier_queries_change_no_answer_and_turns_leave_no_trace() {
    let random = &mut Random::new(2);
    let tunings = [
        tuned(|tuning| (tuning.front, tuning.cones) = (Switch::On, Cones::On)),
        tuned(|tuning| (tuning.capacity, tuning.orphan_sets) = (Some(256), Switch::On)),
    ];
    for case in 0..8 {
        let Turning { world, turns } = tumble(random);
        let (motion, mut used) = (world.motion(), world.scene());
        used.set_tuning(tunings[case % 2]);
        let straight = motion.step(0.02).precise(true);
        for step in [straight, straight.turns(&turns), straight, straight.turns(&turns[..1])] {
            assert_eq!(used.contacts(&step), world.scene().contacts(&step));
        }
    }
}

#[test]
fn a_turn_by_nothing_is_a_straight_step_and_no_more_work() {
    let world = tumble(&mut Random::new(3)).world;
    let (motion, turns) = (world.motion(), [about_origin(1, DVec3::ZERO)]);
    let [plain, turned] = [&[][..], &turns].map(|turns| {
        let mut scene = world.scene();
        (scene.contacts(&motion.step(0.1).turns(turns)).unwrap(), scene.work().bytes_uploaded)
    });
    assert!(plain == turned && !plain.0.pairs.is_empty());
}

#[test]
fn poses_are_on_the_paths_and_exact_at_the_ends() {
    let turning = tumble(&mut Random::new(4));
    let Turning { world, turns } = &turning;
    let (scene, step) = (world.scene(), Step::new(&world.start, &world.end).turns(turns));
    assert_eq!(
        [0.0, 1.0].map(|time| scene.pose_at::<[f64; 3]>(&step, time).unwrap()),
        [world.start.clone(), world.end.clone()]
    );
    let found: Vec<[f64; 3]> = scene.pose_at(&step, 0.37).unwrap();
    assert!(found.iter().zip(turning.pose(0.37)).all(|(&a, b)| DVec3::from(a).distance(b.into()) < 1e-13));
    let quarter = Turn::new(body(0), [1.0, 0.0, 0.0], [0.0, 0.0, PI / 2.0]);
    assert_eq!(quarter.apply([3.0f32, 0.0, 5.0]), [1.0, 2.0, 5.0]);
}

#[test]
fn solids_invert_when_sampling_says_so_and_never_by_the_turn_alone() {
    let (random, mut inverted) = (&mut Random::new(5), 0);
    for case in 0..40 {
        let mut solid = |shaking: f64| {
            World::new((0..4).map(|_| random.point(1.0)).collect(), vec![Element::Tetrahedron([0, 1, 2, 3])])
                .shaken(shaking, random)
        };
        let world = solid(0.0).and(solid(0.5)).and(solid(0.5));
        let turns = vec![about_origin(0, PI * DVec3::Z), about_origin(1, random.point(9.0).into())];
        let turning = Turning::new(world, turns);
        let step =
            Step::new(&turning.world.start, &turning.world.end).turns(&turning.turns).precise(case % 2 == 0);
        let found = turning.world.scene().inversions(&step).unwrap();
        let signs = |time: f64| -> Vec<bool> {
            let pose: Vec<_> = turning.pose(time).into_iter().map(DVec3::from).collect();
            pose.chunks(4).map(|v| (v[1] - v[0]).cross(v[2] - v[0]).dot(v[3] - v[0]) > 0.0).collect()
        };
        let samples: Vec<_> = (0..=2000).map(|k| signs(f64::from(k) / 2000.0)).collect();
        for solid in 0..3 {
            let flips =
                samples.iter().position(|signs| signs[solid] != samples[0][solid]).map(|k| k as f64 / 2000.0);
            let found = found.iter().find(|found| found.element.index() == solid as u32);
            assert_eq!(found.map(|found| found.status), flips.map(|_| Status::Contact), "{case}, {solid}");
            assert!(found.zip(flips).is_none_or(|(found, time)| (time - 1e-3..=time).contains(&found.time)));
            inverted += usize::from(solid == 1 && flips.is_some());
        }
    }
    assert!(inverted > 5, "{inverted}");
}
