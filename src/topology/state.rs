//! What edits outdate, and the order in which it is derived again.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::bvh::{self, Locate, ROOT, Regrowth, Restructuring, Tree};
use crate::culling::{self, Assignment, Contours, Orphans, Rims, Rings, Techniques};
use crate::error::check_limit;
use crate::mesh::{self, Cells, Edit, Exclusions, Exemptions, Mesh, Records};
use crate::threads::side_by_side;
use crate::{BodyId, MAX_ELEMENTS, Result};

/// Changed elements that take some milliseconds to derive.
const WORTH_A_THREAD: usize = 8192;

/// Tells a scene from all others in the process.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Identity(u64);

impl Default for Identity {
    fn default() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Ordering::Relaxed))
    }
}

#[derive(Default)]
pub struct Topology {
    pub mesh: Mesh,
    pub identity: Identity,
    /// How many batches of edits the mesh has had.
    pub edits: u64,
    /// That count at the last refresh.
    pub revision: u32,
    /// Whether the device has yet to hear of some change.
    pub is_unsent: bool,

    pub records: Records,
    pub cells: Cells,
    pub exclusions: Exclusions,
    pub exemptions: Exemptions,
    pub assignment: Assignment,

    pub tree: Tree,
    pub restructuring: Restructuring,
    /// Changes when the front is to be forgotten.
    pub epoch: u32,
    /// Whether much of the tree was smooth patches when it was built, so that cones may pay.
    pub is_smooth: bool,
    /// Whether elements were added whose boxes are mostly empty.
    pub has_slivers: bool,

    // These are brought up to date only for a query that uses them.
    pub contours: Contours,
    pub orphans: Orphans,
    pub rims: Rims,
    pub rings: Rings,
}

impl Topology {
    pub fn edit<T>(&mut self, changes: impl FnOnce(&mut Edit) -> Result<T>) -> Result<T> {
        let value = Edit::apply(&mut self.mesh, changes)?;
        self.note_edit();
        Ok(value)
    }

    pub fn note_edit(&mut self) {
        self.is_unsent = true;
        self.edits += 1;
    }

    /// Derives whatever edits have outdated. New elements are placed by `locate`, or by the hints.
    pub fn refresh(&mut self, locate: Option<Locate>) -> Result<()> {
        self.revision = self.edits as u32;
        self.records.refresh_bodies(&mut self.mesh, self.revision);
        mesh::refresh_stand_ins(&mut self.mesh);
        check_limit("elements", self.mesh.slots.len(), MAX_ELEMENTS)?;

        let count = self.mesh.vertices.len() as u32;
        let mut vertices = self.mesh.changed_vertices.take();
        vertices.retain(|&vertex| vertex < count);
        let (slots, displaced) = (self.mesh.changed_slots.take(), self.mesh.displaced.take());
        self.records.refresh_vertices(&self.mesh, &vertices, self.revision);
        self.exemptions.refresh(&self.mesh, &vertices);
        self.rings.stale.extend(vertices.iter().copied());
        self.orphans.is_mending |= self.tree.len() > 0 && !slots.is_empty();
        self.restructuring.chosen.clear();
        if let Some(regrowth) = &mut self.restructuring.regrowth {
            regrowth.outdated.extend(slots.iter().chain(&displaced).copied());
        }
        self.restructuring.is_unsettled |= self.tree.len() > 0 && 16 * slots.len() > self.tree.len();

        let Self { mesh, cells, assignment, orphans, tree, exclusions, is_smooth, has_slivers, .. } = self;
        let hint = |vertex: u32| {
            let [x, y, z] = mesh.vertices[vertex as usize].hint;
            [x, y, z, x, y, z]
        };
        let locate = locate.unwrap_or(&hint);
        let refresh_cells = || {
            let all: Option<Vec<u32>> = cells.pack(mesh, &slots).then(|| (0..count).collect());
            let vertices = all.as_ref().unwrap_or(&vertices);
            assignment.refresh(cells, mesh, vertices, &slots);
            mesh::refresh_rods(cells, mesh, vertices);
            orphans.outdate(vertices);
        };
        let reached = side_by_side(slots.len() >= WORTH_A_THREAD, refresh_cells, || {
            let unplaced = bvh::sort_out(tree, mesh, &displaced, &slots);
            bvh::place(tree, mesh, &unplaced, locate);
            if 2 * unplaced.len() > tree.len() {
                *is_smooth = culling::has_smooth_patches(mesh, tree, locate);
            }
            *has_slivers |= culling::has_slivers(mesh, tree, &unplaced, locate);
            exclusions.refresh(mesh, &vertices)
        })?;
        self.records.refresh_vertices(&self.mesh, &reached, self.revision);
        if self.tree.len() == 0 {
            self.restructuring.note_new_tree();
        }
        Ok(())
    }

