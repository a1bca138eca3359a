//! What the binary, the tests and the benchmarks need beyond the API. Not part of it.

use std::sync::Arc;

use super::kernels::Kernels;
use super::{Engine, Scene};
use crate::Result;
use crate::pipeline::{Job, Policy, Query};
use crate::tuning::Work;

#[doc(hidden)]
impl Engine {
    /// The same device with the settings of a real GPU.
    pub fn as_hardware(&self) -> Self {
        Self { is_software: false, images: false, ..self.clone() }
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
        self.policy = Policy::default();
        self.topology.restructuring = Default::default();
        self.topology.outdate_front();
    }

    /// Does now what the next query would do about edits, so that a benchmark can time it.
    pub fn flush(&mut self) -> Result<()> {
        self.work = Work::default();
        self.engine.clone().guarded(|| {
            self.synchronise(None)?;
            self.prepare(&Job::new(Query::Contacts, self.vertex_count()))?;
            self.engine.queue.submit([]);
            self.engine.wait()
        })
    }

    /// Holds what edits have left on the host against what a fresh scene would derive.
    pub fn check_consistency(&mut self) -> std::result::Result<(), String> {
        self.flush().map_err(|error| error.to_string())?;
        self.topology.check_consistency()
    }
}
