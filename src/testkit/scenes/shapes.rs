//! Meshes on a lattice of unit cells, centred on the origin.

use std::collections::HashMap;
use std::f32::consts::FRAC_PI_4;

use glam::{UVec3, Vec3};

use crate::Element;

#[derive(Clone, Default)]
pub struct Mesh {
    pub points: Vec<Vec3>,
    pub elements: Vec<Element>,
}

impl Mesh {
    /// A rectangle of quads in the plane `z = 0`.
    pub fn sheet(columns: u32, rows: u32) -> Self {
        let corners = |cell: UVec3| {
            let first = cell.y * (columns + 1) + cell.x;
            Element::Quad([first, first + 1, first + columns + 2, first + columns + 1])
        };
        let elements = lattice(UVec3::new(columns, rows, 1)).map(corners).collect();
        Self { points: centred_points(UVec3::new(columns, rows, 0)), elements }
    }

    /// A sheet whose last column of vertices is its first.
    pub fn tube(around: u32, rows: u32) -> Self {
        let sheet = Self::sheet(around, rows);
        let wrap = |vertex| vertex / (around + 1) * around + vertex % (around + 1) % around;
        Self {
            points: sheet
                .points
                .chunks(around as usize + 1)
                .flat_map(|row| &row[..row.len() - 1])
                .copied()
                .collect(),
            elements: sheet.elements.iter().map(|element| element.map(wrap)).collect(),
        }
    }

    /// A box full of hexahedra.
    pub fn block(cells: [u32; 3]) -> Self {
        let cells = UVec3::from(cells);
        let (row, layer) = (cells.x + 1, (cells.x + 1) * (cells.y + 1));
        let corners = |cell: UVec3| {
            let first = cell.x + cell.y * row + cell.z * layer;
            let base = [first, first + 1, first + row + 1, first + row];
            Element::Hexahedron(std::array::from_fn(|i| base[i % 4] + layer * (i / 4) as u32))
        };
        Self { points: centred_points(cells), elements: lattice(cells).map(corners).collect() }
    }

    /// A block with `width` cells across, rounded towards a cylinder along `z`.
    pub fn cylinder(width: u32, height: u32) -> Self {
        Self::block([width, width, height]).moved(|point| {
            let squared = (point / width as f32 * 2.0).powf(2.0);
            point * Vec3::new(1.0 - 0.2 * squared.y, 1.0 - 0.2 * squared.x, 1.0)
        })
    }

    /// The surface of a box, in quads that face outwards.
    pub fn hollow_box(cells: [u32; 3]) -> Self {
        let (mut mesh, mut numbers) = (Self::default(), HashMap::new());
        for (axis, far) in (0..3).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let (u, v) = ((axis + 2 - far) % 3, (axis + 1 + far) % 3);
            for cell in lattice(UVec3::new(cells[u], cells[v], 1)) {
                let corners = [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(du, dv)| {
                    let mut corner = UVec3::ZERO;
                    (corner[axis], corner[u], corner[v]) =
                        (cells[axis] * far as u32, cell.x + du, cell.y + dv);
                    *numbers.entry(corner).or_insert_with(|| {
                        mesh.points.push(corner.as_vec3() - UVec3::from(cells).as_vec3() / 2.0);
                        mesh.points.len() as u32 - 1
                    })
                });
                mesh.elements.push(Element::Quad(corners));
            }
        }
        mesh
    }

    /// A sphere of `12 × cells²` triangles.
    pub fn sphere(cells: u32, radius: f32) -> Self {
        let evenly = |value: f32| (value / cells as f32 * 2.0 * FRAC_PI_4).tan();
        Self::hollow_box([cells; 3]).moved(|point| point.map(evenly).normalize() * radius).simplices()
    }

    pub fn moved(self, place: impl Fn(Vec3) -> Vec3) -> Self {
        Self { points: self.points.into_iter().map(place).collect(), ..self }
    }

    /// Cuts each quad into two triangles, and each hexahedron into six tetrahedra around a diagonal.
    pub fn simplices(self) -> Self {
        self.split(|_, element| match element {
            Element::Quad(corners) => halves(corners),
            Element::Hexahedron(v) => [(1, 2), (2, 3), (3, 7), (7, 4), (4, 5), (5, 1)]
                .map(|(i, j)| Element::Tetrahedron([v[0], v[i], v[j], v[6]]))
                .into(),
            other => vec![other],
        })
    }

    /// Replaces each element, given with its number, by several.
    pub fn split(self, parts: impl Fn(usize, Element) -> Vec<Element>) -> Self {
        let elements = self.elements.into_iter().enumerate().flat_map(|(i, element)| parts(i, element));
        Self { elements: elements.collect(), points: self.points }
    }

    pub fn centre_of(&self, element: &Element) -> Vec3 {
        let corners = element.vertices();
        corners.iter().map(|&vertex| self.points[vertex as usize]).sum::<Vec3>() / corners.len() as f32
    }
}

pub fn halves([a, b, c, d]: [u32; 4]) -> Vec<Element> {
    vec![Element::Triangle([a, b, c]), Element::Triangle([a, c, d])]
}

/// The nearest whole number that is at least `least`.
pub fn count(value: f32, least: u32) -> u32 {
    (value.round() as u32).max(least)
}

/// Rises smoothly from 0 to 1 as `value` does, and stays there.
pub fn ease(value: f32) -> f32 {
    let value = value.clamp(0.0, 1.0);
    value * value * (3.0 - 2.0 * value)
}

/// The cells of a box, with `x` running fastest.
pub fn lattice(size: UVec3) -> impl Iterator<Item = UVec3> {
    (0..size.z)
        .flat_map(move |z| (0..size.y).flat_map(move |y| (0..size.x).map(move |x| UVec3::new(x, y, z))))
}

fn centred_points(cells: UVec3) -> Vec<Vec3> {
    lattice(cells + 1).map(|corner| corner.as_vec3() - cells.as_vec3() / 2.0).collect()
}
