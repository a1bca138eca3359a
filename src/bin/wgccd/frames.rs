//! From mesh files to bodies and poses, one frame at a time.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use wgccd::io::{self, Mesh};
use wgccd::testkit::scenes::Changes;
use wgccd::testkit::stage::Cast;
use wgccd::{BodyOptions, Element};

use crate::console::{counted, warn_once};
use crate::motion::{Motion, Poses, Update};
use crate::settings::Bodies;

/// Reads a mesh, and passes on what its reader has to say.
pub fn read(path: &Path, previous: Option<&mut Mesh>) -> Result<Mesh> {
    let mesh = match previous {
        Some(previous) => io::read_like(path, previous)?,
        None => io::read(path)?,
    };
    mesh.warnings.iter().for_each(|warning| warn_once(path.display(), warning));
    if let Some(vertex) =
        mesh.positions.iter().position(|point| point.iter().any(|x| x.abs() > wgccd::MAX_COORDINATE))
    {
        return Err(wgccd::Error::BadCoordinate { vertex: vertex as u32 })
            .context(path.display().to_string());
    }
    Ok(mesh)
}

/// "run/a.obj to b.obj".
pub fn span(from: &Path, to: &Path) -> String {
    let beside = to.file_name().filter(|_| from.parent() == to.parent());
    format!("{} to {}", from.display(), beside.map_or(to, Path::new).display())
}

/// What joins every frame: the obstacles, and the frame's own loose vertices.
pub struct Surroundings {
    obstacles: Mesh,
    loose_vertices: bool,
    options: BodyOptions,
}

impl Surroundings {
    pub fn new(bodies: &Bodies, options: BodyOptions) -> Result<Self> {
        let mut this =
            Self { obstacles: Mesh::default(), loose_vertices: !bodies.no_loose_vertices, options };
        for path in &bodies.obstacle {
            let mesh = read(path, None)?;
            let (first, particles) = (this.obstacles.positions.len() as u32, this.particles(&mesh, path));
            let elements = mesh.elements.iter().chain(&particles);
            this.obstacles.elements.extend(elements.map(|element| element.map(|vertex| first + vertex)));
            this.obstacles.positions.extend(mesh.positions);
        }
        Ok(this)
    }

    /// The frame's elements, which keep their numbers, then its particles, then the obstacles.
    pub fn cast(&self, mesh: &Mesh, path: &Path) -> Cast {
        let mut cast = Cast::of_mesh(mesh, self.options);
        cast.add_body(self.particles(mesh, path), self.options.self_collision(false));
        let first = mesh.positions.len() as u32;
        let obstacles = self.obstacles.elements.iter().map(|element| element.map(|vertex| first + vertex));
        cast.add_body(obstacles, self.options.fixed(true));
        cast
    }

    /// A frame's positions, then the obstacles'.
    pub fn pose(&self, positions: &[[f64; 3]]) -> Vec<[f64; 3]> {
        [positions, &self.obstacles.positions].concat()
    }

    fn particles(&self, mesh: &Mesh, path: &Path) -> Vec<Element> {
        let loose = if self.loose_vertices { mesh.loose_vertices() } else { Vec::new() };
        if !loose.is_empty() {
            let cause = "vertices that no element names take part as particles, which ignore each other; \
                         --no-loose-vertices leaves them out";
            warn_once(path.display(), cause);
        }
        loose.into_iter().map(Element::Point).collect()
    }
}

/// A sequence of files.
pub struct Files {
    pub paths: Vec<PathBuf>,
    /// The name of a vertex field, and the duration of a step.
    pub velocity: Option<(String, f64)>,
    pub surroundings: Surroundings,
}

/// What one step leaves for the next.
#[derive(Default)]
pub struct Reader {
    previous: Option<Mesh>,
    /// The most vertices so far. A scene's number never falls, so shorter poses are padded.
    vertex_count: usize,
}

impl Reader {
    /// The step from frame `index` to the next. Steps must be asked for in order.
    pub fn motion(&mut self, files: &Files, index: usize) -> Result<Motion> {
        let (from, to) = (&files.paths[index], &files.paths[index + 1]);
        let is_first = self.previous.is_none();
        let mut earlier = self.previous.take().map_or_else(|| read(from, None), Ok)?;
        // Reading an STL frame can split vertices of the one before it.
        let known = earlier.positions.len();
        let later = read(to, Some(&mut earlier))?;
        let start = match &files.velocity {
            Some((field, duration)) => {
                let velocities = later.field(field).map_err(|error| error.in_file(to))?;
                let back = |(end, velocity): (&[f64; 3], &[f64; 3])| {
                    [0, 1, 2].map(|i| end[i] - duration * velocity[i])
                };
                later.positions.iter().zip(velocities).map(back).collect()
            }
            None => earlier.positions,
        };
        ensure!(
            start.len() == later.positions.len(),
            "{} has {} and {} has {}; a step between them needs --velocity FIELD --dt S",
            from.display(),
            counted(start.len(), "vertex"),
            to.display(),
            counted(later.positions.len(), "vertex"),
        );
        let update = if is_first || known != later.positions.len() || earlier.elements != later.elements {
            Update::Follow(files.surroundings.cast(&later, to))
        } else {
            Update::Apply(Changes::default())
        };
        let [start, end] = [&start, &later.positions].map(|positions| {
            let mut pose = files.surroundings.pose(positions);
            self.vertex_count = self.vertex_count.max(pose.len());
            pose.resize(self.vertex_count, [0.0; 3]);
            pose
        });
        self.previous = Some(later);
        let origin = span(from, to);
        Ok(Motion { number: index, origin, poses: Poses::new(start, end), update })
    }
}
