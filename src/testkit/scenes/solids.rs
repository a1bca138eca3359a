//! Volume meshes whose topology is fixed.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::builder::Builder;
use super::meander::Meander;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count, ease};
use crate::Element;

/// Nine tapering columns of tetrahedra that sway into each other.
pub fn tentacles(size: f32) -> Sequence {
    let cells = size / 9.0 / 6.0;
    let width = count((cells / 12.0).cbrt(), 1);
    let length = count(cells / (width * width) as f32, 3);
    let column = Mesh::block([width, width, length]).simplices();
    let (width, length) = (width as f32, length as f32);
    Builder::new(vec![column; 9]).finish(60, move |Vertex { part, rest }, time| {
        let (along, own) = (rest.z / length + 0.5, part as f32);
        let root = Vec2::new((part % 3) as f32, (part / 3) as f32) * 1.3 * width;
        let phase = 1.5 * (along * length / width).sqrt() - 0.4 * time / width;
        let sway = Vec2::new((phase + 2.4 * own).sin(), (0.8 * phase + 4.1 * own).cos());
        let section = Vec2::from_angle(0.1 * along * (own - 4.0)).rotate(rest.xy()) * (1.0 - 0.3 * along);
        (root + 0.9 * section + sway * 0.5 * width * along * ease(time / 3.0 / width)).extend(rest.z)
    })
}

/// A slug of hexahedra that dents a plate of hexahedra and spreads against it.
pub fn slug(size: f32) -> Sequence {
    let width = count((size / 7.0).cbrt(), 2);
    let layers = count(width as f32 / 3.0, 1);
    let side = count(((size - (2 * width.pow(3)) as f32) / layers as f32).max(0.0).sqrt(), 2 * width);
    let meshes = [Mesh::cylinder(width, 2 * width), Mesh::block([side, side, layers])];
    let width = width as f32;
    Builder::new(meshes).finish(40, move |Vertex { part, rest }, time| {
        let depth = width * (time - 1.0).max(0.0) / 40.0;
        let dent = |point: Vec2| -0.6 * depth * (-point.length_squared() / (width * width)).exp();
        if part == 1 {
            return rest.with_z(rest.z - layers as f32 / 2.0 + dent(rest.xy()));
        }
        let along = rest.z / (2.0 * width) + 0.5;
        let spread = 1.0 + 0.6 * depth / width * (-4.0 * along).exp();
        let section = Vec2::from_angle(0.3).rotate(rest.xy()) * spread;
        let gap = (0.4 - 0.45 * time).max(-0.05 + 0.2 * (0.6 * time - 0.7 * rest.xy().length()).sin());
        section.extend((dent(section) + gap) * (1.0 - along) + (2.0 * width - depth) * along)
    })
}

/// A buckled plate, three prisms thick, whose folds close on each other in travelling patches.
pub fn crumple(size: f32) -> Sequence {
    const SCALE: f32 = 5.0;
    let columns = count((size / 6.0 * 2.5).sqrt(), 30);
    let rows = count(size / 6.0 / columns as f32, 1);
    let plate = Mesh::block([columns, rows, 3]).split(|_, element| match element {
        Element::Hexahedron([a, b, c, d, e, f, g, h]) => {
            vec![Element::Prism([a, b, c, e, f, g]), Element::Prism([a, c, d, e, g, h])]
        }
        other => vec![other],
    });
    Builder::new([plate]).finish(30, move |Vertex { rest, .. }, time| {
        let patches = (0.11 * rest.y + 0.013 * rest.x - 0.2 * time).sin();
        let meander = Meander::new(1.7 + ease(time / 3.0) * (0.1 + 0.25 * patches));
        let pitch = 0.29 - 0.02 * ease(time / 30.0) * (300.0 / columns as f32).min(1.0);
        let arc = rest.x / SCALE;
        let point = (meander.point(arc, rest.z / SCALE) + Vec2::X * (pitch - meander.pitch()) * arc) * SCALE;
        Vec3::new(point.x, rest.y + 0.07 * point.x, point.y + 3.0 * (0.05 * rest.y + 0.02 * point.x).sin())
    })
}
