//! The triangles around a vertex are skipped while they stay flat, and only then.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use wgccd::testkit::random::Random;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Element, Scene};

use crate::coherence::scene_with;
use crate::cones::with_cones;
use crate::shapes::sheet;
use crate::tuned;
use crate::world::{PLAIN, Rules, World};

/// Triangles around vertex 0, with spokes of length 1. That is too few for a patch.
fn umbrella(spokes: u32, turns: f64) -> World {
    let tip =
        |spoke| DVec2::from_angle(TAU * turns * f64::from(spoke) / f64::from(spokes)).extend(0.0).into();
    let triangle = |spoke| Element::Triangle([0, 1 + spoke, 1 + (spoke + 1) % spokes]);
    World::new(
        [[0.0; 3]].into_iter().chain((0..spokes).map(tip)).collect(),
        (0..spokes).map(triangle).collect(),
    )
}

/// Checks the contacts against the oracle, and gives the pairs of elements that were compared.
#[track_caller]
fn compared(world: &World, separation: f64) -> u64 {
    let mut scene = with_cones(world, Cones::On);
    world.check(&mut scene, separation);
    scene.work().element_pairs
}

#[test]
fn a_flat_ring_of_three_to_eight_is_skipped_however_its_triangles_wind() {
    for spokes in 3..=9 {
        let mut world =
            umbrella(spokes, 1.0).moving(|point| DVec3::new(point.x, point.y, 0.5 * point.x) + 9.0);
        world.bodies[0].elements[1] = Element::Triangle([3, 2, 0]);
        assert_eq!(compared(&world.single(), 0.01) == 0, spokes <= 8, "{spokes}");
    }
}

#[test]
fn a_ring_is_within_a_separation_or_thickness_of_itself_beyond_its_altitude() {
    let world = umbrella(6, 1.0).single();
    let thick = |thickness| world.clone().ruled(Rules { thickness, ..PLAIN });
    assert_eq!([compared(&world, 0.85), compared(&thick(0.425), 0.0)], [0, 0]);
    for (world, separation) in [(world.clone(), 0.87), (thick(0.435), 0.0)] {
        assert!(!world.check(&mut with_cones(&world, Cones::On), separation).pairs.is_empty());
    }
}

#[test]
fn a_vertex_with_any_other_element_has_no_ring() {
    let extras = [
        Element::Segment([0, 7]),
        Element::Triangle([0, 7, 7]),
        Element::Triangle([0, 7, 8]),
        Element::Triangle([0, 1, 2]),
    ];
    for extra in extras {
        let mut world = umbrella(6, 1.0);
        world.start.extend([[0.3, 0.1, 0.5], [0.2, 0.2, 0.5]]);
        world.end.extend([[0.3, 0.1, -0.5], [0.2, 0.2, -0.5]]);
        world.bodies[0].elements.push(extra);
        assert_ne!(compared(&world.single(), 0.0), 0, "{extra:?}");
    }
}

#[test]
fn shaken_rings_agree_with_the_oracle_and_give_the_same_bytes_as_none() {
    let (mut skipped, mut touching, mut tangled) = (0, 0, 0);
    for seed in 0..160 {
        let random = &mut Random::new(seed);
        let (spokes, turns) = (3 + random.below(6) as u32, if random.chance(0.15) { 2.0 } else { 1.0 });
        let (reach, flatness) = ([0.1, 0.4, 1.0][random.below(3)], [0.0, 0.1, 1.0][random.below(3)]);
        let mut shake = |point| point + DVec3::from(random.point(reach)) * DVec3::new(1.0, 1.0, flatness);
        let world = umbrella(spokes, turns).moving(&mut shake).advanced().moving(&mut shake);
        let world = if seed % 4 == 0 { world } else { world.single() };
        let separation = [0.0, 0.2][random.below(2)];
        skipped += u32::from(compared(&world, separation) == 0);
        let [with, without] = [Cones::On, Cones::Off].map(|cones| {
            let (mut scene, motion) = (with_cones(&world, cones), world.motion());
            let step = motion.step(separation);
            let fraction = scene.safe_step(&step).unwrap().fraction;
            (scene.contacts(&step).unwrap(), scene.intersections(&world.end).unwrap(), fraction)
        });
        assert_eq!(with, without, "seed {seed}");
        touching += u32::from(!with.0.pairs.is_empty());
        tangled += u32::from(!with.1.is_empty());
    }
    assert!(skipped > 30 && touching > 30 && tangled > 15, "{skipped}, {touching}, {tangled}");
}

#[test]
fn an_edit_opens_a_ring_and_closes_it_again() {
    let mut world = umbrella(6, 1.0).single();
    world.start.extend([[0.25, 0.125, 0.5], [0.25, 0.25, 0.5]]);
    world.end.extend([[0.25, 0.125, -0.5], [0.25, 0.25, -0.5]]);
    let mut scene = Scene::new(crate::engine(), &world.start).unwrap();
    scene.set_tuning(tuned(|tuning| tuning.cones = Cones::On));
    let body = scene.add_body(world.elements(), PLAIN.options()).unwrap();
    assert_eq!(world.check(&mut scene, 0.0).pairs, []);

    let (flap, mut with_flap) = (Element::Triangle([0, 7, 8]), world.clone());
    with_flap.bodies[0].elements.push(flap);
    let added = scene.edit(|edit| edit.add_elements(body, [flap])).unwrap();
    assert!(!with_flap.check(&mut scene, 0.0).pairs.is_empty());
    scene.edit(|edit| edit.remove_elements(&added)).unwrap();
    assert_eq!((world.check(&mut scene, 0.0).pairs, scene.work().element_pairs), (vec![], 0));
}

#[test]
fn by_default_rings_halve_the_element_pairs_of_layered_cloth() {
    let layer = |height: f64| {
        sheet(30, 30).placed(move |point| point.with_z(height + 0.05 * (point.x + point.y).sin()))
    };
    let world = layer(0.0).and(layer(0.25)).single();
    let [with, without] = [Cones::Auto, Cones::Off].map(|cones| {
        let mut scene = scene_with(&world, cones, Switch::Off);
        assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
        scene.work()
    });
    assert!(
        with.patches_culled == 0 && 2 * with.element_pairs < without.element_pairs,
        "{with:?}\n{without:?}"
    );
}
