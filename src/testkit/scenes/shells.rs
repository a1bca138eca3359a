//! Tubes and closed surfaces.

use std::f32::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use glam::{Quat, UVec3, Vec2, Vec3};

use super::builder::Builder;
use super::meander::Meander;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count, ease, halves, lattice};
use crate::Element;
use crate::testkit::random::Random;

/// Four tubes, a tenth of an edge apart, that twist and roll while swellings press them together.
pub fn rods(size: f32) -> Sequence {
    let around = count((size / 80.0).sqrt(), 8);
    let rows = count(size / 8.0 / around as f32, 4);
    let radius = around as f32 / TAU;
    Builder::new(vec![Mesh::tube(around, rows).simplices(); 4]).finish(
        40,
        move |Vertex { part, rest }, time| {
            let (height, rod) = (rest.y, part as f32);
            let swelling = 0.06 * ease(time / 2.0) * (1.0 + (0.2 * height - 0.3 * time + rod).sin());
            let section = Vec2::from_angle((rest.x + 0.2 * time + 0.3 * rod) / radius) * (radius + swelling);
            let centre = Vec2::from_angle(rod * FRAC_PI_2) * SQRT_2 * (radius + 0.05);
            let twist = height / radius * (0.3 + 0.25 * time / rows.max(40) as f32);
            Vec2::from_angle(twist).rotate(centre + section).extend(height)
        },
    )
}

/// A crowd of spinning balls that jostle their neighbours.
pub fn balls(size: f32) -> Sequence {
    let cells = count((size / 12.0).powf(1.0 / 6.0), 2).min(4);
    let total = count(size / (12 * cells * cells) as f32, 4) as usize;
    let radius = 0.65 * cells as f32;
    let mut random = Random::new(1);
    let mut vector = |reach| Vec3::from(random.point(reach).map(|value| value as f32));
    let paths: Vec<[Vec3; 3]> = lattice(UVec3::splat((total as f32).cbrt().ceil() as u32))
        .take(total)
        .map(|cell| [cell.as_vec3() * 2.1 * radius, vector(0.4), vector(0.08)])
        .collect();
    Builder::new(vec![Mesh::sphere(cells, radius); total]).finish(60, move |Vertex { part, rest }, time| {
        let [home, rates, spin] = paths[part];
        home + (rates * time).map(f32::sin) * 0.25 * radius + Quat::from_scaled_axis(spin * time) * rest
    })
}

/// A smooth closed surface that wobbles and twists, and never touches itself.
pub fn blob(size: f32) -> Sequence {
    let cells = count((size / 12.0).sqrt(), 4);
    let radius = 0.65 * cells as f32;
    let rate = (2.0 / radius).min(0.2);
    Builder::new([Mesh::sphere(cells, 1.0)]).finish(60, move |Vertex { rest, .. }, time| {
        let phase = rate * time;
        let swelling = 0.15 * (4.0 * rest.x + phase).sin() * (3.0 * rest.y - phase).cos()
            + 0.1 * (5.0 * rest.z + 0.7 * phase).sin();
        Quat::from_rotation_z(0.8 * rest.z * (0.5 * phase).sin()) * rest * radius * (1.0 + swelling)
    })
}

/// A folded bag of quads and triangles, whose folds press on each other as it fills and opens.
pub fn airbag(size: f32) -> Sequence {
    let columns = count((size / 2.5).sqrt(), 30);
    let rows = count(size / 2.5 / (columns + 1) as f32 - 1.0, 2);
    let bag = Mesh::hollow_box([columns, rows, 1]).split(|number, element| match element {
        Element::Quad(corners) if number % 4 == 0 => halves(corners),
        other => vec![other],
    });
    let scale = (columns as f32 / (3.0 * PI)).min(4.0);
    let steps = 2 * columns as usize;
    Builder::new([bag]).finish(steps, move |Vertex { rest, .. }, time| {
        let bend = 2.0 * (1.0 - 0.9 * (time / steps as f32).min(1.0).powi(4));
        let meander = Meander::new(bend);
        let from_rim = (columns as f32 / 2.0 - rest.x.abs()).min(rows as f32 / 2.0 - rest.y.abs());
        let pulse = 0.5 + 0.3 * (0.3 * (time - rest.y)).sin();
        let fullness = (0.6 + ease(time / 3.0) * pulse) * ease(from_rim / rows.min(12) as f32 * 2.0);
        let thickness = (meander.clearance() * scale * fullness).min(0.7 * scale / bend).max(0.3);
        let point = meander.point(rest.x / scale, 2.0 * rest.z * thickness / scale) * scale;
        Vec3::new(point.x, rest.y + 0.05 * point.x, point.y)
    })
}
