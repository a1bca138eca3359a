//! What the binary, the tests and the benchmarks need beyond the API. Not part of it.

use std::ops::Range;
use std::sync::Arc;

use super::engine::Engine;
use super::kernels::Kernels;
use super::probe::Event;
use super::scene::Scene;
use crate::Result;
use crate::blocking::block;
use crate::pipeline::{Adapter, Job, Planner};
use crate::query::contacts;

#[doc(hidden)]
impl Engine {
    /// The same device with the settings of a real GPU.
    pub fn as_hardware(&self) -> Self {
        let mut engine = self.clone();
        engine.gpu.adapter =
            Adapter { is_software: false, images: false, subgroups: false, ..engine.gpu.adapter };
        engine
    }

    /// The same device, as if one binding held no more than this.
    pub fn with_binding_bytes(&self, binding_bytes: u64) -> Self {
        let mut engine = self.clone();
        engine.gpu.adapter.binding_bytes = binding_bytes;
        engine
    }

    /// The same device, with counts and failures that other engines do not share.
    pub fn probed(&self) -> Self {
        let mut engine = self.clone();
        engine.gpu.probe = Arc::default();
        engine
    }

    /// How often this has happened.
    pub fn count(&self, event: Event) -> u64 {
        self.gpu.probe.tally(event).count
    }

    /// Makes these of the coming events fail, counted from 0, and no others.
    pub fn fail(&self, event: Event, coming: Range<u64>) {
        let mut tally = self.gpu.probe.tally(event);
        tally.failing = tally.count + coming.start..tally.count.saturating_add(coming.end);
    }

    /// The same device, with each kernel's name and WGSL passed through `rewrite`.
    pub fn rewriting(&self, rewrite: impl Fn(&str, String) -> String + Send + Sync + 'static) -> Self {
        let mut kernels = Kernels::default();
        kernels.rewrite = Some(Box::new(rewrite));
        Self { kernels: Arc::new(kernels), ..self.clone() }
    }
}

#[doc(hidden)]
impl Scene {
    /// Drops whatever earlier answers have taught the scene, so that a benchmark can repeat a step.
    pub fn forget(&mut self) {
        self.planner = Planner::new(self.engine.gpu.adapter, self.planner.tuning);
        self.topology.restructuring = Default::default();
        self.topology.epoch += 1;
        self.shortlist = None;
    }

    /// Lowers the most work in one submission, so that a small scene meets the bound.
    pub fn limit_submissions(&mut self, load: u64) {
        self.runner.most_load = load;
    }

    /// Lowers the number of pairs at time 0 after which batches stop, likewise.
    pub fn limit_ties(&mut self, ties: u64) {
        self.runner.most_ties = ties;
    }

    /// Does now what the next query would do about edits, so that a benchmark can time it.
    pub fn flush(&mut self) -> Result<()> {
        block(self.counting(async |scene| {
            scene.synchronise(None)?;
            scene.configure(&Job::new(&contacts::QUESTION.traits, scene.vertex_count()))?;
            scene.engine.gpu.queue.submit([]);
            scene.engine.gpu.wait()
        }))
    }

    /// Holds what edits have left on the host against what a fresh scene would derive.
    pub fn check_consistency(&mut self) -> std::result::Result<(), String> {
        self.flush().map_err(|error| error.to_string())?;
        self.topology.check_consistency()
    }
}
