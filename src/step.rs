//! The motion that a query asks about.

use crate::error::{Error, Result, check_distance};
use crate::pose::{Pose, Position};
use crate::{BodyId, BodyOptions, Turn};

/// Every vertex moving from `start` at time 0 to `end` at time 1: on a straight line, unless its body
/// [turns](Self::turns).
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Step<'a> {
    pub(crate) start: Pose<'a>,
    pub(crate) end: Pose<'a>,
    pub(crate) separation: f64,
    precise: bool,
    pub(crate) exact: bool,
    pub(crate) vertex_fractions: bool,
    pub(crate) no_closer: bool,
    pub(crate) plane_moves: &'a [(BodyId, f64)],
    velocities: Option<(Pose<'a>, f64)>,
    pub(crate) turns: &'a [Turn],
    /// Unless it is empty, the device takes each body's thickness and filters from here, by its index.
    pub(crate) recast: &'a [BodyOptions],
}

impl<'a> Step<'a> {
    /// One position for each vertex of the scene, at each end of the step.
    ///
    /// `start` may lack the last vertices if they are new in this step. Each then starts from its
    /// [velocity](Self::velocities), or failing that where the vertex that it was split from does.
    pub fn new<P: Position>(start: &'a [P], end: &'a [P]) -> Self {
        Self::between(P::pose(start), P::pose(end))
    }

    pub(crate) fn between(start: Pose<'a>, end: Pose<'a>) -> Self {
        Self {
            start,
            end,
            separation: 0.0,
            precise: false,
            exact: false,
            vertex_fractions: true,
            no_closer: false,
            plane_moves: &[],
            velocities: None,
            turns: &[],
            recast: &[],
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

    /// Whether a safe step gives each vertex a fraction of its own, as it does by default. In a step that is
    /// not clear those take a second search, which is long where a mesh is carried past its own elements.
    pub fn vertex_fractions(self, vertex_fractions: bool) -> Self {
        Self { vertex_fractions, ..self }
    }

    /// Lets a pair that starts inside its separation go on, as long as it comes no closer. Without this
    /// it is in contact at time 0, and the safe step is 0. Its separation for this step is the distance
    /// at which it starts, less some dozens of roundings.
    pub fn no_closer(self, no_closer: bool) -> Self {
        Self { no_closer, ..self }
    }

    /// Moves each of these planes so far along its normal during the step, from where the scene has it.
    /// Afterwards, [`Scene::set_plane`](crate::Scene::set_plane) keeps it there.
    pub fn plane_moves(self, plane_moves: &'a [(BodyId, f64)]) -> Self {
        Self { plane_moves, ..self }
    }

    /// Makes these bodies move on arcs from their start to their end positions. [`Turn`] has the path.
    /// The other bodies keep to straight lines. Such a step cannot be exact.
    pub fn turns(self, turns: &'a [Turn]) -> Self {
        Self { turns, ..self }
    }

    pub(crate) fn recast(self, recast: &'a [BodyOptions]) -> Self {
        Self { recast, ..self }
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
                velocities.check_dimensions("velocities", self.end.dimensions())?;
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
}
