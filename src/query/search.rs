//! What a query needs from a scene, on any version of wgpu.

use bytemuck::Pod;

use super::shortlist::Entry;
use crate::pipeline::Question;
use crate::topology::Topology;
use crate::{Budget, Result, Step};

/// One run of a question.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub question: &'static Question,
    /// Checked, and with a start for every vertex.
    pub step: &'a Step<'a>,
    /// What kernels find in `given_pairs`.
    pub given_pairs: &'a [[u32; 4]],
    /// A query that prunes looks at least this far.
    pub least_window: f32,
}

impl<'a> Request<'a> {
    pub fn new(question: &'static Question, step: &'a Step<'a>) -> Self {
        Self { question, step, given_pairs: &[], least_window: 0.0 }
    }
}

/// What a run found.
pub struct Found<List> {
    /// The question's share of the earliest time that any kernel noted, or 1.
    pub time: f32,
    pub vertex_times: Vec<f32>,
    pub list: List,
    /// Dual cones were used.
    pub approximate: bool,
}

pub trait Search {
    fn topology(&self) -> &Topology;

    fn budget(&self) -> Budget;

    /// Gives `decode` all pairs that can be near in this pose, and some others, if the host has them already.
    fn recall<List>(
        &mut self,
        request: Request,
        decode: impl Fn(&[Entry], &Topology) -> List,
    ) -> Option<List>;

    /// Runs a question to its end, and gives all its hits to `decode` at once, in no order.
    async fn list<Hit: Pod, List>(
        &mut self,
        request: Request<'_>,
        decode: impl Fn(&[Hit], &Topology) -> List,
    ) -> Result<Found<List>>;
}
