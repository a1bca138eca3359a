//! Everything that the host knows about connectivity, kept up to date by local changes.

mod assignment;
mod build;
mod cells;
#[cfg(feature = "cli")]
mod consistency;
mod contours;
mod edit;
mod exclusions;
mod faces;
mod lists;
mod mesh;
mod mirror;
mod orphans;
mod place;
mod restructure;
mod rims;
mod stand_ins;
mod survey;
mod tree;

pub use build::Locate;
pub use edit::Edit;
#[cfg(feature = "cli")]
pub use faces::faces;
pub use mesh::Mesh;
pub use mirror::Mirror;
pub use restructure::{Observation, Traversal};
pub use survey::moves_slowly;
pub use tree::{LEAVES, ROOT};

use crate::error::check_limit;
use crate::layout::{BodyRecord, NONE, TAG_MOVES, TAG_SELF_COLLIDES};
use crate::pipeline::Techniques;
use crate::step::round_up;
use crate::{MAX_ELEMENTS, Result};

/// Changed elements that take some milliseconds to derive.
const WORTH_A_THREAD: usize = 8192;

#[derive(Default)]
pub struct Topology {
    pub mesh: Mesh,
    pub cells: cells::Cells,
    assignment: assignment::Assignment,
    pub tree: tree::Tree,
    pub exclusions: exclusions::Exclusions,
    /// Each vertex's body and parent.
    pub vertices: Mirror<[u32; 2]>,
    pub bodies: Mirror<BodyRecord>,
    /// How many bodies leave out some pair.
    pub filtering_bodies: usize,
    /// Changes when a front may hold the wrong pairs although no leaf has moved.
    pub epoch: u32,
    /// Whether most triangles faced one way when the tree was built, so that cones may pay.
    pub is_sheet_like: bool,
    /// Whether elements have changed since the first were placed, or the caller had all rebuilt.
    pub was_edited: bool,
    pub restructuring: restructure::Restructuring,
    // These are brought up to date only for a query that uses them.
    pub contours: contours::Contours,
    pub orphans: orphans::Orphans,
    pub connected: Mirror<u32>,
    rims_are_current: bool,
}

impl Topology {
    /// Derives whatever edits have outdated. New elements are placed by `locate`, or by the hints.
    pub fn refresh(&mut self, locate: Option<Locate>) -> Result<()> {
        self.refresh_bodies();
        let count = self.mesh.vertices.len() as u32;
        if self.mesh.may_need_stand_ins {
            for vertex in self.mesh.changed_vertices.marked().to_vec() {
                stand_ins::refresh(&mut self.mesh, vertex);
            }
        }
        check_limit("elements", self.mesh.slots.len(), MAX_ELEMENTS)?;

        let mut vertices = self.mesh.changed_vertices.take();
        vertices.retain(|&vertex| vertex < count);
        let slots = self.mesh.changed_slots.take();
        self.was_edited |= self.tree.len() > 0 && !slots.is_empty();
        if self.cells.must_widen(&self.mesh, &slots) {
            vertices = (0..count).collect();
        }
        self.refresh_vertices(&vertices);
        self.orphans.outdate(&vertices);
        self.restructuring.chosen.clear();
        self.restructuring.is_unsettled |= self.tree.len() > 0 && 16 * slots.len() > self.tree.len();

        let changed = [self.mesh.displaced.take(), slots.clone()];
        let Self { mesh, cells, assignment, tree, exclusions, is_sheet_like, .. } = self;
        let hint = |vertex: u32| {
            let [x, y, z] = mesh.vertices[vertex as usize].hint;
            [x, y, z, x, y, z]
        };
        let locate = locate.unwrap_or(&hint);
        let refresh_cells = || {
            cells.pack(mesh, &slots);
            assignment.refresh(cells, mesh, &vertices, &slots);
        };
        side_by_side(slots.len() >= WORTH_A_THREAD, refresh_cells, || {
            let unplaced = place::sort_out(tree, mesh, changed);
            place::place(tree, mesh, &unplaced, locate);
            if 2 * unplaced.len() > tree.len() {
                *is_sheet_like = survey::faces_one_way(mesh, &unplaced, locate);
            }
            exclusions.refresh(mesh, &vertices)
        })
    }

