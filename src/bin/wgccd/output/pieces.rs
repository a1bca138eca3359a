//! The connected pieces of a scene, which pictures colour and the report names.

use std::collections::HashMap;

use glam::Vec3;
use wgccd::testkit::stage::Cast;

/// For connected pieces in turn. None is near the red and amber of a picture's marks.
const COLOURS: [Vec3; 5] = [
    Vec3::new(0.55, 0.72, 0.92),
    Vec3::new(0.60, 0.84, 0.68),
    Vec3::new(0.76, 0.70, 0.92),
    Vec3::new(0.52, 0.84, 0.86),
    Vec3::new(0.80, 0.85, 0.62),
];
const OBSTACLE: Vec3 = Vec3::splat(0.85);

pub struct Pieces {
    lowest: Vec<u32>,
    /// By a piece's lowest vertex.
    colours: HashMap<u32, Vec3>,
}

impl Pieces {
    pub fn new(cast: &Cast, vertex_count: usize) -> Self {
        let (lowest, mut colours) = (cast.components(vertex_count), HashMap::new());
        for &(body, element) in &cast.elements {
            let colour =
                if is_obstacle(cast, body) { OBSTACLE } else { COLOURS[colours.len() % COLOURS.len()] };
            colours.entry(lowest[element.vertices()[0] as usize]).or_insert(colour);
        }
        Self { lowest, colours }
    }

    /// The lowest vertex of the piece that has this one.
    pub fn lowest(&self, vertex: u32) -> u32 {
        self.lowest[vertex as usize]
    }

    pub fn colour(&self, vertex: u32) -> Vec3 {
        self.colours.get(&self.lowest(vertex)).copied().unwrap_or(OBSTACLE)
    }
}

pub fn is_obstacle(cast: &Cast, body: usize) -> bool {
    cast.bodies[body].get_fixed()
}
