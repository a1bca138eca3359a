//! Normal cones cull calm patches, and no patch that touches itself. Each mesh here has over a
//! hundred triangles, because smaller patches are culled only if they are whole pieces.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::Cones;
use wgccd::{Contacts, Element, Scene};

use crate::shapes::sheet;
use crate::tuned;
use crate::world::World;

const LENGTH: u32 = 30;

pub fn with_cones(world: &World, cones: Cones) -> Scene {
    let mut scene = world.scene();
    scene.set_tuning(tuned(|tuning| tuning.cones = cones));
    scene
}

#[track_caller]
fn check_under_cones(world: &World, separation: f64) -> Contacts {
    world.check(&mut with_cones(world, Cones::On), separation)
}

/// A turn and a half of a nearly level strip, whose upper end sinks through its lower one.
fn ramp() -> World {
    let coil = |point: DVec3| {
        let radius = 4.0 + point.y + 0.01 * point.x;
        (DVec2::from_angle(point.x * TAU / 20.3) * radius).extend(0.005 * point.x)
    };
    sheet(LENGTH, 2).placed(coil).moving(|point| point.with_z(0.01 * point.x * point.z - point.z)).single()
}

#[test]
fn a_spiral_ramp_hits_itself_though_its_normals_agree() {
    assert!(!check_under_cones(&ramp(), 0.0).pairs.is_empty());
    let still = ramp().still();
    assert_eq!(check_under_cones(&still, 0.0).pairs, []);
    assert!(!check_under_cones(&still, 0.125).pairs.is_empty());
}

#[test]
fn a_flat_sheet_is_within_a_large_separation_of_itself() {
    let (square, narrow) = (sheet(9, 9), sheet(9, 9).placed(|point| point.with_x(point.x / 64.0)));
    assert_eq!(check_under_cones(&square, 0.7).pairs, []);
    assert!(!check_under_cones(&square, 0.71).pairs.is_empty());
    assert!(!check_under_cones(&narrow, 1.0 / 64.0).pairs.is_empty());
}

#[test]
fn components_that_slide_over_each_other_are_not_one_patch() {
    let beside =
        sheet(4, 16).placed(|point| point + DVec3::new(4.5, 0.25, 0.0)).moving(|point| point - DVec3::X);
    let world = sheet(4, 16).and(beside).into_one_body();
    assert!(!check_under_cones(&world, 0.0).pairs.is_empty());
}

#[test]
fn a_slit_or_a_hole_that_closes_is_found() {
    for rows in [0.0..5.0, 2.0..6.0] {
        let mut world = sheet(9, 8);
        let in_gap = |point: [f64; 3]| point[0] == 4.0 && rows.contains(&point[1]);
        let points = world.start.clone();
        world.bodies[0].elements.retain(|element| !in_gap(points[element.vertices()[0] as usize]));
        let closing = |point: DVec3| match point.y == 4.0 {
            true if point.x == 4.0 => point.with_x(4.625),
            true if point.x == 5.0 => point.with_x(4.375),
            _ => point,
        };
        assert_eq!(check_under_cones(&world, 0.0).pairs, []);
        assert!(!check_under_cones(&world.moving(closing), 0.0).pairs.is_empty());
    }
}

#[test]
fn a_fold_is_found_though_its_winding_makes_the_normals_agree() {
    let folded = |point: DVec3| DVec3::new((point.x - 4.0).abs(), point.y, 0.01 * (point.x - 4.0).max(0.0));
    let mut world = sheet(8, 16);
    let points = world.start.clone();
    for element in &mut world.bodies[0].elements {
        if let Element::Triangle(corners) = element
            && points[corners[0] as usize][0] >= 4.0
        {
            corners.reverse();
        }
    }
    let world = world.placed(folded).moving(|point| point.with_z(-point.z)).single();
    assert!(!check_under_cones(&world, 0.0).pairs.is_empty());
}

