//! Finds, without ids, the vertices that the parts of a frame share.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::groups::{Groups, Links, leader};
use super::proximity::{COINCIDENT, within};
use crate::io::assembly::mesh::{Cell, Mesh};

/// Pieces of one body share every vertex at which they meet. Other parts may be bodies in contact, so they
/// share only the edges along which two open sheets meet.
pub(crate) fn shared_vertices(mesh: &mut Mesh) -> Groups {
    if mesh.parts.len() < 2 {
        return Groups::new();
    }
    let parts: Vec<usize> = mesh
        .parts
        .iter()
        .enumerate()
        .flat_map(|(k, part)| std::iter::repeat_n(k, part.vertex_count))
        .collect();
    let in_use = mesh.in_use();
    let vertices = (0..in_use.len() as u32).filter(|&vertex| in_use[vertex as usize]).collect();
    let mut meetings = within(&mesh.positions, vertices, 0.0);
    // Where one part has two vertices, nothing says which of them the other part has.
    meetings.retain(|group| group.array_windows().all(|&[a, b]| parts[a as usize] != parts[b as usize]));

    let (mut links, mut guessed) = (Links::new(in_use.len()), HashSet::new());
    for group in &meetings {
        let mut firsts = HashMap::new();
        for &vertex in group {
            let kin = &mesh.parts[parts[vertex as usize]].kin;
            let first = *firsts.entry(&kin.family).or_insert(vertex);
            links.join(first, vertex);
            guessed.extend((first != vertex && !kin.is_rank).then_some(group[0]));
        }
    }
    let family = |vertex: u32| &mesh.parts[parts[vertex as usize]].kin.family;
    for (ends, edges) in open_edges(mesh, &meetings) {
        if let [[a, b], [c, d]] = edges[..]
            && family(a) != family(c)
        {
            links.join(a, c);
            links.join(b, d);
            guessed.extend(ends);
        }
    }
    if !guessed.is_empty() {
        mesh.warnings.push(format!(
            "the frame's files seem to be pieces of one body, so the vertices that they share are joined ({} of them)",
            guessed.len()
        ));
    }
    links.groups()
}

/// The edges between meetings that only one shell has, by the first vertices of those meetings.
fn open_edges(mesh: &Mesh, meetings: &Groups) -> BTreeMap<[u32; 2], Vec<[u32; 2]>> {
    let firsts: HashMap<u32, u32> =
        meetings.iter().flat_map(|group| group.iter().map(|&vertex| (vertex, group[0]))).collect();
    let mut uses = BTreeMap::new();
    for rim in mesh.cells.iter().filter_map(Cell::rim) {
        for (&a, &b) in rim.iter().zip(rim.iter().cycle().skip(1)) {
            if let (Some(&p), Some(&q)) = (firsts.get(&a), firsts.get(&b)) {
                *uses.entry(if p < q { ([p, q], [a, b]) } else { ([q, p], [b, a]) }).or_insert(0) += 1;
            }
        }
    }
    let mut open: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for ((ends, edge), _) in uses.into_iter().filter(|&(_, count)| count == 1) {
        open.entry(ends).or_default().push(edge);
    }
    open
}

/// Vertices that come apart were never one.
pub(crate) fn still_shared(mesh: &mut Mesh, mut groups: Groups) -> Groups {
    if groups.is_empty() {
        return groups;
    }
    let (in_use, reach) = (mesh.in_use(), COINCIDENT * mesh.typical_edge());
    let mut parted = 0;
    for group in &mut groups {
        let (centre, count) = (mesh.at(leader(group, &in_use)), group.len());
        group.retain(|&vertex| !in_use[vertex as usize] || mesh.at(vertex).distance(centre) <= reach);
        parted += count - group.len();
    }
    groups.retain(|group| group.len() > 1);
    if parted > 0 {
        mesh.warnings.push(format!(
            "vertices that the frame's files shared come apart, and are separate from this step on ({parted} of them)"
        ));
    }
    groups
}

/// Ranks may overlap by a layer of cells that they do not mark as ghosts.
pub(crate) fn drop_overlap(mesh: &mut Mesh, shared: &Groups) {
    let shared: HashSet<u32> = shared.iter().flatten().copied().collect();
    let mut seen = HashSet::new();
    mesh.cells.retain(|cell| {
        if !cell.vertices().iter().all(|vertex| shared.contains(vertex)) {
            return true;
        }
        let mut corners = cell.vertices().to_vec();
        corners.sort_unstable();
        seen.insert((cell.rim().is_some(), corners))
    });
}
