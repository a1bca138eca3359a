//! Meshers list the corners and curves of their geometry as elements. Those are not particles and rods.

use std::collections::HashSet;

use crate::Element;
use crate::io::frame::Frame;

fn is_point_or_segment(element: &Element) -> bool {
    matches!(element, Element::Point(_) | Element::Segment(_))
}

fn edge(a: u32, b: u32) -> (u32, u32) {
    (a.min(b), a.max(b))
}

/// Drops each segment whose ends both belong to one shell or solid, and says whether there was any.
pub(crate) fn drop_marker_lines(mesh: &mut Frame) -> bool {
    let mut rods = HashSet::new();
    let mut is_end = vec![false; mesh.positions.len()];
    for element in &mesh.elements {
        if let Element::Segment([a, b]) = *element {
            rods.insert(edge(a, b));
            is_end[a as usize] = true;
            is_end[b as usize] = true;
        }
    }
    for element in mesh.elements.iter().filter(|element| !is_point_or_segment(element)) {
        let ends = || element.vertices().iter().filter(|&&vertex| is_end[vertex as usize]);
        for (k, &a) in ends().enumerate() {
            for &b in ends().skip(k) {
                rods.remove(&edge(a, b));
            }
        }
    }
    let count = mesh.elements.len();
    mesh.elements
        .retain(|element| !matches!(*element, Element::Segment([a, b]) if !rods.contains(&edge(a, b))));
    mesh.elements.len() < count
}

/// Drops each point that is a node of another element. A file with such points lists all of its geometry's
/// points, so then those on no element, such as the centres of arcs, go too.
pub(crate) fn drop_marker_points(mesh: &mut Frame) {
    let used = used_vertices(mesh);
    let is_marker = |element: &Element| matches!(*element, Element::Point(vertex) if used[vertex as usize]);
    if mesh.elements.iter().any(is_marker) {
        drop_construction_points(mesh);
    }
}

/// Keeps every vertex that is on no segment, shell or solid from being a particle.
pub(crate) fn drop_construction_points(mesh: &mut Frame) {
    mesh.elements.retain(|element| !matches!(element, Element::Point(_)));
    let free: Vec<u32> =
        (0..).zip(used_vertices(mesh)).filter_map(|(vertex, used)| (!used).then_some(vertex)).collect();
    if let Some(first) = free.first() {
        mesh.warnings.push(format!(
            "vertices on no element are taken as construction points and left out ({} of them, the first being {first})",
            free.len()
        ));
    }
    mesh.auxiliary.extend(free);
}

fn used_vertices(mesh: &Frame) -> Vec<bool> {
    let mut used = vec![false; mesh.positions.len()];
    let others = mesh.elements.iter().filter(|element| !matches!(element, Element::Point(_)));
    for &vertex in others.flat_map(Element::vertices).chain(&mesh.auxiliary) {
        used[vertex as usize] = true;
    }
    used
}
