//! Small scenes in which rounding decides.

use glam::{DQuat, DVec3};
use wgccd::testkit::oracle::Point;
use wgccd::testkit::random::Random;
use wgccd::{BodyOptions, Element, Engine, Scene};

use crate::rewrite::Rule;

#[derive(Clone, Debug)]
pub struct Sample {
    pub bodies: Vec<Vec<Element>>,
    pub start: Vec<Point>,
    pub end: Vec<Point>,
    pub separation: f64,
}

/// How the vertices of a tangle lie.
#[derive(Clone, Copy, Debug)]
pub enum Layout {
    Scattered,
    /// On a lattice, where exact touches are common. Its spacing makes products inexact.
    Lattice,
    /// In a tilted slab a few roundings thick, where near misses are common.
    Flat,
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Scattered, Self::Lattice, Self::Flat];

    fn poses(self, count: usize, random: &mut Random) -> [Vec<Point>; 2] {
        let tilt = DQuat::from_scaled_axis(random.point(3.0).into());
        let start: Vec<Point> = (0..count).map(|_| random.point(1.0)).collect();
        let end = start.iter().map(|point| point.map(|value| value + random.range(-0.4, 0.4))).collect();
        let place = |[x, y, z]: Point| match self {
            Self::Scattered => [x, y, z],
            Self::Lattice => [x, y, z].map(|value| (2.0 * value).round() * (123_457.0 / 262_144.0)),
            Self::Flat => (tilt * DVec3::new(x, y, z * 1e-5)).into(),
        };
        [start, end].map(|pose| pose.into_iter().map(place).collect())
    }
}

impl Sample {
    /// A strip of triangles, two tetrahedra, a rod and particles, all through one another.
    pub fn tangle(layout: Layout, separation: f64, random: &mut Random) -> Self {
        let bodies = vec![
            (0..8).map(|i| Element::Triangle([i, i + 1, i + 2])).collect(),
            vec![Element::Tetrahedron([10, 11, 12, 13]), Element::Tetrahedron([11, 12, 13, 14])],
            vec![Element::Segment([15, 16]), Element::Point(17), Element::Point(18)],
        ];
        let [start, end] = layout.poses(19, random);
        Self { bodies, start, end, separation }
    }

    /// Tetrahedra that share no vertex, in one body.
    pub fn tetrahedra(layout: Layout, count: u32, random: &mut Random) -> Self {
        let bodies =
            vec![(0..count).map(|i| Element::Tetrahedron([0, 1, 2, 3].map(|k| 4 * i + k))).collect()];
        let [start, end] = layout.poses(4 * count as usize, random);
        Self { bodies, start, end, separation: 0.0 }
    }

    /// A tetrahedron at rest, and particles of another body exactly on one of its sides.
    pub fn studded(random: &mut Random) -> Self {
        let corners = [(); 4].map(|()| (DVec3::from(random.point(1.0)) * 65_536.0).round() / 65_536.0);
        let mut start: Vec<Point> = corners.map(Point::from).to_vec();
        for _ in 0..24 {
            let [u, v] = [(); 2].map(|()| (1 + random.below(31)) as f64 / 64.0);
            start.push((corners[0] * (1.0 - u - v) + corners[1] * u + corners[2] * v).into());
        }
        let particles = (4..start.len() as u32).map(Element::Point).collect();
        let bodies = vec![vec![Element::Tetrahedron([0, 1, 2, 3])], particles];
        Self { bodies, end: start.clone(), start, separation: 0.0 }
    }

    /// Particles that each pass exactly through one at rest, so that their boxes meet for one instant.
    pub fn passing(random: &mut Random) -> Self {
        let (mut start, mut end) = (Vec::new(), Vec::new());
        for row in 0..16 {
            let y = f64::from(row);
            start.extend([[0.0, y, 0.0], [-random.range(0.1, 1.0), y, 0.0]]);
            end.extend([[0.0, y, 0.0], [random.range(0.1, 1.0), y, 0.0]]);
        }
        Self { bodies: vec![(0..32).map(Element::Point).collect()], start, end, separation: 0.0 }
    }

    /// A square of 128 triangles, enough for a cone, at rest in z = 0. Vertex 40 is its middle.
    fn grid(random: &mut Random) -> Self {
        let mut start = Vec::new();
        for (row, column) in (0..81).map(|i| (i / 9, i % 9)) {
            let [x, y] = [column, row].map(|at| f64::from(at - 4) / 4.0 + random.range(-0.02, 0.02));
            start.push([x, y, 0.0]);
        }
        let corners = (0..72).filter(|i| i % 9 != 8);
        let triangles = corners.flat_map(|i| [[i, i + 1, i + 10], [i, i + 10, i + 9]].map(Element::Triangle));
        Self { bodies: vec![triangles.collect()], end: start.clone(), start, separation: 0.0 }
    }

    /// That square, tilted and rippling. Half of the time its middle vertex runs over its neighbours.
    pub fn sheet(separation: f64, random: &mut Random) -> Self {
        let mut sheet = Self { separation, ..Self::grid(random) };
        if random.chance(0.5) {
            sheet.end[40][0] += 0.3;
        } else {
            sheet.end.iter_mut().for_each(|point| point[2] = random.range(-0.03, 0.03));
        }
        let tilt = DQuat::from_scaled_axis(random.point(3.0).into());
        for point in sheet.start.iter_mut().chain(&mut sheet.end) {
            *point = (tilt * DVec3::from(*point)).into();
        }
        sheet
    }

    /// That square with one triangle so flat that rounding decides which way it faces.
    pub fn pinched(random: &mut Random) -> Self {
        let mut sheet = Self::grid(random).rounded();
        let along = random.range(0.1, 0.9);
        sheet.start[40] = DVec3::from(sheet.start[31]).lerp(sheet.start[41].into(), along).into();
        Self { end: sheet.start.clone(), ..sheet }
    }

    pub fn without_solids(mut self) -> Self {
        self.bodies.retain(|elements| !elements.iter().any(Element::is_solid));
        self
    }

    /// Scaled, and then shifted along every axis.
    pub fn placed(self, scale: f64, shift: f64) -> Self {
        Self { separation: self.separation * scale, ..self.mapped(|value| value * scale + shift) }
    }

    /// With every number rounded to f32.
    pub fn rounded(self) -> Self {
        let round = |value: f64| f64::from(value as f32);
        Self { separation: round(self.separation), ..self.mapped(round) }
    }

    fn mapped(&self, map: impl Fn(f64) -> f64) -> Self {
        let [start, end] = [&self.start, &self.end].map(|pose| pose.iter().map(|p| p.map(&map)).collect());
        Self { start, end, ..self.clone() }
    }

    pub fn under(self, rule: Rule) -> Self {
        Self { start: rule.choose(&self.start), end: rule.choose(&self.end), ..self }
    }

    pub fn elements(&self) -> Vec<Element> {
        self.bodies.concat()
    }

    pub fn scene(&self, engine: &Engine) -> Scene {
        let mut scene = Scene::new(engine, &self.start).unwrap();
        for elements in &self.bodies {
            scene.add_body(elements.iter().copied(), BodyOptions::default()).unwrap();
        }
        scene
    }
}
