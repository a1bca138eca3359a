//! Which techniques `Auto` stands for. It goes by work counts, never by the clock.

use std::collections::HashMap;

use super::{Capacities, Job, Query, Queue};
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
    /// The kinds of query that have given up O-Sets, and their pairs of elements just after.
    crowds: HashMap<Query, Option<u64>>,
}

impl Policy {
    /// Cones that did not pay are tried again after this many queries.
    const RETRY: u32 = 16;
    /// They pay while they cover more than one element in this many.
    const LEAST_COVER: usize = 4;
    /// In smaller scenes they cannot repay their dispatch.
    const FEWEST_TRIANGLES: usize = 2048;
    /// Mending O-Sets around one vertex in this many costs about what they save in a step on the CPU.
    const MOST_MENDED: usize = 32;
    /// With more searches for an owner than this for each element, static assignment is faster.
    const MOST_SEARCHES: usize = 3;

    pub fn choose(&self, job: &Job, tuning: &Tuning, topology: &Topology, is_software: bool) -> Techniques {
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
        let orphans_pay = self.orphans_pay(job, topology, is_software);
        let orphans = tuning.orphan_sets == Switch::On || (tuning.orphan_sets == Switch::Auto && orphans_pay);
        // The boxes of tetrahedra are loose, which shows once their neighbours are out of the way.
        let tetrahedra = topology.cells.census[TETRAHEDRON as usize];
        let dops_pay =
            orphans && orphans_pay && topology.orphans.usable() && 2 * tetrahedra > topology.tree.len();
        Techniques {
            cones,
            // A list of crossings has no way to say that it is approximate.
            dual_cones: cones && tuning.cones == Cones::Dual && job.query != Query::Intersections,
            dops: tuning.volume == Volume::Dop16 || (tuning.volume == Volume::Auto && dops_pay),
            front: tuning.front == Switch::On,
            // O-Sets hold no pairs of an edge and a face.
            orphans: orphans && tuning.representatives && job.query != Query::Intersections,
        }
    }

    fn orphans_pay(&self, job: &Job, topology: &Topology, is_software: bool) -> bool {
        let solids: usize = topology.cells.census[TETRAHEDRON as usize..].iter().sum();
        // Beside a step on a real GPU, any mending on the host is long.
        let mendable = is_software
            && Self::MOST_MENDED * topology.orphans.stale.marked().len() <= topology.mesh.vertices.len();
        // A query on the GPU cannot give them up in a crowd. A safe step's fractions depend on which
        // pairs survive culling, and must not depend on earlier queries.
        let may_give_up = !job.resident && job.query != Query::SafeStep;
        may_give_up
            && !self.crowds.contains_key(&job.query)
            && 2 * solids > topology.tree.len()
            && topology.orphans_may_fit()
            && (!topology.was_edited || mendable)
    }

    /// Says whether a query with O-Sets has met a crowd, where they cost ten times what they save:
    /// every pair of elements that has a pair of features must search for its owner.
    pub fn finds_crowd(
        &mut self,
        query: Query,
        counters: &[u32],
        capacities: &Capacities,
        elements: usize,
    ) -> bool {
        let count = |queue: Queue| counters[queue.slot() as usize];
        // Those queues start with room for far more than a calm scene needs.
        let overflowed =
            Queue::all().any(|queue| queue < Queue::TESTS && count(queue) > capacities.of(queue));
        let crowded = overflowed || count(Queue::TESTS) as usize > Self::MOST_SEARCHES * elements;
        if crowded {
            self.crowds.insert(query, None);
        }
        crowded
    }

    /// O-Sets get another chance once the crowd has thinned to half.
    pub fn observe_crowd(&mut self, query: Query, element_pairs: u64) {
        if let Some(known) = self.crowds.get_mut(&query)
            && 2 * element_pairs < *known.get_or_insert(element_pairs)
        {
            self.crowds.remove(&query);
        }
    }

    /// `covered` is how many elements lay in culled patches, if cones were used.
    pub fn observe_cones(&mut self, covered: Option<u32>, elements: usize) {
        match covered {
            Some(covered) => {
                self.cones_pay = Some(Self::LEAST_COVER * covered as usize > elements);
                self.queries_without_cones = 0;
            }
            None => self.queries_without_cones = self.queries_without_cones.saturating_add(1),
        }
    }
}
