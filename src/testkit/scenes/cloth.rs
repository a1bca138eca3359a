//! Sheets of triangles.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3};

use super::builder::Builder;
use super::meander::Meander;
use super::sequence::{Sequence, Vertex};
use super::shapes::{Mesh, count, ease};

/// Waves that travel away from the pole. The flag is a height field, so it never meets itself.
pub fn flag(size: f32) -> Sequence {
    let rows = count((size / 3.0).sqrt(), 2);
    let columns = count(size / 2.0 / rows as f32, 3);
    let length = columns as f32;
    Builder::new([Mesh::sheet(columns, rows).simplices()]).finish(60, move |Vertex { rest, .. }, time| {
        let (u, v, travel) = (rest.x / length + 0.5, rest.y / length, 0.6 * time / length);
        let wave =
            0.05 * (15.0 * (u - travel) + 4.0 * v).sin() + 0.012 * (31.0 * (u - travel) - 11.0 * v).sin();
        Vec3::new(rest.x, wave * u * length, rest.y - 0.08 * u * u * length)
    })
}

/// A low swell that looks the same from nearby at every size.
pub fn calm(size: f32) -> Sequence {
    let side = count((size / 2.0).sqrt(), 1);
    Builder::new([Mesh::sheet(side, side).simplices()])
        .finish(20, |Vertex { rest, .. }, time| rest.with_z(swell(rest, time)))
}

/// The swell of [`calm`] in a thousand pieces, which all lie in one place, each in an environment of its own.
pub fn environments(size: f32) -> Sequence {
    let pieces = count(size / 18.0, 1).min(1000);
    let columns = count((size / 2.0 / pieces as f32).sqrt(), 1);
    let rows = count(size / 2.0 / (pieces * columns) as f32, 1);
    let sheets = vec![Mesh::sheet(columns, rows).simplices(); pieces as usize];
    let mut sequence = Builder::new(sheets).finish(20, move |Vertex { part, rest }, time| {
        rest.with_z(swell(rest + Vec3::X * (part as u32 * columns) as f32, time))
    });
    sequence.has_environments = true;
    sequence
}

fn swell(at: Vec3, time: f32) -> f32 {
    2.0 * (0.07 * at.x - 0.05 * time).sin() * (0.05 * at.y + 0.03 * time).cos()
}

/// A sheet that starts flat, folds until it touches itself halfway through the steps, and unfolds again.
pub fn fold(size: f32) -> Sequence {
    let columns = count((size / 2.0).sqrt(), 20);
    let rows = count(size / 2.0 / columns as f32, 2);
    let (period, scale) = (6 * columns, columns as f32 / (4.0 * PI));
    Builder::new([Mesh::sheet(columns, rows).simplices()]).finish(period as usize, move |vertex, time| {
        let closing = (PI * (time % period as f32) / period as f32).sin();
        let bend = closing * (Meander::CLOSED + 0.04 + 0.03 * (0.4 * vertex.rest.y / scale + 0.5).sin());
        let point = Meander::new(bend).point(vertex.rest.x / scale, 0.0) * scale;
        Vec3::new(point.x, vertex.rest.y + 0.05 * point.x, point.y)
    })
}

/// A square cloth that lands on a ball, wraps it and hangs in pleats.
pub fn over_ball(size: f32) -> Sequence {
    let side = count((size * 0.42).sqrt(), 10);
    let radius = side as f32 / 6.0;
    let ball = Mesh::sphere(count((size * 0.16 / 12.0).sqrt(), 3), radius);
    let steps = side as usize + 4;
    Builder::new([Mesh::sheet(side, side).simplices(), ball]).finish(
        steps,
        move |Vertex { part, rest }, time| {
            if part == 1 {
                return rest;
            }
            let arc = rest.length();
            let wrapped = (arc / radius).min(1.5 * ((time - 1.0) / steps as f32).clamp(0.0, 1.0));
            let normal = Vec2::new(wrapped.sin(), wrapped.cos());
            let hanging = normal * radius - normal.perp() * (arc - wrapped * radius);
            let (direction, depth) = pleat(rest, hanging.x, side, ease(arc / radius - 0.6));
            let point = hanging + normal * (depth + rippling_gap(rest, time));
            (direction * point.x).extend(point.y + (1.0 - 0.6 * time).max(0.0))
        },
    )
}

