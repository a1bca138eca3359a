//! Normal cones on curved surfaces, where the tree's cuts leave jagged contours.

use std::f64::consts::{PI, TAU};

use glam::{DQuat, DVec2, DVec3};
use wgccd::testkit::random::Random;
use wgccd::testkit::scenes;
use wgccd::tuning::{Cones, Switch};
use wgccd::{Element, Scene};

use crate::coherence::scene_with;
use crate::shapes::{quads, sheet};
use crate::world::World;

/// A jittered grid whose cells are cut along random diagonals.
fn irregular(columns: u32, rows: u32, random: &mut Random) -> World {
    let World { mut start, bodies, .. } = quads(columns, rows);
    start.iter_mut().flat_map(|point| &mut point[..2]).for_each(|value| *value += random.range(-0.2, 0.2));
    let halves = |quad: &Element| {
        let first = random.below(2);
        [[0, 1, 2], [0, 2, 3]].map(|half| Element::Triangle(half.map(|i| quad.vertices()[(first + i) % 4])))
    };
    World::new(start, bodies[0].elements.iter().flat_map(halves).collect())
}

/// A grid with some vertices standing for others, less what that collapses or leaves unused.
fn welded(grid: World, columns: u32, stand_in: impl Fn(u32, u32) -> [u32; 2]) -> World {
    let (mut numbers, mut points) = (std::collections::HashMap::new(), Vec::new());
    let mut number = |vertex: u32| {
        let [x, y] = stand_in(vertex % (columns + 1), vertex / (columns + 1));
        *numbers.entry([x, y]).or_insert_with(|| {
            points.push(grid.start[(y * (columns + 1) + x) as usize]);
            points.len() as u32 - 1
        })
    };
    let corners = grid.elements().into_iter().map(|element| [0, 1, 2].map(|i| number(element.vertices()[i])));
    let triangles = corners.filter(|&[a, b, c]| a != b && b != c && c != a).map(Element::Triangle).collect();
    World::new(points, triangles)
}

fn torus(grid: World) -> World {
    welded(grid, 160, |x, y| [x % 160, y % 64]).placed(|point| {
        let section = 0.3 * DVec2::from_angle(point.y * TAU / 64.0);
        (DVec2::from_angle(point.x * TAU / 160.0) * (0.75 + section.x)).extend(section.y)
    })
}

fn uv_sphere() -> World {
    welded(sheet(128, 80), 128, |x, y| [if y % 80 == 0 { 0 } else { x % 128 }, y]).placed(|point| {
        let meridian = DVec2::from_angle(point.y * PI / 80.0);
        (DVec2::from_angle(point.x * TAU / 128.0) * meridian.y).extend(meridian.x)
    })
}

fn twisting(world: World) -> World {
    let swollen = |point: DVec3| point * (1.0 + 0.1 * (4.0 * point.x).sin() * (3.0 * point.y).cos());
    world.placed(swollen).moving(|point| DQuat::from_rotation_z(0.03 * point.z) * point).single()
}

fn element_pairs(world: &World, cones: Cones) -> u64 {
    let mut scene = scene_with(world, cones, Switch::Off);
    assert_eq!(world.contacts(&mut scene, 0.0).pairs, []);
    scene.work().element_pairs
}

#[test]
fn auto_starts_with_cones_and_they_remove_most_pairs_on_any_smooth_mesh() {
    let worlds = [
        ("blob", World::of(&scenes::by_name("blob", Some(20_000)).unwrap(), 30)),
        ("sphere", twisting(uv_sphere())),
        ("torus", twisting(torus(sheet(160, 64)))),
        ("irregular torus", twisting(torus(irregular(160, 64, &mut Random::new(1))))),
    ];
    for (name, world) in worlds {
        let [with, without] = [Cones::Auto, Cones::Off].map(|cones| element_pairs(&world, cones));
        assert!(5 * with < 2 * without, "{name}: {with} of {without}");
    }
}

#[test]
fn auto_starts_without_cones_on_layers_that_share_their_patches() {
    let layers = sheet(40, 40).and(sheet(40, 40).placed(|point| point + 0.125 * DVec3::Z));
    let [auto, on] = [Cones::Auto, Cones::On].map(|cones| {
        let mut scene = scene_with(&layers, cones, Switch::Off);
        layers.contacts(&mut scene, 0.0);
        scene.work()
    });
    // Both have rings, and cones take room for their patches.
    assert!(auto.element_pairs == on.element_pairs && auto.gpu_bytes < on.gpu_bytes, "{auto:?}\n{on:?}");
}

/// Holes, and vertices that stray in the plane, on and near contours of every shape.
#[test]
fn torn_irregular_sheets_have_the_same_contacts_with_cones() {
    let (mut touching, mut culled) = (0, 0);
    for seed in 0..60 {
        let random = &mut Random::new(seed);
        let turn = DQuat::from_rotation_z(random.range(0.0, TAU));
        let mut world = irregular(36, 28, random).placed(|point| turn * point).moving(|point| {
            let reach = if random.chance(0.006) { 1.5 } else { 0.03 };
            point + DVec3::from(random.point(reach)).with_z(0.0)
        });
        let holes = [0.0, 0.002][random.below(2)];
        world.bodies[0].elements.retain(|_| !random.chance(holes));
        let world = world.single();
        let [mut with, mut without]: [Scene; 2] =
            [Cones::On, Cones::Off].map(|cones| scene_with(&world, cones, Switch::Off));
        for separation in [0.0, 0.15] {
            let all = world.contacts(&mut without, separation);
            assert_eq!(world.contacts(&mut with, separation), all, "seed {seed}");
            touching += all.pairs.len();
            culled += with.work().patches_culled;
        }
        assert_eq!(with.check_consistency(), Ok(()));
        if seed < 3 {
            world.check(&mut with, 0.0);
        }
    }
    assert!(touching > 1000 && culled > 100, "{touching} touch, {culled} culled");
}
