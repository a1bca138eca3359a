//! The shapes that meshes from CAD are full of, askew so that no axis runs along them.

use std::f32::consts::TAU;

use glam::{Quat, Vec2, Vec3};

use super::builder::Builder;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count};
use crate::Element;

/// Its rim's edges are 1 long.
fn circle(points: u32, height: f32) -> impl Iterator<Item = Vec3> {
    let radius = points as f32 / TAU;
    (0..points).map(move |k| (Vec2::from_angle(k as f32 / radius) * radius).extend(height))
}

/// The mesh breathes, and its farthest vertex moves by up to half an edge in a step.
fn breathing(mesh: Mesh) -> Sequence {
    let reach = mesh.points.iter().map(|point| point.length()).fold(1.0, f32::max);
    let tilt = Quat::from_scaled_axis(Vec3::new(0.7, -0.8, 0.6));
    Builder::new([mesh])
        .finish(20, move |Vertex { rest, .. }, time| tilt * rest * (1.0 + (0.5 * time).sin() / reach))
}

/// A disc whose triangles all meet at its centre.
pub fn fan(size: f32) -> Sequence {
    let rim = count(size, 8);
    let elements = (0..rim).map(|k| Element::Triangle([k, (k + 1) % rim, rim])).collect();
    breathing(Mesh { points: circle(rim, 0.0).chain([Vec3::ZERO]).collect(), elements })
}

/// A pipe ten times as long as it is wide, whose triangles all run from end to end.
pub fn cylinder(size: f32) -> Sequence {
    let rim = count(size / 2.0, 8);
    let points = [-10.0, 10.0].into_iter().flat_map(|end| circle(rim, end * rim as f32 / TAU)).collect();
    let side = |k: u32| Element::Quad([k, (k + 1) % rim, (k + 1) % rim + rim, k + rim]);
    breathing(Mesh { points, elements: (0..rim).map(side).collect() }.simplices())
}
