//! Small worlds of one body.

use glam::DVec3;
use wgccd::Element;
use wgccd::tools::random::Random;

use crate::world::World;

/// A grid of unit quads in the plane `z = 0`, from the origin.
pub fn quads(columns: u32, rows: u32) -> World {
    let points = (0..=rows).flat_map(|y| (0..=columns).map(move |x| [x.into(), y.into(), 0.0]));
    let firsts = (0..rows).flat_map(|y| (0..columns).map(move |x| y * (columns + 1) + x));
    let quad = |first| Element::Quad([first, first + 1, first + columns + 2, first + columns + 1]);
    World::new(points.collect(), firsts.map(quad).collect())
}

/// The same grid in triangles.
pub fn sheet(columns: u32, rows: u32) -> World {
    let World { start, bodies, .. } = quads(columns, rows);
    let halves = |quad: &Element| [[0, 1, 2], [0, 2, 3]].map(|half| half.map(|i| quad.vertices()[i]));
    World::new(start, bodies[0].elements.iter().flat_map(halves).map(Element::Triangle).collect())
}

/// A rough sheet that starts untangled and passes through itself in many places.
pub fn crumpling(side: u32, random: &mut Random) -> World {
    sheet(side, side).shaken(0.2, random).advanced().shaken(1.75, random)
}

/// Triangles with vertices of their own, about 1 across, scattered up to `reach` from the origin.
pub fn soup(count: u32, reach: f64, random: &mut Random) -> World {
    let mut points = Vec::new();
    for _ in 0..count {
        let centre = DVec3::from(random.point(reach));
        points.extend((0..3).map(|_| (centre + DVec3::from(random.point(0.5))).to_array()));
    }
    World::new(points, (0..count).map(|i| Element::Triangle([3 * i, 3 * i + 1, 3 * i + 2])).collect())
}

pub fn rod(segments: u32, random: &mut Random) -> World {
    let points = (0..=segments).map(|_| random.point(1.5)).collect();
    World::new(points, (0..segments).map(|i| Element::Segment([i, i + 1])).collect())
}

pub fn particles(count: u32, random: &mut Random) -> World {
    World::new((0..count).map(|_| random.point(1.5)).collect(), (0..count).map(Element::Point).collect())
}

pub fn unit_triangle() -> World {
    World::new(vec![[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], vec![Element::Triangle([0, 1, 2])])
}

/// A small sheet that falls through the unit triangle, whose face each of its vertices meets at time 0.5.
pub fn hail(columns: u32, rows: u32) -> World {
    let hail = sheet(columns, rows).placed(|point| point / 128.0 + DVec3::new(0.125, 0.125, 1.0));
    unit_triangle().and(hail.moving(|point| point - 2.0 * DVec3::Z))
}
