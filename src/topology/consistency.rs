//! Checks what local updates have left against what a fresh derivation gives.

use std::collections::{BTreeMap, BTreeSet};

use super::state::Topology;
use crate::bvh::{LEAVES, ROOT};
use crate::culling::{Contours, Orphans, Rings};
use crate::layout::{NONE, OWNS_FACE};
use crate::mesh::{Cells, Exclusions, Exemptions};
use crate::mesh::{STAND_IN, VACANT};
use crate::mesh::{face_name, faces, refresh_rods, sorted};

fn require(holds: bool, what: &str, index: u32) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("{what} of {index} is wrong")) }
}

fn in_order<T: Ord + Copy>(items: &[T]) -> Vec<T> {
    let mut items = items.to_vec();
    items.sort_unstable();
    items
}

impl Topology {
    pub fn check_consistency(&self) -> Result<(), String> {
        let mesh = &self.mesh;
        let vertices: Vec<u32> = (0..mesh.vertices.len() as u32).collect();
        let slots: Vec<u32> = (0..mesh.slots.len() as u32).collect();
        let mut stars = vec![Vec::new(); vertices.len()];
        // For each face, the solids that have it, whether a collapsed one does, and the quads less the stand-ins that do.
        let mut stood_for: BTreeMap<[u32; 3], (i32, bool, i32)> = BTreeMap::new();
        for (slot, &index) in mesh.slots.iter().zip(&slots).filter(|(slot, _)| **slot != VACANT) {
            slot.shape.vertices().iter().for_each(|&vertex| stars[vertex as usize].push(index));
            let stands = slot.body == STAND_IN || !mesh.is_cell(slot);
            let (rim, is_hollow) = (slot.shape.vertices(), mesh.is_hollow(slot));
            let sides: BTreeSet<_> = if mesh.is_flat && (is_hollow || rim.len() == 2) {
                let edges = rim.iter().zip(rim.iter().cycle().skip(1)).filter(|(a, b)| a != b);
                edges.map(|(&a, &b)| sorted([a, b, NONE])).collect()
            } else {
                faces(&slot.shape).map(sorted).collect()
            };
            for face in sides.into_iter().filter(|_| stands) {
                let (solids, has_collapsed, balance) = stood_for.entry(face).or_default();
                let is_collapsed = is_hollow && mesh.is_collapsed_in_plane(&slot.shape);
                *solids += i32::from(is_hollow && !is_collapsed);
                *has_collapsed |= is_collapsed;
                *balance += if slot.body == STAND_IN { -1 } else { i32::from(!is_hollow) };
            }
        }
        for (face, (solids, has_collapsed, balance)) in stood_for {
            require(
                balance + i32::from(solids.max(has_collapsed.into()) == 1) == 0,
                "a stand-in at the vertex",
                face[0],
            )?;
        }

        self.check_cells(&slots, &vertices)?;
        let mut exclusions = Exclusions::default();
        exclusions.refresh(mesh, &vertices).map_err(|error| error.to_string())?;
        let mut exemptions = Exemptions::default();
        exemptions.refresh(mesh, &vertices);
        require(self.exemptions.words.starts_with(&exemptions.words), "the table of exemptions", 0)?;
        let mut orphans = Orphans::default();
        let has_orphans = self.orphans.usable() && self.orphans.stale.marked().is_empty();
        if has_orphans {
            orphans.outdate(&vertices);
            orphans.refresh(mesh, &self.cells);
        }
        let mut rings = Rings::default();
        rings.stale.extend(vertices.iter().copied());
        rings.refresh(mesh, &self.cells);
        for (star, &vertex) in stars.iter_mut().zip(&vertices) {
            star.dedup();
            require(mesh.stars.get(vertex) == star, "the star", vertex)?;
            let body = self.records.vertices[vertex as usize].body;
            require(mesh.star(vertex).all(|(_, slot)| slot.body == body), "the body", vertex)?;
            require(
                exclusions.lists.get(vertex) == self.exclusions.lists.get(vertex),
                "the exclusion list",
                vertex,
            )?;
            let head =
                |of: &Exclusions| of.heads.get(vertex as usize).copied().filter(|head| head[0] != NONE);
            let same = head(&exclusions) == head(&self.exclusions)
                && exclusions.long_lists == self.exclusions.long_lists;
            require(same, "the head of the exclusion list", vertex)?;
            // Which element represents a feature decides its spelling.
            let spelled = |pairs: &[[u32; 4]]| {
                in_order(&pairs.iter().map(|&[a, b, c, d]| (a, sorted([b, c, d]))).collect::<Vec<_>>())
            };
            let same = spelled(orphans.lists.get(vertex)) == spelled(self.orphans.lists.get(vertex));
            require(same || !has_orphans, "the O-Set", vertex)?;
            // A vertex that no element has ever named has had no refresh.
            let is_current = !star.is_empty() && !self.rings.stale.contains(vertex);
            let same = rings.table.get(vertex as usize) == self.rings.table.get(vertex as usize);
            require(same || !is_current, "the ring", vertex)?;
        }
        self.check_tree(&slots)
    }

