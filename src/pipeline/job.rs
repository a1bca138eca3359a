//! One run of a query.

use super::traits::{Motion, Traits, VertexTimes};
use crate::culling::FrontUse;

/// Where the positions are in their buffers.
#[derive(Clone, Copy)]
pub struct Input {
    /// Of the start and end positions, in words.
    pub offsets: [u32; 2],
    pub strides: [u32; 2],
    /// How many vertices have a start of their own.
    pub start_count: u32,
    /// The fourth word of each start position has a bit for each coordinate that was rounded.
    pub has_rounding: bool,
}

#[derive(Clone, Copy)]
pub struct Job {
    pub traits: &'static Traits,
    pub input: Input,
    pub separation: f32,
    /// A pair that starts inside its separation is only kept from coming closer.
    pub no_closer: bool,
    /// What the host has taken off all positions.
    pub origin: glam::DVec3,
    /// The host has seen that elements move little for their size.
    pub is_slow: bool,
    /// The results stay on the GPU, so they are ordered there.
    pub resident: bool,
    /// How many results to make room for. A resident list holds no more.
    pub capacity: u32,
    /// How many pairs the host has given: the caller's own, or a sample for the front to prune by.
    pub given_pairs: u32,
    /// The unit of rounding of the positions that the caller will make, and what that comes to at the
    /// origin that the host has taken off.
    pub drift_unit: f32,
    pub origin_drift: f32,
    /// Pruning stops short of this time.
    pub least_window: f32,
    /// Kernels see the step's own records of the bodies, in place of the scene's.
    pub is_recast: bool,
    /// How it uses the front, if it does.
    pub front: Option<FrontUse>,
}

impl Job {
    /// A query from the host, on packed f32 positions.
    pub fn new(traits: &'static Traits, vertex_count: usize) -> Self {
        let input =
            Input { offsets: [0; 2], strides: [3; 2], start_count: vertex_count as u32, has_rounding: false };
        Self {
            traits,
            input,
            separation: 0.0,
            no_closer: false,
            origin: glam::DVec3::ZERO,
            is_slow: traits.motion == Motion::Still,
            resident: false,
            capacity: 0,
            given_pairs: 0,
            drift_unit: if traits.drifts { f32::EPSILON } else { 0.0 },
            origin_drift: 0.0,
            least_window: 0.0,
            is_recast: false,
            front: None,
        }
    }

    /// A solver's first pose is run as a fast step that keeps nothing too, so that no kernel is compiled later in the solve.
    pub fn rehearsal(&self) -> Option<Self> {
        let front = self.front.filter(|front| front.rehearses)?;
        Some(Self { is_slow: false, front: Some(FrontUse { renews_all: true, ..front }), ..*self })
    }

    pub fn searches_little(&self) -> bool {
        self.front.is_some_and(|front| !front.is_solving)
    }

    pub fn is_solving(&self) -> bool {
        self.front.is_some_and(|front| front.is_solving)
    }

    pub fn has_vertex_times(&self) -> bool {
        match self.traits.vertex_times {
            VertexTimes::Never => false,
            VertexTimes::OnGpu => self.resident,
            VertexTimes::Always => true,
        }
    }

    pub fn orders_list(&self) -> bool {
        self.resident && self.traits.entry_bytes() > 0
    }
}
