//! Which techniques `Auto` stands for. It goes by work counts, never by the clock.

use std::collections::HashMap;

use super::orphans::{self, Orphans};
use crate::layout::{TETRAHEDRON, TRIANGLE};
use crate::mesh::Cells;
use crate::tuning::{Cones, Switch, Tuning, Volume};

/// The techniques that one query uses.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Techniques {
    pub cones: bool,
    pub dual_cones: bool,
    pub rings: bool,
    pub orphans: bool,
    pub dops: bool,
}

/// The techniques that are sound for a kind of query.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub cones: bool,
    /// They can miss, so the answer must have a way to say that they were used.
    pub dual_cones: bool,
    pub orphans: bool,
    pub front: bool,
    /// Whether the answer stays the same if O-Sets are given up on the way.
    pub giving_up: bool,
}

impl Allowance {
    pub const ALL: Self = Self { cones: true, dual_cones: true, orphans: true, front: true, giving_up: true };
}

/// What the choice for one query rests on.
pub struct Circumstances<'a> {
    pub query: &'static str,
    pub allowance: Allowance,
    /// The query gives no counts back, and must record the same passes every time.
    pub resident: bool,
    /// The front is likely to spare most of the search.
    pub searches_little: bool,
    pub is_software: bool,
    pub is_smooth: bool,
    /// Cones and O-Sets know only the pairs of three dimensions.
    pub is_flat: bool,
    pub vertex_count: usize,
    pub cells: &'a Cells,
    pub orphans: &'a Orphans,
}

/// What earlier answers have shown.
#[derive(Default)]
pub struct Policy {
    /// `None` until cones have been tried.
    cones_pay: Option<bool>,
    queries_without_cones: u32,
    /// By name, the queries that have given up O-Sets, and their pairs of elements just after.
    crowds: HashMap<&'static str, Option<u64>>,
}

impl Policy {
    /// After this many queries without cones, the scene is surveyed for them again.
    const RETRY: u32 = 16;
    /// They do better than rings while they cover more than one element in this many.
    const LEAST_COVER: usize = 2;
    /// In smaller scenes they cannot repay their dispatch.
    const FEWEST_TRIANGLES: usize = 2048;
    /// Mending O-Sets around one vertex in this many costs about what they save in a step on the CPU.
    const MOST_MENDED: usize = 32;
    /// With more searches for an owner than this for each element, static assignment is faster.
    const MOST_SEARCHES: usize = 3;

    pub fn choose(&self, given: &Circumstances, tuning: &Tuning) -> Techniques {
        let Circumstances { allowance, cells, .. } = *given;
        let triangles = cells.census[TRIANGLE as usize];
        let likely = self.cones_pay.unwrap_or(given.is_smooth);
        let (cones, rings) = match tuning.cones {
            _ if !allowance.cones || given.is_flat || triangles == 0 => (false, false),
            Cones::Auto if triangles >= Self::FEWEST_TRIANGLES => (likely, !likely && !given.searches_little),
            Cones::Auto | Cones::Off => (false, false),
            Cones::On | Cones::Dual => (true, true),
        };
        let orphans_pay = self.orphans_pay(given);
        let orphans = tuning.orphan_sets == Switch::On || (tuning.orphan_sets == Switch::Auto && orphans_pay);
        // The boxes of tetrahedra are loose, which shows once their neighbours are out of the way.
        let tetrahedra = cells.census[TETRAHEDRON as usize];
        let dops_pay = orphans && orphans_pay && given.orphans.usable() && 2 * tetrahedra > cells.total();
        Techniques {
            cones,
            dual_cones: cones && tuning.cones == Cones::Dual && allowance.dual_cones,
            rings: rings && !cells.has_solids(),
            dops: tuning.volume == Volume::Dop16 || (tuning.volume == Volume::Auto && dops_pay),
            orphans: orphans && tuning.representatives && allowance.orphans && !given.is_flat,
        }
    }

    /// Whether it is time for that survey, which the next choice then goes by.
    pub fn begins_survey(&mut self) -> bool {
        let is_due = self.queries_without_cones >= Self::RETRY;
        if is_due {
            (self.cones_pay, self.queries_without_cones) = (None, 0);
        }
        is_due
    }

    fn orphans_pay(&self, given: &Circumstances) -> bool {
        let solids: usize = given.cells.census[TETRAHEDRON as usize..].iter().sum();
        // Beside a step on a real GPU, any mending on the host is long.
        let mendable =
            given.is_software && Self::MOST_MENDED * given.orphans.stale.marked().len() <= given.vertex_count;
        given.allowance.giving_up
            && !given.resident
            && !self.crowds.contains_key(given.query)
            && 2 * solids > given.cells.total()
            && orphans::may_fit(given.cells)
            && (!given.orphans.is_mending || mendable)
    }

    /// Says whether a query with O-Sets has met a crowd, where they cost ten times what they save:
    /// every pair of elements that has a pair of features must search for its owner.
    /// `searches` is `None` if the queues before them overflowed.
    pub fn finds_crowd(&mut self, query: &'static str, searches: Option<u32>, elements: usize) -> bool {
        let crowded = searches.is_none_or(|searches| searches as usize > Self::MOST_SEARCHES * elements);
        if crowded {
            self.crowds.insert(query, None);
        }
        crowded
    }

    /// O-Sets get another chance once the crowd has thinned to half.
    pub fn observe_crowd(&mut self, query: &'static str, element_pairs: u64) {
        if let Some(known) = self.crowds.get_mut(query)
            && 2 * element_pairs < *known.get_or_insert(element_pairs)
        {
            self.crowds.remove(query);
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