    /// The body of a vertex that has one, as the device knows it.
    #[inline]
    pub fn body_of(&self, vertex: u32) -> BodyId {
        self.mesh.body_id(self.records.vertices[vertex as usize].body)
    }

    /// Derives what these techniques need.
    pub fn prepare(&mut self, techniques: Techniques) {
        self.note_changed_nodes();
        if techniques.dual_cones {
            self.rims.refresh(&self.mesh, &mut self.tree);
        } else if techniques.cones {
            self.contours.refresh(&self.mesh, &self.tree);
        }
        if techniques.rings {
            self.rings.refresh(&self.mesh, &self.cells);
        }
        if techniques.orphans {
            self.orphans.refresh(&self.mesh, &self.cells);
        }
    }

    fn note_changed_nodes(&mut self) {
        let changed = self.tree.changed.take();
        self.rims.is_current &= changed.is_empty();
        self.contours.stale.extend(changed);
    }

    /// Builds the whole tree for where the elements are now, as if the scene were new.
    pub fn rebuild(&mut self, locate: Locate) -> Result<()> {
        let had_tree = self.tree.len() > 0;
        self.refresh(Some(locate))?;
        if had_tree {
            self.rebuild_subtree(ROOT, locate);
        }
        self.orphans.is_mending = false;
        self.is_unsent = true;
        Ok(())
    }

    fn rebuild_subtree(&mut self, node: u32, locate: Locate) {
        if node == ROOT {
            self.restructuring.note_new_tree();
        }
        bvh::rebuild(&mut self.tree, &self.mesh, node, &[], locate);
        self.is_unsent = true;
    }

    /// Rebuilds the subtrees that the last query found spoiled, and returns their size in elements.
    pub fn restructure(&mut self, locate: Locate) -> u64 {
        let chosen = std::mem::take(&mut self.restructuring.chosen);
        let size: u64 = chosen.iter().map(|&node| u64::from(self.tree.nodes[node as usize].count)).sum();
        self.note_changed_nodes();
        for node in chosen {
            // A subtree too deep to fit is rebuilt with its parent, which may take in a later one.
            if !self.tree.changed.contains(node) {
                self.rebuild_subtree(node, locate);
            }
        }
        size + self.regrow(locate) as u64
    }

    /// Goes on with a new tree, and takes it into use once it is whole. Returns the elements placed.
    fn regrow(&mut self, locate: Locate) -> usize {
        let Self { restructuring, tree, mesh, .. } = self;
        if std::mem::take(&mut restructuring.begins_regrowth) && tree.len() > 0 {
            restructuring.regrowth = Some(Regrowth::begin(tree, mesh, locate));
        }
        let slice = Restructuring::slice(tree);
        let placed = restructuring.regrowth.as_mut().map_or(0, |regrowth| regrowth.advance(slice));
        if let Some(regrowth) = restructuring.regrowth.take_if(|regrowth| regrowth.is_done()) {
            mesh.displaced.extend(regrowth.replace(tree));
            restructuring.note_new_tree();
            self.is_unsent = true;
        }
        placed
    }

    pub fn heap_bytes(&self) -> usize {
        self.mesh.heap_bytes()
            + self.records.heap_bytes()
            + self.cells.heap_bytes()
            + self.exclusions.heap_bytes()
            + self.exemptions.words.heap_bytes()
            + self.assignment.heap_bytes()
            + self.tree.heap_bytes()
            + self.restructuring.regrowth.as_ref().map_or(0, Regrowth::heap_bytes)
            + self.contours.heap_bytes()
            + self.orphans.heap_bytes()
            + self.rings.heap_bytes()
            + self.rims.connected.heap_bytes()
    }
}
