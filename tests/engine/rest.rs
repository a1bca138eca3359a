//! Bodies that leave out the pairs which are near at rest.

use glam::DVec3;
use wgccd::testkit::oracle::{self, PairId, Point};
use wgccd::testkit::random::Random;
use wgccd::tuning::Switch;
use wgccd::{Element, Error, Query, Scene};

use crate::checks::{assert_same, report};
use crate::gpu::{Poses, run_whole};
use crate::shapes::{particles, rod, sheet, unit_triangle};
use crate::world::{PLAIN, Rules, World};
use crate::{engine, tuned};

/// Holds the scene against the oracle, and returns how many contacts it has and how many are skipped.
#[track_caller]
fn check(scene: &mut Scene, world: &World, rest: &[Point], separation: f64) -> [usize; 2] {
    let (features, owners) = (world.features(), world.owners());
    let counts = |id: PairId| {
        let [body, other] = [0, 3].map(|k| owners[id.vertices[k] as usize].unwrap());
        let reach = world.bodies[body as usize].rules.skip_within.filter(|_| body == other);
        let pose = id.vertices.map(|vertex| rest[vertex as usize]);
        reach.is_none_or(|reach| !oracle::Pair::at_rest(id.kind, pose, reach).touches()).then_some(separation)
    };
    let truth = oracle::Step::filtered(&features, &world.start, &world.end, separation, counts);
    let found = world.contacts(scene, separation);
    truth.judge(found.pairs.iter().map(report)).unwrap();
    assert_eq!(scene.first_time(&world.motion().step(separation)).unwrap().time, found.first_time());
    [found.pairs.len(), world.truth(&features, separation).contacts().len() - truth.contacts().len()]
}

#[test]
fn pairs_go_by_their_distance_at_rest_through_edits() {
    for seed in 0..6 {
        let random = &mut Random::new(seed);
        let uneven = sheet(4, 3).placed(|point| point * point / 6.0).and(rod(4, random)).into_one_body();
        let skipping = |reach: f64| Rules { skip_within: Some(reach), ..PLAIN };
        let world = uneven.ruled(skipping(0.4)).and(particles(4, random)).shaken(0.1, random).advanced();
        // In map coordinates f32 would not tell the vertices apart.
        let world = if seed % 2 == 0 { world.single() } else { world.placed(|point| point + 5e6) };
        let (mut scene, mut rest) = (world.scene(), world.start.clone());
        scene.set_tuning(tuned(|tuning| tuning.front = if seed % 3 > 0 { Switch::On } else { Switch::Off }));
        let mut world = world.shaken(0.3, random).advanced().shaken(0.002, random);
        let (body, elements) = (scene.bodies()[0], scene.elements(scene.bodies()[0]).unwrap());
        assert!(check(&mut scene, &world, &rest, 0.3).iter().all(|&count| count > 9));

        world.bodies[0].rules = skipping(0.2);
        scene.edit(|edit| edit.set_options(body, world.bodies[0].rules.options())).unwrap();
        check(&mut scene, &world, &rest, 0.3);
        // A copy rests where its parent does, and a hint changes nothing.
        let (vertex, copy) = (world.bodies[0].elements[8].vertices()[0], rest.len() as u32);
        scene.edit(|edit| edit.split_vertex(vertex, copy, &elements[8..9])).unwrap();
        world.bodies[0].elements[8] = scene.element(elements[8]).unwrap().1;
        for pose in [&mut rest, &mut world.start, &mut world.end] {
            pose.push(pose[vertex as usize]);
        }
        scene.edit(|edit| edit.place_vertices(0, &world.end)).unwrap();
        check(&mut scene, &world, &rest, 0.3);
        rest[3..9].iter_mut().for_each(|point| point[2] += 3.0);
        scene.edit(|edit| edit.place_at_rest(3, &rest[3..9])).unwrap();
        check(&mut scene, &world, &rest, 0.3);
        scene.check_consistency().unwrap();
        world.bodies[0].rules = PLAIN;
        scene.edit(|edit| edit.set_options(body, PLAIN.options())).unwrap();
        assert_eq!(check(&mut scene, &world, &rest, 0.3)[1], 0);
    }
}

#[test]
fn a_sewn_seam_is_no_contact_and_no_intersection_on_the_host_or_the_gpu() {
    let panels = sheet(2, 2).and(sheet(2, 2).placed(|point| point + 2.0 * DVec3::X)).into_one_body();
    let tilt = glam::DQuat::from_rotation_y(0.3);
    let panels = panels.placed(|point| tilt * point).single();
    assert!(!panels.scene().intersections(&panels.start).unwrap().is_empty());
    let sewn = panels.ruled(Rules { skip_within: Some(0.0), ..PLAIN });
    let (mut scene, poses) = (sewn.scene(), Poses::new(engine(), &sewn));
    assert!(scene.intersections(&sewn.start).unwrap().is_empty());
    assert_eq!(scene.safe_step(&sewn.motion().step(0.1)).unwrap().fraction, 1.0);
    let mut query = scene.gpu_query(Query::Contacts, 8).unwrap();
    let report = run_whole(engine(), &mut scene, &mut query, &poses.step().separation(0.8));
    assert_same(&report.contacts(&scene).unwrap(), &sewn.contacts(&mut scene, 0.8), "on the GPU");
    assert!(report.count > 0);

    // One panel is turned through the other, away from the seam.
    let turned = |point: DVec3| {
        if point.x > 2.5 { DVec3::new(0.5, point.y + 0.1, 7.0 - 2.0 * point.x) } else { point }
    };
    let crossed = sewn.placed(|point| tilt * turned(tilt.inverse() * point));
    assert!(!scene.intersections(&crossed.start).unwrap().crossings.is_empty());
}

#[test]
fn bad_rest_input_is_named() {
    let mut scene = unit_triangle().scene();
    let negative = scene.add_body([Element::Point(0); 0], PLAIN.options().skip_within(-1.0));
    assert!(matches!(negative, Err(Error::BadDistance { .. })));
    let beyond = scene.edit(|edit| edit.place_at_rest(2, &[[0.0; 3]; 2]));
    assert!(matches!(beyond, Err(Error::VertexOutOfRange { vertex: 3, .. })));
}
