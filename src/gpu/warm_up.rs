//! Compiles ahead of time all the kernels that a scene can need.

use super::runner::Runner;
use super::scene::Scene;
use crate::pipeline::{Question, variants};
use crate::query::QUESTIONS;
use crate::{Query, Result};

impl Scene {
    /// Compiles every kernel that a query of this scene can need under its [tuning](Self::set_tuning),
    /// so that none is compiled in the middle of a run: from the host and on the GPU, in any
    /// precision, with any technique that `Auto` may choose, and in batches.
    ///
    /// Call it once the bodies are there. Kernels depend on what the scene has, so call it again after
    /// adding a new kind of element, the first filter, exclusion, plane, excuse or shared face, or many more elements.
    /// It compiles only what the engine lacks. As a query does, it sends edits to the device.
    pub fn warm_up(&mut self) -> Result<()> {
        self.warm_up_where(|_| true)
    }

    /// As [`warm_up`](Self::warm_up), for these queries and their methods on the host alone.
    pub fn warm_up_for(&mut self, queries: &[Query]) -> Result<()> {
        self.warm_up_where(|query| queries.contains(query))
    }

    fn warm_up_where(&mut self, is_wanted: impl Fn(&Query) -> bool) -> Result<()> {
        self.guarded(|scene| {
            scene.synchronise(None)?;
            for &(query, question) in QUESTIONS.iter().filter(|(query, _)| is_wanted(query)) {
                scene.compile(question, false)?;
                scene.compile(query.question(), true)?;
            }
            Ok(())
        })
    }

    fn compile(&mut self, question: &'static Question, resident: bool) -> Result<()> {
        let (gpu, tuning) = (&self.engine.gpu, &self.planner.tuning);
        for plan in variants::plans(question, resident, &mut self.topology, tuning, gpu.adapter) {
            let batched = if resident { Vec::new() } else { Runner::echoing(&plan, &[]) };
            for pass in plan.passes.iter().chain(&plan.top_by_level).chain(&batched) {
                crate::interrupt::check()?;
                self.engine.kernels.get(gpu, pass.kernel, pass.config)?;
            }
        }
        Ok(())
    }
}
