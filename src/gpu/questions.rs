//! The questions that the host can ask and wait for. `src/query/` has what each one does.

use super::engine::Engine;
use super::scene::Scene;
use crate::blocking::block;
use crate::error::{check_distance, check_limit};
use crate::query;
use crate::{
    Contacts, Error, FirstTime, Impact, Intersections, Inversion, NearPairs, Pair, Position, Result,
    SafeStep, Step,
};

impl Scene {
    /// Every pair that comes within its separation during the step.
    pub fn contacts(&mut self, step: &Step) -> Result<Contacts> {
        block(self.contacts_async(step))
    }

    /// The earliest time among [`contacts`](Self::contacts), found with less work.
    pub fn first_time(&mut self, step: &Step) -> Result<FirstTime> {
        block(self.first_time_async(step))
    }

    /// How much of the step may be taken so that the positions, rounded to f32, keep every pair
    /// beyond its separation: nine tenths of the way to the first contact, or all of a clear step.
    /// A pair is stopped some dozens of roundings early, so that the next step can slide it or part it.
    ///
    /// A [precise](Step::precise) step of f64 positions allows for rounding to f64 instead, and
    /// gives every vertex the one fraction. So does a step with [turns](Step::turns), whose positions
    /// come from [`pose_at`](Self::pose_at).
    pub fn safe_step(&mut self, step: &Step) -> Result<SafeStep> {
        block(self.safe_step_async(step))
    }

    /// Every pair within `distance`, plus its bodies' thickness, in one pose. Their times are 0,
    /// and their distances are computed in f32.
    pub fn near<P: Position>(&mut self, positions: &[P], distance: f64) -> Result<Contacts> {
        block(self.near_async(positions, distance))
    }

    /// As [`near`](Self::near), for a solver that needs small distances: each is computed in f64, to
    /// seven digits however small it is, and the pairs are exactly those within `distance`. Without
    /// the feature `exact`, both hold only down to 1e-13 of a pair's size.
    pub fn near_precise<P: Position>(&mut self, positions: &[P], distance: f64) -> Result<NearPairs> {
        block(self.near_precise_async(positions, distance))
    }

    /// Every edge that crosses or touches a face with which it shares no vertex, every two such rods,
    /// all neighbours that overlap, and every vertex inside a solid of another body or behind a plane.
    /// The lists are exact, for f32 and for f64 positions.
    pub fn intersections<P: Position>(&mut self, positions: &[P]) -> Result<Intersections> {
        block(self.intersections_async(positions))
    }

    /// The solids that go flat or turn inside out during the step, by index. The step's separation
    /// plays no part. Those that f32 leaves unresolved are settled in f64, and in a
    /// [precise](Step::precise) step all are.
    pub fn inversions(&mut self, step: &Step) -> Result<Vec<Inversion>> {
        block(self.inversions_async(step))
    }
}

/// The same questions as futures, which never wait for the device inside `poll`. Any executor can run
/// them, and nobody need poll the device. One that is dropped leaves the scene usable.
impl Scene {
    /// [`contacts`](Self::contacts), without blocking.
    pub async fn contacts_async(&mut self, step: &Step<'_>) -> Result<Contacts> {
        self.with_step(step, query::arcs::contacts).await
    }

    /// [`first_time`](Self::first_time), without blocking.
    pub async fn first_time_async(&mut self, step: &Step<'_>) -> Result<FirstTime> {
        self.with_step(step, query::arcs::first_time).await
    }

    /// [`safe_step`](Self::safe_step), without blocking.
    pub async fn safe_step_async(&mut self, step: &Step<'_>) -> Result<SafeStep> {
        self.with_step(step, query::arcs::safe_step).await
    }

    /// [`near`](Self::near), without blocking.
    pub async fn near_async<P: Position>(&mut self, positions: &[P], distance: f64) -> Result<Contacts> {
        check_distance("distance", distance)?;
        self.with_step(&Step::new(positions, positions).separation(distance), query::near::ask).await
    }

    /// [`near_precise`](Self::near_precise), without blocking.
    pub async fn near_precise_async<P: Position>(
        &mut self,
        positions: &[P],
        distance: f64,
    ) -> Result<NearPairs> {
        check_distance("distance", distance)?;
        let pose = Step::new(positions, positions).separation(distance);
        self.with_step(&pose, query::near::ask_precisely).await
    }

    /// [`intersections`](Self::intersections), without blocking.
    pub async fn intersections_async<P: Position>(&mut self, positions: &[P]) -> Result<Intersections> {
        self.with_step(&Step::new(positions, positions), query::intersections::ask).await
    }

    /// [`inversions`](Self::inversions), without blocking.
    pub async fn inversions_async(&mut self, step: &Step<'_>) -> Result<Vec<Inversion>> {
        self.with_step(step, query::arcs::inversions).await
    }
}

impl Engine {
    /// One with no bodies, which the step fits.
    fn scene_for(&self, step: &Step) -> Result<Scene> {
        match step.end.dimensions() {
            2 => Scene::new(self, &vec![[0f32; 2]; step.end.len()]),
            _ => Scene::new(self, &vec![[0f32; 3]; step.end.len()]),
        }
    }

    /// Runs the elementary test on the caller's own pairs, with no tree and no filters. The answer
    /// for each is `None` if it is clear.
    pub fn test_pairs(&self, pairs: &[Pair], step: &Step) -> Result<Vec<Option<Impact>>> {
        block(self.test_pairs_async(pairs, step))
    }

    /// [`test_pairs`](Self::test_pairs), without blocking.
    pub async fn test_pairs_async(&self, pairs: &[Pair], step: &Step<'_>) -> Result<Vec<Option<Impact>>> {
        if !step.turns.is_empty() {
            return Err(Error::BadTurn { turn: 0, reason: "is for a body, and lone pairs have none" });
        }
        let count = step.end.len();
        check_limit("vertices", count, crate::MAX_VERTICES)?;
        let pairs = query::given_pairs::spell(pairs, count)?;
        self.scene_for(step)?
            .with_step(step, async |scene, step| query::given_pairs::ask(scene, &pairs, step).await)
            .await
    }
}
