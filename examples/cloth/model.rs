//! A square sheet above a ball. An edge of the sheet is 1 long, and y is up.

use std::f32::consts::{PI, TAU};

use glam::Vec3;

/// Two bodies over one array of vertices, the sheet's first and row by row.
pub struct Model {
    /// Vertices along one side of the sheet.
    pub side: u32,
    pub positions: Vec<[f32; 3]>,
    pub sheet: Vec<[u32; 3]>,
    pub ball: Vec<[u32; 3]>,
}

impl Model {
    pub fn new(side: u32) -> Self {
        let radius = 0.14 * side as f32;
        let mut positions = Vec::new();
        for vertex in 0..side * side {
            let [x, z] = [vertex % side, vertex / side].map(|i| i as f32 - 0.5 * (side - 1) as f32);
            // A perfectly flat sheet would have no reason to buckle one way or the other.
            let ripple = 0.1 * (0.5 * x + 0.3 * z).sin();
            positions.push([x + 0.3, 10.0 * radius + ripple, z - 0.2]);
        }
        let corner = |column, row| row * side + column;
        let sheet = grid(side - 1, side - 1, corner).collect();

        let rings = side.div_ceil(3).max(4);
        let north = positions.len() as u32;
        positions.push([0.0, radius, 0.0]);
        for (ring, slice) in (1..rings).flat_map(|ring| (0..2 * rings).map(move |slice| (ring, slice))) {
            let (down, around) = (PI * ring as f32 / rings as f32, TAU * slice as f32 / (2 * rings) as f32);
            let direction = Vec3::new(down.sin() * around.cos(), down.cos(), down.sin() * around.sin());
            positions.push((radius * direction).into());
        }
        let south = positions.len() as u32;
        positions.push([0.0, -radius, 0.0]);
        let corner = |slice, ring| match ring {
            0 => north,
            _ if ring == rings => south,
            _ => north + 1 + (ring - 1) * 2 * rings + slice % (2 * rings),
        };
        let ball = grid(2 * rings, rings, corner).filter(|[a, b, c]| a != b && b != c && c != a).collect();
        Self { side, positions, sheet, ball }
    }

    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.sheet.iter().chain(&self.ball).copied()
    }
}

/// Two triangles for each cell, with the diagonals alternating so that none is the easy way to fold.
fn grid(columns: u32, rows: u32, corner: impl Fn(u32, u32) -> u32) -> impl Iterator<Item = [u32; 3]> {
    (0..columns * rows).flat_map(move |cell| {
        let (x, y) = (cell % columns, cell / columns);
        let [a, b, c, d] = [corner(x, y), corner(x, y + 1), corner(x + 1, y + 1), corner(x + 1, y)];
        if (x + y) % 2 == 0 { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    })
}
