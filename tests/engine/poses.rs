//! Proximity and intersection in one pose.

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;

use crate::shapes::{crumpling, particles, rod, sheet, soup, unit_triangle};
use crate::world::World;

fn tangle(seed: u64) -> World {
    let random = &mut Random::new(seed);
    crumpling(4, random).advanced().and(soup(20, 0.8, random)).and(rod(6, random)).and(particles(8, random))
}

#[test]
fn near_pairs_agree_with_the_oracle() {
    for world in [tangle(1).single(), tangle(2).single(), tangle(3)] {
        let mut scene = world.scene();
        let counts = [0.0, 0.03125, 0.3].map(|distance| world.check_near(&mut scene, distance).pairs.len());
        assert!(counts[0] < counts[1] && counts[1] < counts[2], "{counts:?}");
    }
}

#[test]
fn a_pair_exactly_at_the_distance_is_near() {
    let world = sheet(2, 2).and(sheet(2, 2).placed(|point| point + DVec3::new(0.25, 0.5, 0.125)));
    let mut scene = world.scene();
    assert!(!world.check_near(&mut scene, 0.125).pairs.is_empty());
    assert_eq!(world.check_near(&mut scene, 0.124).pairs, []);
}

#[test]
fn crossings_agree_with_the_oracle() {
    for world in [tangle(4).single(), tangle(5).placed(|point| point + 4096.0).single(), tangle(6)] {
        assert!(world.check_crossings(&mut world.scene()).crossings.len() > 20);
    }
}

#[test]
fn coplanar_overlaps_and_touches_are_crossings() {
    let inside = unit_triangle().placed(|point| point / 4.0 + DVec3::new(0.125, 0.125, 0.0));
    let nested = unit_triangle().and(inside);
    assert_eq!(nested.check_crossings(&mut nested.scene()).crossings.len(), 3);
    let flat = tangle(7).placed(|point| point.with_z(0.0));
    let on_a_lattice = tangle(8).placed(DVec3::round);
    for world in [flat.single(), on_a_lattice] {
        assert!(!world.check_crossings(&mut world.scene()).is_empty());
    }
}

#[test]
fn untangled_poses_have_no_crossing() {
    let close = sheet(4, 4).and(sheet(4, 4).placed(|point| point + DVec3::new(0.25, 0.5, 1.0 / 8192.0)));
    for world in [close, World::of(&scenes::by_name("rods", Some(300)).unwrap(), 0)] {
        assert!(world.check_crossings(&mut world.scene()).is_empty());
    }
}

#[test]
fn a_gap_that_only_f64_can_hold_is_no_crossing() {
    let tilted = |gap: f64| {
        let world = sheet(3, 3).and(sheet(3, 3).placed(|point| point + DVec3::new(0.25, 0.5, gap)));
        world.placed(|point| point + DVec3::new(0.1, 0.1, 0.1) + DVec3::Z * point.x / 4.0)
    };
    let apart = tilted(1e-9);
    assert!(apart.check_crossings(&mut apart.scene()).is_empty());
    let mut pierced = apart.clone();
    pierced.start[21][2] -= 2e-9;
    assert!(!pierced.check_crossings(&mut pierced.scene()).is_empty());
}
