//! The flags that set up a scene.

use clap::Args;
use wgccd::testkit::stage::Stage;
use wgccd::tuning::Tuning;
use wgccd::{BodyOptions, Budget, Engine, Plane};

use super::techniques::Techniques;
use crate::values::{plane, positive};

#[derive(Args, Clone)]
pub struct Settings {
    /// Of solids, test only the faces on the boundary, with their edges and vertices
    #[arg(long)]
    boundary_only: bool,
    /// Add an endless floor or wall through a point, with a normal to its free side; may be repeated
    #[arg(long, value_name = "X,Y,Z,NX,NY,NZ", allow_hyphen_values = true, value_parser = plane)]
    plane: Vec<Plane>,
    /// The GPU memory for candidate pairs; more work than fits runs in batches [default: 512]
    #[arg(long, value_name = "MIB", value_parser = positive)]
    memory: Option<usize>,
    /// Refuse a step or frame with more pairs than this [default: 8388608]
    #[arg(long, value_name = "N", value_parser = positive)]
    max_pairs: Option<usize>,
    #[command(flatten)]
    techniques: Techniques,
}

impl Settings {
    pub fn body(&self) -> BodyOptions {
        BodyOptions::default().boundary_only(self.boundary_only)
    }

    pub fn budget(&self) -> Budget {
        let budget = Budget::default();
        let budget = self.memory.map_or(budget, |mebibytes| budget.bytes((mebibytes as u64) << 20));
        self.max_pairs.map_or(budget, |pairs| budget.results(pairs))
    }

    pub fn tuning(&self) -> Tuning {
        self.techniques.tuning()
    }

    pub fn stage(&self, engine: &Engine, tuning: Tuning) -> wgccd::Result<Stage> {
        Ok(Stage::new(engine, tuning, self.budget())?.with_planes(&self.plane))
    }
}
