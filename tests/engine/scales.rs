//! Scenes whose parts differ widely in size, or that lie far from the origin, get no false contacts.

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::{Answer, Kind, Pair};
use wgccd::testkit::random::Random;
use wgccd::{Element, Query, Status};

use crate::engine;
use crate::gpu::{Poses, run_whole};
use crate::pairs::impacts;
use crate::shapes::{crumpling, sheet, unit_triangle};
use crate::world::{PLAIN, Rules, World};

/// A crumpled scrap whose lowest vertices are 3 mm above a floor 20 km wide, and slide over its diagonal.
fn over_a_wide_floor(height: f64) -> World {
    let floor = sheet(1, 1).placed(|point| (point - DVec3::new(0.5, 0.5, 0.0)) * 20_000.0);
    let lift = |point: DVec3| 0.003 + 0.25 * ((point.x + 2.0 * point.y) % 3.0);
    let scrap = sheet(3, 3).placed(|point| (0.25 * point - DVec3::X).with_z(lift(point)));
    floor
        .and(scrap.moving(|point| point + DVec3::new(1.7, 0.1, 0.0)))
        .placed(|point| point + height * DVec3::Z)
}

#[test]
fn a_height_above_a_wide_level_floor_is_no_contact() {
    for turn in [|p: DVec3| p, |p: DVec3| DVec3::new(-p.z, p.x, p.y), |p: DVec3| DVec3::new(p.y, p.z, p.x)] {
        for height in [0.0, 100.1] {
            let double = over_a_wide_floor(height).placed(turn).placed(|point| point * 1.0001);
            for world in [double.clone().single(), double] {
                let (mut scene, motion) = (world.scene(), world.motion());
                assert_eq!(world.check_with_first_time(&mut scene, 0.001).pairs, []);
                assert_eq!(world.check_near(&mut scene, 0.001).pairs, []);
                assert_eq!(scene.safe_step(&motion.step(0.001)).unwrap().fraction, 1.0);
                let poses = Poses::new(engine(), &world);
                for query in [Query::Contacts, Query::FirstTime, Query::SafeStep, Query::Intersections] {
                    let mut prepared = scene.gpu_query(query, 64).unwrap();
                    let report = run_whole(engine(), &mut scene, &mut prepared, &poses.step());
                    assert_eq!((report.count, report.time), (0, 1.0), "{query:?} at {height}");
                }
            }
        }
    }
}

#[test]
fn a_fall_onto_a_wide_floor_is_timed_by_its_height() {
    let world = over_a_wide_floor(0.0).single();
    let sinks = |point: DVec3| if point.z > 0.0 { point - 0.006 * DVec3::Z } else { point };
    let world = world.moving(sinks).single();
    let time = world.check_with_first_time(&mut world.scene(), 0.0).first_time().unwrap();
    assert!((time - 0.5).abs() < 1e-3, "{time}");
}

#[test]
fn the_host_settles_what_a_wide_tilted_floor_leaves_in_doubt() {
    let tilt = DQuat::from_scaled_axis(DVec3::new(0.3, -0.5, 0.2));
    let world = over_a_wide_floor(0.0).placed(|point| tilt * point);
    let (mut scene, motion) = (world.scene(), world.motion());
    assert_eq!(world.check_with_first_time(&mut scene, 0.0).pairs, []);
    assert_eq!(world.check_near(&mut scene, 0.001).pairs, []);
    assert_eq!(scene.safe_step(&motion.step(0.0).precise(true)).unwrap().fraction, 1.0);
}

#[test]
fn map_coordinates_cost_neither_contacts_nor_work() {
    let near = crumpling(6, &mut Random::new(3)).placed(|point| 0.01 * point);
    let far = near.clone().placed(|point| point + DVec3::new(5e5, -5e6, 100.0));
    let [(here, work_here), (there, work_there)] = [&near, &far].map(|world| {
        let mut scene = world.scene();
        let pairs: Vec<_> = world.check(&mut scene, 0.0).pairs.iter().map(|pair| pair.vertices).collect();
        let work = scene.work().feature_pairs;
        assert!(world.check_crossings(&mut scene).is_empty());
        for precise in [false, true] {
            let motion = world.motion();
            let step = motion.step(0.0).precise(precise);
            let first = scene.first_time(&step).unwrap().time.unwrap();
            let fraction = f64::from(scene.safe_step(&step).unwrap().fraction);
            assert!((0.89 * first..=0.9001 * first).contains(&fraction), "{fraction} for {first}");
        }
        (pairs, work)
    });
    assert!(!here.is_empty() && here == there);
    assert!(work_there <= work_here + work_here / 10, "{work_there} against {work_here}");
}

