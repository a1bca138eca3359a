//! The poses along a solver's step are measured from the host's copy of the front, and only if it has all their pairs.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Budget, Element, Error, NearPairs, Plane, Scene, Step};

use crate::coherence::{plain, scene_with};
use crate::front::layers;
use crate::front_guards::{assert_needs, first_body, stack};
use crate::shapes::{hail, sheet};
use crate::world::{PLAIN, Rules, World, narrow};

const REACH: f64 = 0.125;

fn safe_fraction(scene: &mut Scene, world: &World) -> f32 {
    scene.safe_step(&Step::new(&world.start, &world.end).precise(true)).unwrap().fraction
}

/// Shows the scene that its caller is a solver, and asks for the step again.
fn begin_solve(scene: &mut Scene, world: &World) {
    let fraction = safe_fraction(scene, world);
    scene.near_precise(&world.at(0.5 * f64::from(fraction)).start, REACH).unwrap();
    safe_fraction(scene, world);
}

fn solving(world: &World) -> Scene {
    let mut scene = scene_with(world, Cones::Off, Switch::On);
    begin_solve(&mut scene, world);
    scene
}

/// Holds the answer against a fresh scene's, and says whether it came without the device.
#[track_caller]
fn near(scene: &mut Scene, pose: &World, distance: f64) -> (NearPairs, bool) {
    let found = scene.near_precise(&pose.start, distance).unwrap();
    assert_eq!(found, plain(pose).near_precise(&pose.start, distance).unwrap());
    (found, scene.work().submissions == 0)
}

#[track_caller]
fn assert_finds_more_on_the_device(scene: &mut Scene, pose: &World, distance: f64) {
    let (found, is_recalled) = near(scene, pose, distance);
    assert!(!found.pairs.is_empty() && !is_recalled);
}

/// Two sheets that are out of reach of each other, and slide along together.
fn gliding() -> World {
    stack(0.25).moving(|point| point + DVec3::X)
}

#[test]
fn by_default_a_line_search_needs_no_device_in_f32_or_f64() {
    for is_single in [false, true] {
        let random = &mut Random::new(2);
        let mut world = layers(32, random).placed(|point| point + 100.0);
        let mut scene = world.scene();
        for iteration in 0..4 {
            world = world.shaken(0.1, random).single();
            let [start, end] = [&world.start, &world.end].map(|pose| narrow(pose));
            let step = if is_single { Step::new(&start, &end) } else { Step::new(&world.start, &world.end) };
            let fraction = f64::from(scene.safe_step(&step.precise(true)).unwrap().fraction);
            assert!(fraction > 0.0 && fraction < 1.0);
            for share in [1.0, 0.5, 0.0] {
                let pose = world.at(share * fraction);
                let (found, is_recalled) =
                    near(&mut scene, &if is_single { pose.single() } else { pose }, 0.1);
                assert!(!found.pairs.is_empty() && (is_recalled || iteration < 2), "{iteration}, {share}");
            }
            world = world.at(0.25 * fraction);
        }
    }
}

#[test]
fn a_larger_distance_is_searched_for() {
    let world = gliding();
    let mut scene = solving(&world);
    assert_eq!(near(&mut scene, &world.at(0.5), REACH), (NearPairs::default(), true));
    assert_finds_more_on_the_device(&mut scene, &world.at(0.5), 0.25);
}

#[test]
fn two_vertices_that_each_stray_by_half_of_what_is_spare_are_searched_for() {
    let dust = World::new(vec![[0.0; 3], [0.0, 0.0, 0.13]], vec![Element::Point(0), Element::Point(1)]);
    let world = dust.moving(|point| point + DVec3::X);
    let pose = world.at(0.5).placed(|point| point.with_z(point.z.clamp(0.04, 0.09)));
    assert_finds_more_on_the_device(&mut solving(&world), &pose, 0.06);
}

