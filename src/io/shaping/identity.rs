//! Knows vertices by the ids that their files give them.

use std::collections::HashMap;

use super::groups::{Groups, widths};
use crate::io::assembly::mesh::Mesh;

/// Copies of one node are within this share of a typical edge.
const SAME_NODE: f64 = 1e-2;

/// A part, which is 0 if the ids are global, and an id in it.
pub(crate) type Id = (u32, i64);

#[derive(Default)]
pub(crate) struct Identity {
    /// One for each vertex, or none at all.
    pub ids: Vec<Id>,
    /// The vertices that have the same id.
    pub twins: Groups,
    /// Whether the ids say which vertices the parts share.
    pub is_global: bool,
}

/// Bodies that were meshed apart each count from 1, which shows as one id in two places.
pub(crate) fn identify(mesh: &mut Mesh) -> Identity {
    let with_ids = mesh.parts.iter().filter(|part| !part.ids.is_empty()).count();
    if with_ids == 0 {
        return Identity::default();
    }
    let all_have_ids = mesh.parts.iter().all(|part| part.ids.len() == part.vertex_count);
    for is_global in [true, false].into_iter().filter(|&is_global| all_have_ids || !is_global) {
        let mut ids = Vec::with_capacity(mesh.positions.len());
        for (place, part) in (0..).zip(&mesh.parts) {
            let id = |vertex: usize| part.ids.get(vertex).copied().unwrap_or(vertex as i64);
            ids.extend((0..part.vertex_count).map(|vertex| (if is_global { 0 } else { place }, id(vertex))));
        }
        let twins = twins(&ids);
        let reach = if twins.is_empty() { 0.0 } else { SAME_NODE * mesh.typical_edge() };
        if widths(mesh, &twins).all(|width| width <= reach) {
            return Identity { ids, twins, is_global };
        }
    }
    mesh.warnings.push("vertices in different places have the same id, so the ids are not used".into());
    Identity::default()
}

fn twins(ids: &[Id]) -> Groups {
    let mut order: Vec<u32> = (0..ids.len() as u32).collect();
    order.sort_by_key(|&vertex| ids[vertex as usize]);
    let runs = order.chunk_by(|&a, &b| ids[a as usize] == ids[b as usize]);
    runs.filter(|run| run.len() > 1).map(<[u32]>::to_vec).collect()
}

/// Gives the mesh the vertices of a frame that has the ids `wanted`. Says whether it could: whether the two
/// have the same nodes, however often each is listed.
pub(crate) fn reorder(mesh: &mut Mesh, ids: &[Id], wanted: &[Id]) -> bool {
    if ids == wanted {
        return true;
    }
    let in_use = mesh.in_use();
    let mut sources: HashMap<Id, usize> = HashMap::with_capacity(ids.len());
    for (vertex, &id) in ids.iter().enumerate() {
        let source = sources.entry(id).or_insert(vertex);
        if !in_use[*source] {
            *source = vertex;
        }
    }
    let places: HashMap<Id, u32> = wanted.iter().copied().zip(0..wanted.len() as u32).rev().collect();
    if places.len() != sources.len() || !wanted.iter().all(|id| sources.contains_key(id)) {
        return false;
    }
    let order: Vec<usize> = wanted.iter().map(|id| sources[id]).collect();
    for values in mesh.fields.values_mut().chain([&mut mesh.positions]) {
        *values = order.iter().map(|&source| values[source]).collect();
    }
    let numbers: Vec<u32> = ids.iter().map(|id| places[id]).collect();
    mesh.renumber(|vertex| numbers[vertex as usize]);
    true
}
