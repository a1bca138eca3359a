//! Surfaces that break into rigid fragments.

use std::collections::{BTreeMap, HashMap};

use glam::{Quat, UVec3, Vec3};

use super::builder::Builder;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count, lattice};
use crate::testkit::random::Random;

/// A rigid part that is at rest until step `birth`.
#[derive(Clone, Copy, Default)]
struct Fragment {
    birth: usize,
    centre: Vec3,
    velocity: Vec3,
    spin: Vec3,
}

impl Fragment {
    fn new(birth: usize, centre: Vec3, drift: Vec3, scatter: f64, random: &mut Random) -> Self {
        let mut vector = |reach| Vec3::from(random.point(reach).map(|value| value as f32));
        Self { birth, centre, velocity: drift + vector(scatter), spin: vector(0.04) }
    }
}

fn fly(builder: Builder, steps: usize, fragments: Vec<Fragment>) -> Sequence {
    builder.finish(steps, move |Vertex { part, rest }, time| {
        let Fragment { birth, centre, velocity, spin } = fragments[part];
        let age = (time - birth as f32).max(0.0);
        centre + velocity * age + Quat::from_scaled_axis(spin * age) * (rest - centre)
    })
}

/// Eight walls in a row. Every tenth step one shatters into closed bricks, which fly at the next.
pub fn walls(size: f32) -> Sequence {
    const WALLS: usize = 8;
    let thickness = count((size / WALLS as f32 / 320.0).sqrt(), 1);
    let side = count((size / WALLS as f32 / 4.0 + thickness.pow(2) as f32).sqrt() - thickness as f32, 2);
    let wall = Mesh::hollow_box([side, side, thickness]).simplices();
    let place = |index: usize| Vec3::Z * (index as u32 * 4 * thickness) as f32;
    let mut builder = Builder::new((0..WALLS).map(|index| wall.clone().moved(|point| point + place(index))));
    let key = |point: Vec3| (point * 2.0).round().as_ivec3();
    let on_surface: HashMap<_, u32> = wall.points.iter().copied().map(key).zip(0..).collect();
    let cuts = count(side as f32 / thickness as f32 * 1.6, 2).min(side);
    let (mut fragments, mut random) = (vec![Fragment::default(); WALLS], Random::new(2));
    for index in 0..WALLS {
        let step = 5 + 10 * index;
        let [first_vertex, first_element] =
            [wall.points.len(), wall.elements.len()].map(|n| (n * index) as u32);
        (0..wall.elements.len() as u32)
            .for_each(|number| builder.remove_element(step, first_element + number));
        for cell in lattice(UVec3::new(cuts, cuts, 1)) {
            let [low, high] = [cell, cell + 1].map(|cell| cell * side / cuts);
            let centre = ((low + high).as_vec3() - side as f32).with_z(0.0) / 2.0;
            let outwards = centre / side as f32;
            let drift = 0.5 * outwards + Vec3::Z * (0.6 - 0.7 * outwards.length());
            let brick = Mesh::hollow_box((high - low).with_z(thickness).into()).simplices();
            // Bricks are a little smaller than their places, so that only the torn copies start out touching.
            let add = |&point: &Vec3| {
                let vertex = Vertex { part: fragments.len(), rest: place(index) + centre + 0.9 * point };
                builder.add_vertex(
                    step,
                    vertex,
                    on_surface.get(&key(centre + point)).map(|v| first_vertex + v),
                )
            };
            let numbers: Vec<u32> = brick.points.iter().map(add).collect();
            for element in brick.elements {
                builder.add_element(step, index, element.map(|vertex| numbers[vertex as usize]));
            }
            fragments.push(Fragment::new(step, place(index) + centre, drift, 0.05, &mut random));
        }
    }
    fly(builder, 10 * WALLS, fragments)
}

/// A hollow sphere that tears into patches over eight steps, from the top down. They scatter and mix.
pub fn explosion(size: f32) -> Sequence {
    let cells = count((size / 12.0).sqrt(), 3);
    let radius = 0.65 * cells as f32;
    let sphere = Mesh::sphere(cells, radius);
    let patch_size = radius.min(7.0);
    let mut patches = BTreeMap::<_, Vec<u32>>::new();
    for (element, number) in sphere.elements.iter().zip(0..) {
        let cell = (sphere.centre_of(element) / patch_size).floor().as_ivec3();
        patches.entry([-cell.z, cell.y, cell.x]).or_default().push(number);
    }
    let mut builder = Builder::new([sphere.clone()]);
    let (mut fragments, mut random) = (vec![Fragment::default()], Random::new(3));
    for (index, patch) in patches.values().enumerate() {
        let step = 2 + 8 * index / patches.len();
        let (mut copies, mut centre) = (HashMap::new(), Vec3::ZERO);
        for &number in patch {
            let element = sphere.elements[number as usize];
            centre += sphere.centre_of(&element) / patch.len() as f32;
            let torn = element.map(|parent| {
                let vertex = Vertex { part: fragments.len(), rest: sphere.points[parent as usize] };
                *copies.entry(parent).or_insert_with(|| builder.add_vertex(step, vertex, Some(parent)))
            });
            builder.remove_element(step, number);
            builder.add_element(step, 0, torn);
        }
        fragments.push(Fragment::new(step, centre, 0.3 * centre / radius, 0.6, &mut random));
    }
    fly(builder, 80, fragments)
}
