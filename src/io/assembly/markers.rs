//! Meshers list the corners and curves of their geometry as elements. Those are not particles and rods.

use std::collections::HashSet;

use super::builder::Builder;
use super::mesh::Cell;
use crate::Element;

fn is_point(cell: &Cell) -> bool {
    cell.vertices().len() == 1
}

fn edge(a: u32, b: u32) -> (u32, u32) {
    (a.min(b), a.max(b))
}

/// Drops each segment whose ends both belong to one shell or solid, and says whether there was any.
pub(crate) fn drop_marker_lines(Builder { mesh, .. }: &mut Builder) -> bool {
    let mut rods = HashSet::new();
    let mut is_end = vec![false; mesh.positions.len()];
    for cell in &mesh.cells {
        if let Some(Element::Segment([a, b])) = cell.element() {
            rods.insert(edge(a, b));
            is_end[a as usize] = true;
            is_end[b as usize] = true;
        }
    }
    for element in mesh.cells.iter().filter_map(Cell::element).filter(|element| element.vertices().len() > 2)
    {
        let ends = || element.vertices().iter().filter(|&&vertex| is_end[vertex as usize]);
        for (k, &a) in ends().enumerate() {
            for &b in ends().skip(k) {
                rods.remove(&edge(a, b));
            }
        }
    }
    let count = mesh.cells.len();
    mesh.cells.retain(|cell| !matches!(*cell.vertices(), [a, b] if !rods.contains(&edge(a, b))));
    mesh.cells.len() < count
}

/// Drops each point that is a node of another element. A file with such points lists all of its geometry's
/// points, so then those on no element, such as the centres of arcs, go too.
pub(crate) fn drop_marker_points(builder: &mut Builder) {
    let used = used_vertices(builder);
    if builder.mesh.cells.iter().any(|cell| is_point(cell) && used[cell.vertices()[0] as usize]) {
        drop_construction_points(builder);
    }
}

/// Keeps every vertex that is on no segment, shell or solid from being a particle.
pub(crate) fn drop_construction_points(builder: &mut Builder) {
    builder.mesh.cells.retain(|cell| !is_point(cell));
    let free: Vec<u32> =
        (0..).zip(used_vertices(builder)).filter_map(|(vertex, used)| (!used).then_some(vertex)).collect();
    if let Some(first) = free.first() {
        builder.warn(format!(
            "vertices on no element are taken as construction points and left out ({} of them, the first being {first})",
            free.len()
        ));
    }
    builder.auxiliary.extend(free);
}

fn used_vertices(builder: &Builder) -> Vec<bool> {
    let mut used = vec![false; builder.vertex_count()];
    let others = builder.mesh.cells.iter().filter(|cell| !is_point(cell));
    for &vertex in others.flat_map(Cell::vertices).chain(&builder.auxiliary) {
        used[vertex as usize] = true;
    }
    used
}
