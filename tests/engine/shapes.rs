//! Small worlds of one body.

use glam::DVec3;
use wgccd::Element;
use wgccd::testkit::random::Random;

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

/// What a block's cells are cut into.
#[derive(Clone, Copy, Debug)]
pub enum Solid {
    Tetrahedra,
    Pyramids,
    Prisms,
    Hexahedra,
    /// Each of the others in turn, so that neighbours do not always conform.
    Mixed,
}

impl Solid {
    pub const ALL: [Self; 5] = [Self::Hexahedra, Self::Tetrahedra, Self::Pyramids, Self::Prisms, Self::Mixed];

    fn cut(self, cell: usize, v: [u32; 8]) -> Vec<Element> {
        match self {
            Self::Tetrahedra => [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]
                .map(|(i, j)| Element::Tetrahedron([v[0], v[i], v[j], v[6]]))
                .into(),
            Self::Pyramids => [[0, 1, 2, 3, 6], [0, 4, 5, 1, 6], [0, 3, 7, 4, 6]]
                .map(|corners| Element::Pyramid(corners.map(|i| v[i])))
                .into(),
            Self::Prisms => [[0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]]
                .map(|corners| Element::Prism(corners.map(|i| v[i])))
                .into(),
            Self::Hexahedra => vec![Element::Hexahedron(v)],
            Self::Mixed => Self::ALL[cell % 4].cut(cell, v),
        }
    }
}

/// A box of unit cells from the origin. Its vertices are numbered at random, so quads are cut either way.
pub fn block([columns, rows, layers]: [u32; 3], solid: Solid, random: &mut Random) -> World {
    let floor = quads(columns, rows);
    let size = floor.start.len();
    let mut numbers: Vec<u32> = (0..size as u32 * (layers + 1)).collect();
    random.shuffle(&mut numbers);
    let mut points = vec![[0.0; 3]; numbers.len()];
    for (place, &number) in numbers.iter().enumerate() {
        let [x, y, _] = floor.start[place % size];
        points[number as usize] = [x, y, (place / size) as f64];
    }
    let cells =
        (0..layers as usize).flat_map(|layer| floor.elements().into_iter().map(move |quad| (layer, quad)));
    let elements = cells.enumerate().flat_map(|(cell, (layer, quad))| {
        solid.cut(
            cell,
            std::array::from_fn(|i| numbers[quad.vertices()[i % 4] as usize + size * (layer + i / 4)]),
        )
    });
    World::new(points, elements.collect())
}
