//! A body that turns.

use std::f32::consts::TAU;

use glam::{Quat, Vec3};

use super::builder::Builder;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count};
use crate::{BodyId, Turn};

const BLADES: u32 = 3;

/// A cloth that settles over a spinning propeller, and sags into its blades here and there. Each step is a
/// little over one revolution, so straight lines between the poses would miss most of the contacts.
pub fn in_cloth(size: f32) -> Sequence {
    let side = count((size * 0.48).sqrt(), 12);
    let (length, width) = (side / 4, count(side as f32 / 20.0, 1));
    let radius = (length + width) as f32;
    // Its leading edge is level, and the rest is pitched down, most at the root.
    let blade = Mesh::sheet(length, width).simplices().moved(|point| {
        let (out, back) = (point.x + length as f32 / 2.0 + width as f32, point.y + width as f32 / 2.0);
        Vec3::X * out + Quat::from_rotation_x(1.1 - 0.6 * out / radius) * Vec3::NEG_Y * back
    });
    let mut propeller = Mesh::default();
    for number in 0..BLADES {
        let (first, place) =
            (propeller.points.len() as u32, Quat::from_rotation_z(TAU * number as f32 / BLADES as f32));
        propeller.points.extend(blade.points.iter().map(|&point| place * point));
        propeller.elements.extend(blade.elements.iter().map(|element| element.map(|vertex| first + vertex)));
    }
    let gain = 1.5 / radius;
    let sequence = Builder::new([Mesh::sheet(side, side).simplices(), propeller]).finish(
        24,
        move |Vertex { part, rest }, time| {
            if part == 1 {
                return Quat::from_rotation_z(gain * time) * rest;
            }
            let sag = 0.4 * (0.5 * rest.x + 0.2 * time).cos() * (0.4 * rest.y - 0.13 * time).cos();
            let hanging = (rest.length() - radius - 2.0).max(0.0);
            rest.with_z(0.3 - sag - hanging * hanging / (hanging + radius) + (1.0 - 0.6 * time).max(0.0))
        },
    );
    let rotation = [0.0, 0.0, std::f64::consts::TAU + f64::from(gain)];
    Sequence { turns: vec![Turn::new(BodyId::from_bits(1), [0.0; 3], rotation)], ..sequence }
}
