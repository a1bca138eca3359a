//! What sets one query apart from another, as far as the stages that they share are concerned.

use super::kernel::Kernel;
use crate::culling::Allowance;

/// How vertices move in a query.
#[derive(Clone, Copy, PartialEq)]
pub enum Motion {
    /// They stay in the start pose.
    Still,
    /// They go from start to end, all at the same time.
    Together,
    /// Each may stop anywhere on its way, whatever the others do.
    Independent,
}

/// When a query gives each vertex a time.
#[derive(Clone, Copy, PartialEq)]
pub enum VertexTimes {
    Never,
    OnGpu,
    Always,
}

/// Who can have a query's list of hits.
#[derive(Clone, Copy)]
pub enum List {
    Nobody,
    ForHost,
    /// Only the earliest hit matters. `condense` drops from some hits those that cannot be it, and says
    /// whether one is surely at time 0. On the GPU that hit follows the summary.
    Earliest {
        condense: fn(&mut Vec<u8>) -> bool,
    },
    /// It can stay on the GPU too, where `writer` turns each hit into an entry.
    ForBoth {
        writer: Kernel,
        entry_bytes: usize,
    },
}

pub struct Traits {
    /// What earlier answers have shown is kept under this name.
    pub name: &'static str,
    pub motion: Motion,
    /// Whether the separation and the bodies' thickness count.
    pub is_thick: bool,
    /// Whether it wants only the earliest time, so that whatever comes later can be dropped.
    pub prunes: bool,
    /// Whether its pairs are an edge and a face, and not those that come into contact.
    pub crossings: bool,
    /// The culling that it may use, or `None` if it does not search the tree.
    pub culling: Option<Allowance>,
    pub list: List,
    pub vertex_times: VertexTimes,
    /// The share of the first time that it publishes.
    pub time_share: f32,
    /// Whether the caller will make rounded positions from its answer.
    pub drifts: bool,
    /// Whether the host tests each of its hits again, in f64.
    pub is_precise: bool,
}

impl Traits {
    /// A search for the pairs that touch in a step, with no list.
    pub const fn named(name: &'static str) -> Self {
        Self {
            name,
            motion: Motion::Together,
            is_thick: true,
            prunes: false,
            crossings: false,
            culling: Some(Allowance::ALL),
            list: List::Nobody,
            vertex_times: VertexTimes::Never,
            time_share: 1.0,
            drifts: false,
            is_precise: false,
        }
    }

    pub fn has_list(&self) -> bool {
        !matches!(self.list, List::Nobody)
    }

    /// The size of an entry in its list on the GPU, or 0 if it has none.
    pub fn entry_bytes(&self) -> u64 {
        if let List::ForBoth { entry_bytes, .. } = self.list { entry_bytes as u64 } else { 0 }
    }
}