    fn refresh_vertices(&mut self, changed: &[u32]) {
        self.vertices.grow_to(self.mesh.vertices.len(), [NONE; 2]);
        for &vertex in changed {
            let body = self.mesh.body_at(vertex).unwrap_or(NONE);
            let record = [body, self.mesh.vertices[vertex as usize].parent];
            let [old_body, _] = std::mem::replace(self.vertices.get_mut(vertex as usize), record);
            // Stand-ins go with their vertices to another body, whose filters may differ, unchanged.
            if self.filtering_bodies > 0 && body != old_body && body.max(old_body) != NONE {
                self.outdate_front();
            }
        }
    }

    pub fn orphans_may_fit(&self) -> bool {
        orphans::may_fit(&self.cells)
    }

    pub fn outdate_front(&mut self) {
        self.epoch = self.epoch.wrapping_add(1);
    }

    /// Derives what these techniques need.
    pub fn prepare(&mut self, techniques: Techniques) {
        let changed = self.tree.changed.take();
        self.rims_are_current &= changed.is_empty();
        self.contours.stale.extend(changed);
        if techniques.dual_cones && !self.rims_are_current {
            rims::refresh(&self.mesh, &mut self.tree, &mut self.connected);
            self.rims_are_current = true;
        } else if techniques.cones && !techniques.dual_cones {
            self.contours.refresh(&self.mesh, &self.tree);
        }
        if techniques.orphans {
            self.orphans.refresh(&self.mesh, &self.cells);
        }
    }

    fn refresh_bodies(&mut self) {
        const OPEN: [u32; 4] = [u32::MAX, u32::MAX, NONE, TAG_SELF_COLLIDES | TAG_MOVES];
        let filters = |[groups, mask, environment, flags]: [u32; 4]| {
            usize::from([groups, mask, environment, flags & OPEN[3]] != OPEN)
        };
        self.bodies.grow_to(self.mesh.bodies.len(), BodyRecord { tag: OPEN, ..BodyRecord::default() });
        for index in self.mesh.changed_bodies.take() {
            let options = self.mesh.options_of(index);
            let flags =
                u32::from(options.self_collision) * TAG_SELF_COLLIDES + u32::from(!options.fixed) * TAG_MOVES;
            let tag = [options.groups, options.mask, options.environment.unwrap_or(NONE), flags | index];
            let record = self.bodies.get_mut(index as usize);
            self.filtering_bodies = self.filtering_bodies + filters(tag) - filters(record.tag);
            let matters = filters(tag) + filters(record.tag) > 0;
            *record = BodyRecord { tag, thickness: round_up(options.thickness), ..*record };
            if matters {
                self.outdate_front();
            }
        }
    }

    /// Builds a subtree again for where its elements are now.
    pub fn rebuild(&mut self, node: u32, locate: Locate) {
        self.restructuring.chosen.clear();
        if node == ROOT {
            self.restructuring.fewest_tests.clear();
        }
        place::rebuild(&mut self.tree, &self.mesh, node, &[], locate);
    }

    /// Rebuilds the subtrees that the last query found spoiled, and returns their size in elements.
    pub fn restructure(&mut self, locate: Locate) -> u64 {
        let chosen = std::mem::take(&mut self.restructuring.chosen);
        self.rims_are_current = false;
        let size = chosen.iter().map(|&node| u64::from(self.tree.nodes[node as usize].count)).sum();
        // A subtree too deep to fit is rebuilt with its parent, which may take in a later one.
        self.contours.stale.extend(self.tree.changed.take());
        for node in chosen {
            if !self.tree.changed.contains(node) {
                self.rebuild(node, locate);
            }
        }
        size
    }

    pub fn heap_bytes(&self) -> usize {
        self.mesh.heap_bytes()
            + self.cells.heap_bytes()
            + self.assignment.heap_bytes()
            + self.tree.heap_bytes()
            + self.exclusions.heap_bytes()
            + self.contours.heap_bytes()
            + self.orphans.heap_bytes()
            + self.connected.heap_bytes()
            + self.vertices.heap_bytes()
            + self.bodies.heap_bytes()
    }
}

/// Runs both, the first on a thread of its own if that is `wanted` and there is one to be had.
fn side_by_side<T>(wanted: bool, mut first: impl FnMut() + Send, second: impl FnOnce() -> T) -> T {
    let (spawned, value) = std::thread::scope(|scope| {
        (wanted && std::thread::Builder::new().spawn_scoped(scope, &mut first).is_ok(), second())
    });
    if !spawned {
        first();
    }
    value
}
