//! Fans and long thin triangles, for which nodes have hulls beside their boxes.

use glam::{DQuat, DVec3};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes::by_name;
use wgccd::tuning::Switch;
use wgccd::{Element, Engine};

use crate::checks::assert_same;
use crate::shapes::{particles, rod};
use crate::world::World;
use crate::{engine, tuned};

fn generated(name: &str, size: usize) -> World {
    World::of(&by_name(name, Some(size)).unwrap(), 1)
}

/// Askew, with its hub on its rim as when a polygon is cut up, and crumpled so that it meets itself.
fn polygon(corners: u32, random: &mut Random) -> World {
    let turn = DQuat::from_scaled_axis(random.point(2.0).into());
    let corner =
        |k: u32| turn * DQuat::from_rotation_z(6.0 * f64::from(k) / f64::from(corners)) * (30.0 * DVec3::X);
    let triangles = (2..corners).map(|k| Element::Triangle([0, k - 1, k])).collect();
    World::new((0..corners).map(|k| corner(k).into()).collect(), triangles).shaken(1.5, random)
}

fn crumpled(seed: u64) -> World {
    let random = &mut Random::new(seed);
    let slivers = match seed % 3 {
        0 => polygon(140, random),
        1 => generated("fan", 220).shaken(1.2, random),
        _ => generated("cylinder", 120).shaken(0.8, random),
    };
    slivers.and(rod(4, random).and(particles(4, random)).shaken(30.0, random)).single()
}

/// With no hulls, since they go with the separating axes.
fn plain(world: &World) -> wgccd::Scene {
    let mut scene = world.scene();
    scene.set_tuning(tuned(|tuning| tuning.separating_axes = false));
    scene
}

#[test]
fn hulls_lose_nothing_in_any_query() {
    for seed in 0..6 {
        let (world, separation) = (crumpled(seed), [0.0, 0.05][seed as usize % 2]);
        let (mut scene, mut plain) = (world.scene(), plain(&world));
        scene.set_tuning(tuned(|tuning| tuning.front = if seed == 3 { Switch::On } else { Switch::Off }));
        let found = world.contacts(&mut scene, separation);
        assert_same(&found, &world.contacts(&mut plain, separation), seed);
        assert!(found.pairs.len() > 9 && scene.work().leaf_pairs < plain.work().leaf_pairs, "{seed}");
        if seed < 2 {
            world.judge(&found, separation);
        }
        assert_eq!(scene.intersections(&world.end).unwrap(), plain.intersections(&world.end).unwrap());
        let (motion, mut stopped) = (world.motion(), world.clone());
        let fractions = scene.safe_step(&motion.step(0.0)).unwrap().vertex_fractions;
        for ((end, start), fraction) in stopped.end.iter_mut().zip(&world.start).zip(fractions) {
            *end = DVec3::from(*start).lerp((*end).into(), fraction.into()).into();
        }
        assert!(
            plain
                .first_time(&stopped.motion().step(0.0).precise(true))
                .unwrap()
                .time
                .is_none_or(|time| time == 0.0)
        );
    }
}

#[test]
fn twice_the_slivers_are_about_twice_the_work() {
    for name in ["fan", "cylinder"] {
        let [less, more] = [1000, 2000].map(|size| {
            let world = generated(name, size);
            let mut scene = world.scene();
            assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
            scene.work().node_tests + scene.work().element_tests
        });
        assert!(2 * more < 5 * less && more < 200 * 2000, "{name}: {less} and {more}");
    }
}

#[test]
fn each_guard_of_the_hulls_is_needed() {
    let loses = |engine: &Engine, world: &World, separation: f64| {
        let [found, all] =
            [world.scene_on(engine), plain(world)].map(|mut it| world.contacts(&mut it, separation));
        found.pairs.len() < all.pairs.len()
    };
    let without =
        |guard: &'static str, cut: &'static str| engine().rewriting(move |_, text| text.replace(guard, cut));
    assert!(loses(&without("forward & backward", "forward | backward"), &crumpled(0), 0.0));
    assert!(loses(&without("opaque4(pad + 3.0", "opaque4(3.0"), &crumpled(2), 4.0));
    // Two pipes that cross in the middle meet nowhere near their ends.
    let pipe = generated("cylinder", 120);
    let crossed = pipe.clone().and(pipe.placed(|point| DQuat::from_rotation_x(1.0) * point)).single();
    assert!(loses(&without("a.apex == b.apex && a.apex != NONE", "params.zero == 0u"), &crossed, 0.5));
}