#[test]
fn nearly_flat_patches_with_every_defect_agree_with_the_oracle() {
    let (mut touching, mut culled) = (0, 0);
    for seed in 0..24 {
        let random = &mut Random::new(seed);
        let lift = [0.0, 0.01, 0.2][random.below(3)];
        let mut world = sheet(18, 18).moving(|point| {
            let reach = if random.chance(0.005) { 1.2 } else { 0.05 };
            point + DVec3::from(random.point(reach)) * DVec3::new(1.0, 1.0, lift)
        });
        for _ in 0..random.below(4) {
            let elements = &mut world.bodies[0].elements;
            let place = random.below(elements.len());
            let [a, b, c] = [0, 1, 2].map(|corner| elements[place].vertices()[corner]);
            match random.below(6) {
                0 => _ = elements.swap_remove(place),
                1 => elements[place] = Element::Triangle([c, b, a]),
                2 => elements.push(Element::Triangle([a, b, b])),
                3 => elements.push(Element::Triangle([a, b, c])),
                4 => elements.push(Element::Triangle([a, b, random.below(361) as u32])),
                _ => world.end[a as usize] = world.end[b as usize],
            }
        }
        let world = world.single();
        let mut scene = with_cones(&world, Cones::On);
        touching += usize::from(!world.check(&mut scene, 0.0).pairs.is_empty());
        culled += scene.work().patches_culled;
        world.check(&mut scene, 0.25);
    }
    assert!((4..20).contains(&touching) && culled > 10, "{touching} touch, {culled} culled");
}

#[test]
fn cones_remove_nine_tenths_of_the_flags_element_pairs() {
    let world = World::of(&scenes::by_name("flag", None).unwrap(), 10);
    let [with, without] = [Cones::On, Cones::Off].map(|cones| {
        let mut scene = with_cones(&world, cones);
        assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
        scene.work()
    });
    assert!(with.patches_culled > 0 && without.patches_culled == 0);
    assert!(10 * with.element_pairs <= without.element_pairs, "{with:?}\n{without:?}");
}

/// The ramp as the roof of a deep closed pipe, so that none of its edges is on a rim.
fn pipe() -> World {
    let roof = ramp();
    let count = roof.start.len() as u32;
    let edges = |element: &Element| [0, 1, 2].map(|i| [i, (i + 1) % 3].map(|k| element.vertices()[k]));
    let edges: Vec<[u32; 2]> = roof.elements().iter().flat_map(edges).collect();
    let rim = edges.iter().filter(|&&[a, b]| !edges.contains(&[b, a]));
    let walls = rim.flat_map(|&[a, b]| [[b, a, a + count], [b, a + count, b + count]]);
    let floor = roof.elements().into_iter().map(|element| [2, 1, 0].map(|k| element.vertices()[k] + count));
    let mut world = roof.clone().and(roof.still().placed(|point| point - 256.0 * DVec3::Z)).into_one_body();
    world.bodies[0].elements =
        roof.elements().into_iter().chain(walls.chain(floor).map(Element::Triangle)).collect();
    world.single()
}

#[test]
fn dual_cones_miss_a_penetrating_pipe_and_say_that_they_were_used() {
    let world = pipe();
    let all = world.check(&mut world.scene(), 0.0);
    assert_eq!(check_under_cones(&world, 0.0), all);
    let mut scene = with_cones(&world, Cones::Dual);
    let some = world.contacts(&mut scene, 0.0);
    assert!(some.approximate && scene.first_time(&world.motion().step(0.0)).unwrap().approximate);
    assert!(some.pairs.iter().all(|contact| all.pairs.contains(contact)));
    // Crossings cannot say so, and get the cones that miss nothing.
    let [dual, exact] = [Cones::Dual, Cones::On].map(|cones| {
        let mut scene = with_cones(&world, cones);
        (scene.intersections(&world.end).unwrap(), scene.work().node_tests)
    });
    assert!(!exact.0.is_empty() && dual == exact);
    let features = world.features();
    let truth = world.truth(&features, 0.0);
    assert!(some.pairs.len() < truth.contacts().len(), "{} of {}", some.pairs.len(), all.pairs.len());
}

#[test]
fn small_environments_are_culled_whole() {
    let sequence = scenes::by_name("environments", Some(50_000)).unwrap();
    let mut world = World::of(&sequence, 0);
    world.bodies.iter_mut().zip(0..).for_each(|(body, number)| body.rules.environment = Some(number));
    let mut scene = world.scene();
    assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
    assert_eq!((scene.work().patches_culled, scene.work().element_pairs), (1000, 0));
}
