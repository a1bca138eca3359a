//! The motion that a query asks about.

use glam::DVec3;

use crate::error::{Error, Result, check_distance};
use crate::pose::{Pose, Position};
use crate::rounding::round_up;

/// Every vertex moving on a straight line, from `start` at time 0 to `end` at time 1.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Step<'a> {
    pub(crate) start: Pose<'a>,
    pub(crate) end: Pose<'a>,
    pub(crate) separation: f64,
    precise: bool,
    pub(crate) exact: bool,
    velocities: Option<(Pose<'a>, f64)>,
}

impl<'a> Step<'a> {
    /// One position for each vertex of the scene, at each end of the step.
    ///
    /// `start` may lack the last vertices if they are new in this step. Each then starts from its
    /// [velocity](Self::velocities), or failing that where the vertex that it was split from does.
    pub fn new<P: Position>(start: &'a [P], end: &'a [P]) -> Self {
        Self {
            start: P::pose(start),
            end: P::pose(end),
            separation: 0.0,
            precise: false,
            exact: false,
            velocities: None,
        }
    }

    /// The distance at which a pair is in contact. 0 by default.
    pub fn separation(self, separation: f64) -> Self {
        Self { separation, ..self }
    }

    /// Tests again, in f64 on the host, each pair that f32 could not clear. The tolerance falls
    /// from 1e-5 to 1e-13 of a pair's size, and a pair that starts further apart gets a time above zero.
    pub fn precise(self, precise: bool) -> Self {
        Self { precise, ..self }
    }

    /// As [`precise`](Self::precise), and settles in exact arithmetic what f64 cannot. A pair is then
    /// reported if and only if it comes into contact, and none is unresolved.
    #[cfg(feature = "exact")]
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    pub(crate) fn is_precise(&self) -> bool {
        self.precise || self.exact
    }

    /// One velocity for each vertex: those that `start` lacks start at `end - duration * velocity`.
    pub fn velocities<P: Position>(self, velocities: &'a [P], duration: f64) -> Self {
        Self { velocities: Some((P::pose(velocities), duration)), ..self }
    }

    /// Checks the step against a scene, and fills in the start of each new vertex from `storage`.
    pub(crate) fn completed<'b>(
        &self,
        vertex_count: usize,
        parent_of: impl Fn(u32) -> Option<u32>,
        storage: &'b mut Vec<[f64; 3]>,
    ) -> Result<Step<'b>>
    where
        'a: 'b,
    {
        check_distance("separation", self.separation)?;
        self.end.check("end positions", vertex_count)?;
        let known = self.start.len();
        let mut start = self.start;
        if known < vertex_count {
            if let Some((velocities, _)) = self.velocities {
                velocities.check("velocities", vertex_count)?;
            }
            let missing = Error::Length { what: "start positions", expected: vertex_count, found: known };
            for vertex in 0..vertex_count as u32 {
                let position = match self.velocities {
                    Some((velocities, duration)) if vertex as usize >= known => {
                        self.end.at(vertex) - duration * velocities.at(vertex)
                    }
                    _ => {
                        let lineage = std::iter::successors(Some(vertex), |&v| parent_of(v));
                        let source = lineage.take(vertex_count).find(|&v| (v as usize) < known);
                        self.start.at(source.ok_or_else(|| missing.clone())?)
                    }
                };
                storage.push(position.into());
            }
            start = Pose::Double(storage);
        }
        start.check("start positions", vertex_count)?;
        Ok(Step { start, ..*self })
    }

    pub(crate) fn locate(&self, vertex: u32) -> [f32; 6] {
        bytemuck::cast([self.start, self.end].map(|pose| pose.at(vertex).as_vec3().to_array()))
    }

    /// The most that any coordinate changes.
    pub(crate) fn farthest(&self) -> f32 {
        let change = |start: f32, end: f32| (end - start).abs().to_bits();
        // As bits, which order alike, so that the loop is vectorised.
        let bits = match (self.start, self.end) {
            (Pose::Single(start), Pose::Single(end)) => {
                start.as_flattened().iter().zip(end.as_flattened()).map(|(&a, &b)| change(a, b)).max()
            }
            _ => (0..self.end.len() as u32)
                .map(|vertex| self.locate(vertex))
                .flat_map(|path| (0..3).map(move |k| change(path[k], path[k + 3])))
                .max(),
        };
        f32::from_bits(bits.unwrap_or(0))
    }

    /// How far `start + fraction * (end - start)` can round away from the line, in units of rounding.
    pub(crate) fn drift(&self, vertex: u32) -> f64 {
        let (start, end) = (self.start.at(vertex), self.end.at(vertex));
        let drift = 1.5 * start.abs().max(end.abs()) + 3.0 * (end - start).abs();
        DVec3::select(start.cmpeq(end), DVec3::ZERO, drift).element_sum()
    }

    /// The positions in f32, each start with how far rounding moved that vertex at either end.
    pub(crate) fn rounded(&self) -> (Vec<[f32; 4]>, Vec<[f32; 3]>) {
        (0..self.end.len() as u32)
            .map(|vertex| {
                let exact = [self.start.at(vertex), self.end.at(vertex)];
                let [start, end] = exact.map(|position| position.as_vec3());
                let moved = (exact[0] - start.as_dvec3()).length().max((exact[1] - end.as_dvec3()).length());
                (start.extend(round_up(moved * (1.0 + 1e-9))).to_array(), end.to_array())
            })
            .unzip()
    }
}
