//! Volume meshes that are cut or worn away.

use std::collections::HashMap;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::builder::Builder;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count, ease};

/// A rounded lump of tetrahedra that parts along `x = 0`, a layer every other step, behind a blade.
pub fn organ(size: f32) -> Sequence {
    const BLADE: usize = 1;
    const TORN_LIP: usize = 2;
    let height = count((size / 6.0 / 2.0).cbrt(), 3);
    let depth = count(1.2 * height as f32, 2);
    let width = 2 * count(size / 12.0 / (height * depth) as f32, 1);
    let lump = Mesh::block([width, depth, height]).simplices();
    let blade = Mesh::sheet(depth + 2, height.div_ceil(3)).simplices();
    let mut builder = Builder::new([lump.clone(), blade]);
    let half = Vec3::new(width as f32, depth as f32, height as f32) / 2.0;

    let mut beside_cut: Vec<_> = (0..).zip(lump.elements.iter().copied()).collect();
    beside_cut.retain(|(_, element)| (0.0..1.0).contains(&lump.centre_of(element).x));
    for layer in 0..height as usize - 1 {
        let step = 2 + 2 * layer;
        let on_cut =
            (0..).zip(&lump.points).filter(|(_, rest)| rest.x == 0.0 && rest.z == half.z - layer as f32);
        let copies: HashMap<u32, u32> = on_cut
            .map(|(parent, &rest)| {
                (parent, builder.add_vertex(step, Vertex { part: TORN_LIP, rest }, Some(parent)))
            })
            .collect();
        for (number, element) in &mut beside_cut {
            let torn = element.map(|vertex| copies.get(&vertex).copied().unwrap_or(vertex));
            if torn != *element {
                builder.remove_element(step, *number);
                (*number, *element) = (builder.add_element(step, 0, torn), torn);
            }
        }
    }

    let steps = 2 * height as usize;
    builder.finish(steps, move |Vertex { part, rest }, time| {
        let front = half.z + 1.0 - 0.5 * time.min(steps as f32);
        let point = if part == BLADE {
            let above_edge = rest.y + height.div_ceil(3) as f32 / 2.0;
            Vec3::new(0.13, rest.x + 0.4 * (0.7 * time).sin(), front - 0.3 + above_edge)
        } else {
            let side = if part == TORN_LIP || rest.x > 0.0 { 1.0 } else { -1.0 };
            rest + Vec3::X * side * 0.2 * (rest.z - front).max(0.0)
        };
        let squared = (point / half).powf(2.0).min(Vec3::splat(2.0));
        let breath = 1.0 + 0.2 * (0.3 * time).sin() / half.x;
        point * (1.0 - 0.11 * (squared.yzx() + squared.zxy())) * breath
    })
}

/// A slug that bores through a plate of hexahedra, each of which goes once the slug's nose is well inside.
pub fn erosion(size: f32) -> Sequence {
    const SPEED: f32 = 0.3;
    let width = count((size / 12.0).cbrt(), 2);
    let layers = count(0.6 * width as f32, 2);
    let side = count(((size - (2 * width.pow(3)) as f32) / layers as f32).max(0.0).sqrt(), 2 * width);
    let plate = Mesh::block([side, side, layers]);
    let mut builder = Builder::new([plate.clone(), Mesh::cylinder(width, 2 * width)]);
    let (radius, top) = (width as f32 / 2.0, layers as f32 / 2.0);
    let nose = move |point: Vec3| top + 0.4 + 0.3 * point.xy().length_squared() / radius;
    for (element, number) in plate.elements.iter().zip(0..) {
        let centre = plate.centre_of(element);
        if centre.xy().length() < radius + 0.5 {
            builder.remove_element(((nose(centre) - centre.z) / SPEED).ceil() as usize, number);
        }
    }
    let steps = ((2.0 * top + radius + 2.0) / SPEED) as usize;
    builder.finish(steps, move |Vertex { part, rest }, time| {
        if part == 0 {
            let bulge = (-rest.xy().length_squared() / (9.0 * radius * radius)).exp();
            return rest - Vec3::Z * 0.2 * radius * bulge * ease(time / steps as f32);
        }
        let height = nose(rest) + rest.z + 2.0 * radius - SPEED * time;
        Vec2::from_angle(0.2 + 0.1 * time / radius).rotate(rest.xy()).extend(height)
    })
}