#[test]
fn a_pose_beyond_the_first_contact_or_before_the_start_is_searched_for() {
    // The hail stops the step at 0.5. Two more sheets meet at time 1, and two have parted since time -1.
    let closing = |y: f64, fall: f64| {
        let [lower, upper] = [0.0, 1.0].map(|z| sheet(1, 1).placed(|point| point + DVec3::new(0.0, y, z)));
        lower.and(upper.moving(|point| point - fall * DVec3::Z))
    };
    let world = hail(4, 4).and(closing(4.0, 0.95)).and(closing(8.0, -0.95));
    for time in [1.0, -1.0] {
        assert_finds_more_on_the_device(&mut solving(&world), &world.at(time), REACH);
    }
}

#[test]
fn an_edit_outdates_the_pairs() {
    let mut world = gliding();
    let mut scene = solving(&world);
    let body = first_body(&mut scene);
    world.bodies[0].rules.thickness = 0.2;
    scene.edit(|edit| edit.set_options(body, world.bodies[0].rules.options())).unwrap();
    assert_finds_more_on_the_device(&mut scene, &world.at(0.5), REACH);
}

#[test]
fn pairs_that_an_edit_has_removed_do_not_stop_the_next_step() {
    let later = hail(1, 1).placed(|point| point + 4.0).moving(|point| point.max(DVec3::splat(3.75)));
    let mut world = hail(4, 4).and(later);
    let mut scene = solving(&world);
    let (body, before) = (first_body(&mut scene), scene.first_time(&world.motion().step(0.0)).unwrap().time);
    world.bodies[0].rules = Rules { mask: 0, ..PLAIN };
    scene.edit(|edit| edit.set_options(body, world.bodies[0].rules.options())).unwrap();
    let [after, expected] = [&mut scene, &mut plain(&world)]
        .map(|scene| scene.first_time(&world.motion().step(0.0)).unwrap().time);
    assert!(after == expected && after > before, "{before:?}, {after:?}, {expected:?}");
}

#[test]
fn a_plane_is_not_left_out() {
    let world = gliding();
    let mut scene = scene_with(&world, Cones::Off, Switch::On);
    scene.add_plane(Plane::new([0.0, 0.0, -0.0625], [0.0, 0.0, 1.0]), PLAIN.options()).unwrap();
    begin_solve(&mut scene, &world);
    assert_eq!(scene.near_precise(&world.at(0.5).start, REACH).unwrap().pairs.len(), 25);
}

#[test]
fn a_list_beyond_the_budget_is_an_error_all_the_same() {
    let (apart, close) = (gliding(), stack(0.0625).moving(|point| point + DVec3::X));
    let mut scene = scene_with(&apart, Cones::Off, Switch::On);
    scene.set_budget(Budget::default().results(4));
    begin_solve(&mut scene, &apart);
    safe_fraction(&mut scene, &close);
    assert!(matches!(scene.near_precise(&close.at(0.5).start, REACH), Err(Error::Limit { .. })));
}

/// Particles in a cube, which all move.
fn swarm(width: f64) -> World {
    let random = &mut Random::new(1);
    let points = (0..600).map(|_| random.point(width)).collect();
    World::new(points, (0..600).map(Element::Point).collect()).moving(|point| point + width * DVec3::X)
}

#[test]
fn a_front_that_is_longer_than_its_copy_or_its_buffer_loses_nothing() {
    for width in [0.36, 0.31, 0.27, 0.235, 0.2] {
        let (mut scene, crowd) = (solving(&swarm(0.5)), swarm(width));
        safe_fraction(&mut scene, &crowd);
        assert!(!near(&mut scene, &crowd.at(0.5), REACH).0.pairs.is_empty());
        assert_eq!(scene.work().node_tests, 0, "the step left an overflow for the pose to find");
    }
}

#[test]
fn new_anchors_leave_a_step_its_own_separation() {
    let world = stack(0.0625).moving(|point| point + DVec3::X);
    let guard =
        ["params.unused_separation * polygon.scale", "1.1 * params.unused_separation * polygon.scale"];
    assert_needs(guard, &world, |scene| {
        begin_solve(scene, &world);
        world.contacts(scene, 0.0625).pairs.len()
    });
}