    /// The cells are the elements, and each feature is represented exactly once.
    fn check_cells(&self, slots: &[u32], vertices: &[u32]) -> Result<(), String> {
        let mut fresh = Cells { wide: self.cells.wide, ..Default::default() };
        fresh.pack(&self.mesh, slots);
        refresh_rods(&mut fresh, &self.mesh, vertices);
        require(fresh.census == self.cells.census, "the census", 0)?;
        let mut owners: BTreeMap<(u32, [u32; 3]), u32> = BTreeMap::new();
        for &cell in slots {
            // A failed batch can leave vacant slots at the end, which the next edit packs.
            let count = if cell < self.cells.count() { self.cells.face_count(cell) } else { 0 };
            require(count == fresh.face_count(cell), "the cell", cell)?;
            let marked = count == 0 || self.cells.segment_marks(cell) == fresh.segment_marks(cell);
            require(marked, "the folding", cell)?;
            for face in 0..count {
                let (corners, owns) = self.cells.face(cell, face);
                require(corners == fresh.face(cell, face).0, "the cell", cell)?;
                let mut tally = |sort: u32, vertices, bit: u32| {
                    *owners.entry((sort, sorted(vertices))).or_default() += u32::from(owns & bit != 0)
                };
                let (kind, name) = face_name(fresh.kind(cell), corners);
                tally(2 + kind, name, OWNS_FACE);
                for (i, (a, b)) in (0..3).map(|i| (corners[i], corners[(i + 1) % 3])).enumerate() {
                    tally(0, [a; 3], 1 << i);
                    if a != b {
                        tally(1, [a, b, a.max(b)], 8 << i);
                    }
                }
            }
        }
        owners
            .into_iter()
            .try_for_each(|((_, feature), count)| require(count == 1, "the assignment", feature[0]))
    }

    fn check_tree(&self, slots: &[u32]) -> Result<(), String> {
        let tree = &self.tree;
        let (mut open, mut reached, mut elements) =
            (Vec::from_iter((tree.len() > 0).then_some(ROOT)), Vec::new(), Vec::new());
        while let Some(index) = open.pop() {
            let node = tree.nodes[index as usize];
            let level = if node.is_leaf { LEAVES } else { node.depth };
            require(
                tree.levels.get(level).get(node.place_in_level as usize) == Some(&index),
                "the level",
                index,
            )?;
            let mut count = 0;
            for child in tree.children(index) {
                if node.is_leaf {
                    require(tree.leaf_of(child) == Some(index), "the leaf", child)?;
                    elements.push(child);
                    count += 1;
                } else {
                    let below = tree.nodes[child as usize];
                    require(below.parent == index && below.depth == node.depth + 1, "the parent", child)?;
                    open.push(child);
                    count += below.count;
                }
            }
            require(
                count == node.count && count > 0 && (index != ROOT || node.parent == NONE),
                "the count",
                index,
            )?;
            reached.push(index);
        }
        let cells: Vec<u32> = slots
            .iter()
            .copied()
            .filter(|&slot| self.mesh.is_cell(&self.mesh.slots[slot as usize]))
            .collect();
        require(in_order(&elements) == cells && reached.len() == tree.levels.total(), "the tree", ROOT)?;

        if self.contours.stale.marked().is_empty() {
            let mut contours = Contours::default();
            contours.stale.extend(reached);
            contours.refresh(&self.mesh, tree);
            if let Some(node) = self.contours.first_fault(&contours) {
                return require(false, "the contour", node);
            }
        }
        Ok(())
    }
}
