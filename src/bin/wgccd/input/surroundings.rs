//! The bodies that take part besides a frame's own elements.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use wgccd::io::Frame;
use wgccd::testkit::stage::Cast;
use wgccd::{BodyOptions, Element};

use super::frame::{Reading, files_of, read};
use crate::output::console::warn_once;

/// What takes part besides a file's elements.
#[derive(Args, Clone)]
pub struct Bodies {
    /// Add a fixed body, whose vertices are numbered after the frame's; may be repeated
    #[arg(long, value_name = "FILE")]
    pub obstacle: Vec<PathBuf>,
    /// Leave out the vertices that no element names, which are otherwise particles
    #[arg(long)]
    pub no_loose_vertices: bool,
}

/// What joins every frame: the obstacles, and the frame's own loose vertices.
pub struct Surroundings {
    /// The obstacles' files, whose vertices and elements follow, joined.
    pub paths: Vec<PathBuf>,
    sources: Vec<(u32, String)>,
    positions: Vec<[f64; 3]>,
    elements: Vec<Element>,
    loose_vertices: bool,
    options: BodyOptions,
}

impl Surroundings {
    pub fn new(bodies: &Bodies, reading: &Reading, options: BodyOptions) -> Result<Self> {
        let mut this = Self {
            paths: files_of(&bodies.obstacle),
            sources: Vec::new(),
            positions: Vec::new(),
            elements: Vec::new(),
            loose_vertices: !bodies.no_loose_vertices,
            options,
        };
        for path in &bodies.obstacle {
            let frame = read(path, &reading.for_obstacles())?;
            let (first, particles) = (this.positions.len() as u32, this.particles(&frame, path));
            let elements = frame.elements().iter().chain(&particles);
            this.elements.extend(elements.map(|element| element.map(|vertex| first + vertex)));
            this.sources.push((first, path.display().to_string()));
            this.positions.extend(frame.positions());
        }
        Ok(this)
    }

    /// The frame's elements, which keep their numbers, then its particles, then the obstacles.
    pub fn cast(&self, frame: &Frame, path: &Path) -> Cast {
        let mut cast = Cast::default();
        cast.add_body(frame.elements().iter().copied(), self.options);
        cast.add_body(self.particles(frame, path), self.options.self_collision(false));
        let first = frame.positions().len() as u32;
        let obstacles = self.elements.iter().map(|element| element.map(|vertex| first + vertex));
        cast.add_body(obstacles, self.options.fixed(true));
        cast
    }

    /// A frame's positions, then the obstacles'.
    pub fn pose(&self, positions: &[[f64; 3]]) -> Vec<[f64; 3]> {
        [positions, &self.positions].concat()
    }

    /// The first vertex and the name of the frame's mesh or of each of its parts, and of each obstacle.
    pub fn sources(&self, frame: &Frame) -> Vec<(u32, String)> {
        let own = match frame.parts() {
            [] | [_] => vec![(0, "mesh".to_owned())],
            parts => parts.iter().map(|(first, path)| (*first, path.display().to_string())).collect(),
        };
        let count = frame.positions().len() as u32;
        own.into_iter()
            .chain(self.sources.iter().map(|(first, name)| (count + first, name.clone())))
            .collect()
    }

    fn particles(&self, frame: &Frame, path: &Path) -> Vec<Element> {
        let loose = if self.loose_vertices { frame.loose_vertices().to_vec() } else { Vec::new() };
        if !loose.is_empty() {
            let cause = "vertices that no element names take part as particles, which ignore each other; \
                         --no-loose-vertices leaves them out";
            warn_once(path.display(), cause);
        }
        loose.into_iter().map(Element::Point).collect()
    }
}