#[test]
fn a_vertex_that_is_not_in_use_does_not_move_the_origin() {
    let mut world = sheet(6, 6).placed(|point| 0.01 * point + DVec3::new(5e5, -5e6, 100.0));
    let mut alone = world.scene();
    world.contacts(&mut alone, 0.0);
    for pose in [&mut world.start, &mut world.end] {
        pose.extend([[0.0; 3], [-1e15, 1e15, 0.0]]);
    }
    let mut scene = world.scene();
    assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
    assert_eq!(scene.work().feature_pairs, alone.work().feature_pairs);
}

/// Two features a tiny gap apart, which turn together through a large angle.
fn turning(kind: Kind, gap: f64, separation: f64, random: &mut Random) -> Pair {
    let apart = gap + separation;
    let pose = match kind {
        Kind::VertexFace => [[0.25, 0.25, apart], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]],
        Kind::EdgeEdge => [[0.3, -0.5, apart], [0.4, 0.5, apart], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0]],
        _ => [[0.25, 0.0, apart], [0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [1.0, 0.0, 0.0]],
    };
    let [start, end] = [(); 2].map(|()| {
        let turn = DQuat::from_scaled_axis(random.point(0.6).into());
        pose.map(|point| (turn * DVec3::from(point)).to_array())
    });
    Pair::new(kind, start, end, separation)
}

#[test]
fn a_pair_that_turns_together_is_clear_when_precise() {
    let random = &mut Random::new(5);
    let kinds = [Kind::VertexFace, Kind::EdgeEdge, Kind::VertexEdge];
    let pairs: Vec<Pair> =
        (0..60).map(|i| turning(kinds[i % 3], [1e-8, 1e-10, 1e-12][i / 20], 0.0, random)).collect();
    for (pair, impact) in pairs.iter().zip(impacts(&pairs, true)) {
        assert_eq!((impact, pair.touches()), (None, false), "{pair:?}");
    }
    // These dip inside their separation halfway, and no leap may carry them over that.
    let pairs: Vec<Pair> = (0..60).map(|i| turning(kinds[i % 3], 1e-10, 1e-9, random)).collect();
    for (pair, impact) in pairs.iter().zip(impacts(&pairs, true)) {
        let answer = impact.map(|hit| Answer { time: hit.time, resolved: hit.status == Status::Contact });
        assert_eq!(pair.judge(answer), Ok(()), "{pair:?}");
    }
}

#[test]
fn precise_distances_keep_their_digits() {
    let tilt = DQuat::from_scaled_axis(DVec3::new(0.3, -0.5, 0.2));
    for gap in [1e-3, 1e-9, 1e-13, 1e-20, 1e-100] {
        for place in [[0.25, 0.25, gap], [0.25, -gap, gap], [-gap, -gap, -gap]] {
            let level = unit_triangle().and(World::new(vec![place], vec![Element::Point(0)]));
            for world in [level.clone(), level.placed(|point| tilt * point)] {
                let near = world.scene().near_precise(&world.start, 0.01).unwrap().pairs;
                let exact = Pair::at_rest(Kind::VertexFace, [3, 0, 1, 2].map(|v| world.start[v]), 0.0)
                    .distance_at(0.0);
                assert_eq!(
                    (near.len(), near[0].vertices, near[0].status),
                    (1, [3, 0, 1, 2], Status::Contact)
                );
                assert!((near[0].distance - exact).abs() <= 1e-7 * exact, "{:?} for {exact:e}", near[0]);
            }
        }
    }
}

#[test]
fn precise_near_pairs_are_exactly_those_within_the_distance() {
    let grid = sheet(3, 3).and(sheet(3, 3).placed(|point| point + DVec3::new(0.25, 0.5, 0.125)));
    let folded = crumpling(4, &mut Random::new(2)).advanced().placed(|point| point + 1000.0);
    let thick = grid.clone().ruled(Rules { thickness: 0.03125, ..PLAIN });
    for (world, distance) in [(&grid, 0.125), (&grid, 0.125f64.next_down()), (&thick, 0.0625), (&folded, 0.3)]
    {
        let near = world.scene().near_precise(&world.start, distance).unwrap().pairs;
        let features = world.features();
        let truth = world.truth(&features, distance);
        let expected: Vec<_> = truth.contacts().iter().map(|(id, _)| (id.kind, id.vertices)).collect();
        assert_eq!(near.iter().map(|pair| (pair.kind.into(), pair.vertices)).collect::<Vec<_>>(), expected);
        assert_eq!(near.is_empty(), distance == 0.125f64.next_down());
        for pair in near {
            let split = Kind::from(pair.kind).first_count();
            let at = |k: usize| DVec3::from(world.start[pair.vertices[k] as usize]) * pair.weights[k];
            let between = (0..split).map(at).sum::<DVec3>() - (split..4).map(at).sum::<DVec3>();
            assert!(between.distance(pair.distance * DVec3::from(pair.normal)) < 1e-7, "{pair:?}");
        }
    }
}
