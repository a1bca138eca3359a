//! Safe fractions, judged on the positions that they give in f32.

use glam::{DQuat, DVec3, Vec3};
use wgccd::testkit::random::Random;
use wgccd::{Element, Query, SafeStep};

use crate::engine;
use crate::gpu::{Poses, run_whole};
use crate::shapes::{crumpling, hail, sheet};
use crate::world::{PLAIN, Rules, World};

/// The straight move to where each vertex is, in f32, after its fraction of the step.
fn taking(world: &World, mut fraction: impl FnMut(usize) -> f32) -> World {
    let reached = (0..world.start.len()).map(|vertex| {
        let [start, end]: [Vec3; 2] =
            [&world.start, &world.end].map(|pose| DVec3::from(pose[vertex]).as_vec3());
        (start + fraction(vertex) * (end - start)).as_dvec3().to_array()
    });
    World { end: reached.collect(), ..world.clone() }
}

/// Asks for the safe step, and tries it whole and in part, together and vertex by vertex.
pub fn check_safe_step(world: &World, separation: f64) -> SafeStep {
    let safe = world.scene().safe_step(&world.motion().step(separation)).unwrap();
    let (random, features) = (&mut Random::new(1), world.features());
    let own = &safe.vertex_fractions;
    assert!(own.iter().all(|fraction| (0.0..=1.0).contains(fraction)));
    let mut moves = vec![taking(world, |_| safe.fraction), taking(world, |_| 0.7 * safe.fraction)];
    moves.push(taking(world, |vertex| own[vertex]));
    if safe.fraction < 1.0 {
        moves.extend((0..3).map(|_| taking(world, |vertex| own[vertex] * random.below(2) as f32)));
        moves.push(taking(world, |vertex| own[vertex] * random.unit() as f32));
    }
    for (index, taken) in moves.iter().enumerate() {
        assert_eq!(taken.truth(&features, separation).contacts(), [], "move {index} of {safe:?}");
    }
    safe
}

#[test]
fn safe_fractions_keep_every_pair_apart() {
    for seed in 0..3 {
        let world = crumpling(4, &mut Random::new(seed)).single();
        for (world, separation) in
            [(world.clone(), 0.0), (world.ruled(Rules { thickness: 0.03125, ..PLAIN }), 0.0625)]
        {
            let safe = check_safe_step(&world, separation);
            let first = world.truth(&world.features(), separation).first_contact().unwrap().lower;
            assert!(
                (0.85 * first..=0.9 * first + 1e-7).contains(&safe.fraction.into()),
                "{safe:?} for {first}"
            );
        }
    }
}

#[test]
fn rounding_far_from_the_origin_is_allowed_for() {
    for shift in [1024.0, 16_384.0, 65_536.0] {
        let world = crumpling(3, &mut Random::new(4)).placed(|point| point + shift).single();
        assert!(check_safe_step(&world, 0.0).fraction > 0.0);
    }
}

#[test]
fn steps_that_close_in_again_and_again_never_touch() {
    let slope = |point: DVec3| point.with_z(point.z + 0.3 * point.x + 0.7 * point.y) + 300.0;
    let mut world = hail(1, 1).placed(slope).single();
    for _ in 0..10 {
        let safe = check_safe_step(&world, 0.0);
        world.start = taking(&world, |vertex| safe.vertex_fractions[vertex]).end;
    }
    assert!(!world.check_near(&mut world.scene(), 0.01).pairs.is_empty());
}

#[test]
fn a_clear_step_is_taken_whole_though_bodies_follow_each_other() {
    let world = sheet(3, 3).and(sheet(3, 3).placed(|point| point + 0.25)).moving(|point| point + 4.0);
    let safe = check_safe_step(&world, 0.125);
    assert_eq!((safe.fraction, safe.vertex_fractions), (1.0, vec![1.0; 32]));
}

#[test]
fn only_vertices_near_a_contact_are_held_back() {
    let world = hail(1, 1).and(sheet(1, 1).placed(|point| point + 8.0).moving(|point| point + 0.125));
    let safe = check_safe_step(&world, 0.0);
    assert!((safe.fraction - 0.45).abs() < 1e-3);
    assert!(safe.vertex_fractions[3..7].iter().all(|&fraction| fraction > 0.0 && fraction < 0.5));
    assert_eq!(safe.vertex_fractions[7..], [1.0; 4]);
}

#[test]
fn a_start_in_contact_allows_no_step() {
    let world = hail(1, 1);
    assert_eq!(world.scene().safe_step(&world.motion().step(1.0)).unwrap().fraction, 0.0);
}

#[test]
fn a_coordinate_that_dwarfs_the_pair_overflows_nothing() {
    let ends = vec![[0.0, -1.0, 0.0], [0.0, 1.0, 0.0]];
    // So that no coordinate axis keeps them apart.
    let turn = DQuat::from_rotation_x(0.7);
    let falling = |height: f64, way: f64| {
        let particle = World::new(vec![[0.0, 0.25, height]], vec![Element::Point(0)]);
        let world = World::new(ends.clone(), vec![Element::Segment([0, 1])])
            .and(particle.moving(|point| point + way * DVec3::Z));
        check_safe_step(&world.placed(|point| (1e-27 * (turn * point)).with_x(9e14)).single(), 0.0).fraction
    };
    assert!((0.44..0.45).contains(&falling(0.25, -0.5)));
    assert_eq!(falling(0.25, 0.5), 1.0);
}

#[test]
fn a_step_can_do_without_the_fractions_of_its_vertices() {
    let world = hail(1, 1);
    let (motion, mut scene) = (world.motion(), world.scene());
    let one = scene.safe_step(&motion.step(0.0).vertex_fractions(false)).unwrap();
    let searched = scene.work().dispatches;
    let all = scene.safe_step(&motion.step(0.0)).unwrap();
    assert_eq!((one.fraction, one.limit, one.vertex_fractions), (all.fraction, all.limit, vec![]));
    assert!(searched < scene.work().dispatches);

    let mut query = scene.gpu_query(Query::SafeFraction, 0).unwrap();
    let report = run_whole(engine(), &mut scene, &mut query, &Poses::new(engine(), &world).step());
    assert_eq!(report.time, all.fraction);
}

#[test]
fn carried_motion_and_a_far_particle_cost_a_safe_step_little_work() {
    let particle = World::new(vec![[1e4; 3]], vec![Element::Point(0)]).moving(|point| point + 1.0);
    let at_rest = sheet(24, 24);
    let worlds =
        [at_rest.clone(), at_rest.clone().moving(|point| point + 12.0 * DVec3::X), at_rest.and(particle)];
    for precise in [false, true] {
        let pairs = worlds.each_ref().map(|world| {
            let mut scene = world.scene();
            assert_eq!(scene.safe_step(&world.motion().step(0.0).precise(precise)).unwrap().fraction, 1.0);
            scene.work().element_pairs + scene.work().feature_pairs
        });
        assert!(pairs.iter().all(|&count| count <= 2 * pairs[0]), "{pairs:?}");
    }
}
