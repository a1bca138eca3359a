//! The directed edges that a patch's triangles do not cancel, and how they are mended into one loop.

use crate::Element;
use crate::mesh::Mesh;

/// From one vertex to another.
pub type Edge = [u32; 2];

/// Mending that takes more rings of triangles than this is given up.
const MOST_ROUNDS: usize = 6;

/// One loop that visits no vertex twice, around a patch and its fillers.
pub struct Loop {
    pub vertices: Vec<u32>,
    /// Triangles from outside the patch. The proof needs only their corners, so it holds even after an
    /// edit has removed them.
    pub fillers: Vec<[u32; 3]>,
}

pub fn edges_of([a, b, c]: [u32; 3]) -> [Edge; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Any other element fails its patch's cone, so its edges do not matter.
pub fn triangle(mesh: &Mesh, element: u32) -> Option<[u32; 3]> {
    match mesh.slots[element as usize].shape {
        Element::Triangle(corners) => Some(corners),
        _ => None,
    }
}

/// The edges that are left, in order, once each has cancelled its reverse.
pub fn cancel(edges: impl IntoIterator<Item = Edge>) -> Vec<Edge> {
    // Sorts an edge next to its reverse.
    let key = |[from, to]: Edge| {
        u64::from(from.min(to)) << 32 | u64::from(from.max(to)) << 1 | u64::from(from > to)
    };
    let mut keys: Vec<u64> = edges.into_iter().map(key).collect();
    keys.sort_unstable();
    let mut left = Vec::new();
    for copies in keys.chunk_by(|a, b| a >> 1 == b >> 1) {
        let (low, high) = ((copies[0] >> 32) as u32, copies[0] as u32 >> 1);
        let net: i64 = copies.iter().map(|edge| if edge & 1 == 0 { 1 } else { -1 }).sum();
        let edge = if net > 0 { [low, high] } else { [high, low] };
        left.extend(std::iter::repeat_n(edge, net.unsigned_abs() as usize));
    }
    left.sort_unstable();
    left
}

/// The tree cuts a surface by position, which leaves pinches, islands and holes along the cut. This
/// takes in triangles around them, at most one for `edges_per_filler` edges, until one loop is left.
pub fn mend(mesh: &Mesh, outline: &[Edge], edges_per_filler: usize) -> Option<Loop> {
    let (mut edges, mut fillers) = (outline.to_vec(), Vec::new());
    for _ in 0..=MOST_ROUNDS {
        let mut flaws: Vec<Edge> =
            edges.chunk_by(|a, b| a[0] == b[0]).filter(|from| from.len() > 1).flatten().copied().collect();
        if flaws.is_empty() {
            let mut loops = trace(&edges)?;
            loops.sort_by_key(Vec::len);
            let longest = loops.pop()?;
            if loops.is_empty() {
                let vertices = longest.iter().map(|edge| edge[0]).collect();
                return (fillers.len() * edges_per_filler <= longest.len())
                    .then_some(Loop { vertices, fillers });
            }
            flaws = loops.concat();
        }
        if (fillers.len() + flaws.len() / 3) * edges_per_filler > edges.len() {
            return None;
        }
        let mut added: Vec<[u32; 3]> = flaws.iter().filter_map(|&edge| across(mesh, edge)).collect();
        if added.is_empty() {
            return None;
        }
        added.sort_unstable();
        added.dedup();
        edges = cancel(edges.into_iter().chain(added.iter().copied().flat_map(edges_of)));
        fillers.extend(added);
    }
    None
}

/// The loops of ordered edges, of which no two start at one vertex.
fn trace(edges: &[Edge]) -> Option<Vec<Vec<Edge>>> {
    let (mut seen, mut loops) = (vec![false; edges.len()], Vec::new());
    for first in 0..edges.len() {
        let (mut place, mut path) = (first, Vec::new());
        while !std::mem::replace(&mut seen[place], true) {
            path.push(edges[place]);
            place = edges.binary_search_by_key(&edges[place][1], |edge| edge[0]).ok()?;
        }
        // A collapsed triangle can leave an edge from a vertex to itself.
        if place != first {
            return None;
        }
        loops.extend((!path.is_empty()).then_some(path));
    }
    Some(loops)
}

/// A triangle of three vertices that runs along this edge the other way.
pub fn across(mesh: &Mesh, [from, to]: Edge) -> Option<[u32; 3]> {
    let mut triangles = mesh.stars.get(from).iter().filter_map(|&element| triangle(mesh, element));
    triangles.find(|&corners| {
        let edges = edges_of(corners);
        edges.contains(&[to, from]) && edges.iter().all(|[a, b]| a != b)
    })
}