/// A square cloth that is drawn by its middle into a funnel.
pub fn funnel(size: f32) -> Sequence {
    let side = count((size * 0.35).sqrt(), 10);
    let half = side as f32 / 2.0;
    let throat = 0.25 * half;
    // The radius and height of the wall, at an arc length from where the cone turns into the spout.
    let wall = move |arc: f32| {
        let flare = (arc.hypot(0.2 * half) + arc) / 2.0;
        Vec2::new(throat + 0.8 * flare, arc - 0.4 * flare)
    };
    let (around, rows) = (count(2.6 * half, 8), count(0.33 * side as f32, 4));
    let cone = Mesh::tube(around, rows).simplices().moved(|point| {
        let profile = wall((point.y / rows as f32 * 1.2 + 0.1) * half);
        (Vec2::from_angle(point.x / around as f32 * TAU) * profile.x).extend(profile.y)
    });
    Builder::new([Mesh::sheet(side, side).simplices(), cone]).finish(side as usize, move |vertex, time| {
        let Vertex { part: 0, rest } = vertex else { return vertex.rest };
        let arc = rest.length();
        let profile = wall(arc - 1.25 * throat + 1.5 - 0.55 * time);
        let radius = (0.8 * arc).min(profile.x - rippling_gap(rest, time));
        let (direction, depth) = pleat(rest, radius / 0.8, side, 1.0);
        (direction * radius * (-0.7 * depth / radius.max(1.0)).exp()).extend(profile.y)
    })
}

/// Three layers of cloth in lasting contact. Each step is a Newton iteration: eight make a step of time,
/// and each goes half as far as the one before, in a direction of its own.
pub fn solver(size: f32) -> Sequence {
    const ITERATIONS: f32 = 8.0;
    let side = count((size / 6.0).sqrt(), 4);
    let layers = [0.0, 0.3, 0.7].map(|turn| {
        Mesh::sheet(side, side)
            .simplices()
            .moved(|point| Vec2::from_angle(turn).rotate(point.truncate()).extend(0.0))
    });
    let sequence = Builder::new(layers).finish(48, |Vertex { part, rest }, iteration| {
        let (error, layer) = (0.5f32.powf(iteration % ITERATIONS), part as f32);
        let time = (iteration / ITERATIONS).floor() + 1.0 - error;
        let swell = 2.0 * (0.12 * rest.x - 0.1 * time).sin() * (0.1 * rest.y + 0.05 * time).cos();
        let ripple = (0.4 * rest.x + 2.4 * iteration + 2.0 * layer).sin() * (0.3 * rest.y - iteration).cos();
        (rest + 0.1 * time * layer * Vec3::X).with_z(swell + 0.1 * layer + 0.04 * error * ripple)
    });
    Sequence { barrier: Some(0.105), ..sequence }
}

/// A cloth's height over what it lies on, which dips below zero in moving spots.
fn rippling_gap(rest: Vec3, time: f32) -> f32 {
    0.15 - 0.4 * (0.5 * rest.x + 0.2 * time).cos() * (0.4 * rest.y - 0.13 * time).cos()
}

/// Gathers the circle of cloth through `rest` to a smaller `radius`. Returns the point's new direction from
/// the axis and how far its pleat stands out.
fn pleat(rest: Vec3, radius: f32, side: u32, strength: f32) -> (Vec2, f32) {
    let (arc, pleats) = (rest.length(), (side / 8).clamp(3, 12) as f32);
    let slack = (1.0 - radius / arc.max(f32::MIN_POSITIVE)).clamp(0.0, 1.0) * strength;
    // The slack of a meander grows as the square of its bend; this starts more gently.
    let bend = 2.8 * slack / (slack + 0.08).sqrt();
    let meander = Meander::new(bend.min(Meander::CLOSED));
    let point = meander.point(rest.y.atan2(rest.x) * pleats, 0.0);
    (Vec2::from_angle(point.x / meander.pitch() / pleats), (point.y + meander.amplitude()) * arc / pleats)
}
