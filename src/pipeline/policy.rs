//! Which techniques `Auto` stands for. It goes by work counts, never by the clock.

use super::{Job, Query};
use crate::layout::{TETRAHEDRON, TRIANGLE};
use crate::topology::Topology;
use crate::tuning::{Cones, Switch, Tuning, Volume};

/// The techniques that one query uses.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Techniques {
    pub cones: bool,
    pub dual_cones: bool,
    pub front: bool,
    pub orphans: bool,
    pub dops: bool,
}

/// What earlier answers have shown.
#[derive(Default)]
pub struct Policy {
    /// `None` until cones have been tried.
    cones_pay: Option<bool>,
    queries_without_cones: u32,
}

impl Policy {
    /// Cones that did not pay are tried again after this many queries.
    const RETRY: u32 = 32;
    /// In smaller scenes they cannot repay their dispatch.
    const FEWEST_TRIANGLES: usize = 2048;
    /// Past this, the set-up of O-Sets and the memory of 16-DOPs count for more.
    const MOST_TETRAHEDRA: usize = 1 << 17;

    pub fn choose(&self, job: &Job, tuning: &Tuning, topology: &Topology) -> Techniques {
        if job.bare_pairs.is_some() || job.query == Query::Inversions {
            return Techniques::default();
        }
        let triangles = topology.cells.census[TRIANGLE as usize];
        // A query on the GPU gives no counts back, and must record the same passes every time.
        let due = !job.resident && self.queries_without_cones >= Self::RETRY;
        let likely = self.cones_pay.unwrap_or(topology.is_sheet_like) || due;
        let cones = match tuning.cones {
            // A patch is clear for vertices that keep the same time, which a safe step's need not.
            _ if job.query == Query::SafeStep || triangles == 0 => false,
            Cones::Auto => likely && triangles >= Self::FEWEST_TRIANGLES,
            other => other != Cones::Off,
        };
        // O-Sets and 16-DOPs measure faster only on tetrahedra. O-Sets take long to edit.
        let tetrahedra = topology.cells.census[TETRAHEDRON as usize];
        let suited = 2 * tetrahedra > topology.tree.len() && topology.tree.len() <= Self::MOST_TETRAHEDRA;
        let orphans = match tuning.orphan_sets {
            Switch::Auto => suited && !topology.was_edited,
            other => other == Switch::On,
        };
        Techniques {
            cones,
            // A list of crossings has no way to say that it is approximate.
            dual_cones: cones && tuning.cones == Cones::Dual && job.query != Query::Intersections,
            dops: tuning.volume == Volume::Dop16 || (tuning.volume == Volume::Auto && suited),
            front: tuning.front == Switch::On,
            // O-Sets hold no pairs of an edge and a face.
            orphans: orphans && tuning.representatives && job.query != Query::Intersections,
        }
    }

    /// `covered` is how many elements lay in culled patches, if cones were used.
    pub fn observe(&mut self, covered: Option<u32>, elements: usize) {
        match covered {
            Some(covered) => {
                *self = Self { cones_pay: Some(3 * covered as usize > elements), queries_without_cones: 0 }
            }
            None => self.queries_without_cones = self.queries_without_cones.saturating_add(1),
        }
    }
}
