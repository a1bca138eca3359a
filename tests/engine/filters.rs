//! Body options, against the oracle with the same filters.

use glam::DVec3;
use wgccd::testkit::random::Random;

use crate::shapes::{crumpling, particles, quads, rod, sheet};
use crate::world::{PLAIN, Rules, World};

/// Three sheets, in one place, that each meet themselves and the others.
fn crowd(rules: [Rules; 3]) -> World {
    let random = &mut Random::new(1);
    rules
        .into_iter()
        .fold(World::default(), |world, rules| world.and(crumpling(3, random).ruled(rules)))
        .single()
}

/// The pairs of bodies that touch, as in "01 22".
fn touching(rules: [Rules; 3]) -> String {
    let world = crowd(rules);
    let contacts = world.check_with_first_time(&mut world.scene(), 0.0);
    let name = |[a, b]: [u32; 2]| format!("{}{}", a.min(b), a.max(b));
    let names = contacts.pairs.iter().map(|contact| name(contact.bodies.map(|body| body.index())));
    Vec::from_iter(std::collections::BTreeSet::from_iter(names)).join(" ")
}

#[test]
fn self_collision_can_be_switched_off() {
    assert_eq!(touching([PLAIN; 3]), "00 01 02 11 12 22");
    let off = Rules { self_collision: false, ..PLAIN };
    assert_eq!(touching([off, PLAIN, off]), "01 02 11 12");
}

#[test]
fn fixed_bodies_meet_only_free_ones() {
    let fixed = Rules { fixed: true, ..PLAIN };
    assert_eq!(touching([fixed, fixed, PLAIN]), "02 12 22");
    assert_eq!(touching([fixed; 3]), "");
}

#[test]
fn groups_must_be_in_both_masks() {
    let grouped = |groups, mask| Rules { groups, mask, ..PLAIN };
    assert_eq!(touching([grouped(1, 1 << 31), grouped(1 << 31, 5), grouped(4, 1)]), "00 01 11 22");
}

#[test]
fn environments_are_independent_and_share_what_is_in_none() {
    let within = |number| Rules { environment: Some(number), ..PLAIN };
    assert_eq!(touching([within(0), within(70_000), PLAIN]), "00 02 11 12 22");
    assert_eq!(touching([within(5), within(6), within(5)]), "00 02 11 22");
    assert_eq!(touching([within(5), within(5 | 1 << 31), PLAIN]), "00 02 11 12 22");
    assert_eq!(touching([within(u32::MAX - 1), within(0), within(u32::MAX - 1)]), "00 02 11 22");
}

#[test]
fn environments_in_one_place_are_told_apart_high_in_the_tree() {
    let node_tests = |count: u32| {
        let piece = |number| sheet(4, 4).ruled(Rules { environment: Some(3 * number), ..PLAIN });
        let world = (0..count).fold(World::default(), |world, number| world.and(piece(number))).single();
        let mut scene = world.scene();
        scene.set_tuning(crate::tuned(|tuning| tuning.front = wgccd::tuning::Switch::Off));
        for _ in 0..6 {
            assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
            assert_eq!(scene.work().restructured, 0);
        }
        scene.work().node_tests
    };
    assert!(node_tests(512) < 10 * node_tests(64));
}

#[test]
fn thickness_adds_from_both_sides() {
    let thick = |thickness| Rules { thickness, ..PLAIN };
    let above =
        sheet(2, 2).placed(|point| point + DVec3::new(0.25, 0.5, 1.0)).moving(|point| point.with_z(0.0));
    let world = sheet(2, 2).ruled(thick(0.125)).and(above.ruled(thick(0.25)));
    let time = world.check_with_first_time(&mut world.scene(), 0.125).first_time().unwrap();
    assert!((time - 0.5).abs() < 1e-4, "{time}");
}

#[test]
fn rings_let_a_sheet_be_thicker_than_its_edges_are_long() {
    for mesh in [sheet(5, 4), quads(5, 4)] {
        let counts = [0, 1, 2].map(|rings| {
            let world = mesh.clone().ruled(Rules { thickness: 0.6, rings, ..PLAIN });
            world.check_near(&mut world.scene(), 0.0).pairs.len()
        });
        assert!(counts[0] > counts[1] && counts[2] == 0, "{counts:?}");
    }
}

#[test]
fn random_filters_agree_with_the_oracle_in_every_query() {
    for seed in 0..5 {
        let random = &mut Random::new(seed);
        let loose = rod(6, random).and(particles(6, random)).shaken(1.0, random);
        let mut world = (0..4).fold(loose, |world, _| world.and(crumpling(3, random))).single();
        for body in &mut world.bodies {
            body.rules = Rules {
                thickness: random.below(3) as f64 / 32.0,
                self_collision: random.chance(0.7),
                fixed: random.chance(0.3),
                groups: 1 + random.below(7) as u32,
                mask: 1 + random.below(7) as u32,
                environment: random.chance(0.5).then_some(random.below(2) as u32),
                rings: random.below(3) as u32,
                ..PLAIN
            };
        }
        world.bodies[0].rules.rings = 1;
        let mut scene = world.scene();
        assert!(!world.check_with_first_time(&mut scene, 0.015625).pairs.is_empty());
        let tangled = world.advanced();
        assert!(!tangled.check_near(&mut scene, 0.125).pairs.is_empty());
        assert!(!tangled.check_crossings(&mut scene).is_empty());
    }
}
