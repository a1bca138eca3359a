//! Solvers that know only bricks write the other solids as bricks with repeated nodes. The corners of such a
//! brick span no volume, so as it stands it would be flat from the start.

use crate::Element;

fn sides(element: &Element) -> &'static [&'static [usize]] {
    match element {
        Element::Pyramid(_) => &[&[0, 3, 2, 1], &[0, 1, 4], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]],
        Element::Prism(_) => &[&[0, 2, 1], &[3, 4, 5], &[0, 1, 4, 3], &[1, 2, 5, 4], &[2, 0, 3, 5]],
        Element::Hexahedron(_) => {
            &[&[0, 3, 2, 1], &[4, 5, 6, 7], &[0, 1, 5, 4], &[1, 2, 6, 5], &[2, 3, 7, 6], &[3, 0, 4, 7]]
        }
        _ => &[],
    }
}

/// A rim without the corners that repeat the one before.
pub(crate) fn without_repeats(mut rim: Vec<u32>) -> Vec<u32> {
    rim.dedup();
    if rim.len() > 1 && rim.first() == rim.last() {
        rim.pop();
    }
    rim
}

fn first_uses(vertices: &[u32]) -> impl Iterator<Item = u32> + '_ {
    vertices
        .iter()
        .enumerate()
        .filter(|&(k, vertex)| !vertices[..k].contains(vertex))
        .map(|(_, &vertex)| vertex)
}

/// The solids that a collapsed one stands for. `None` if it is whole, or has no volume in any pose.
pub(crate) fn solids(element: &Element) -> Option<Vec<Element>> {
    let vertices = element.vertices();
    if sides(element).is_empty() || first_uses(vertices).count() == vertices.len() {
        return None;
    }
    let corners: Vec<u32> = first_uses(vertices).collect();
    let rims = sides(element).iter().map(|side| without_repeats(side.iter().map(|&k| vertices[k]).collect()));
    let faces: Vec<_> = rims.filter(|rim| first_uses(rim).count() > 2).collect();
    let (triangles, quads): (Vec<_>, Vec<_>) = faces.iter().partition(|face| face.len() == 3);
    if faces.len() < 3 {
        return None;
    }
    let solid = match (&corners[..], &triangles[..], &quads[..]) {
        (&[a, b, c, d], ..) => Some(Element::Tetrahedron([a, b, c, d])),
        ([_, _, _, _, _], [_, _, _, _], [base]) => {
            corners.iter().find(|corner| !base.contains(corner)).and_then(|&apex| cone(base, apex))
        }
        ([_, _, _, _, _, _], [bottom, top], [_, _, _]) => prism(bottom, top, &quads),
        _ => None,
    };
    // From the lowest corner, so that its quads are cut as those of the neighbours are.
    let apex = *corners.iter().min()?;
    let cones = || faces.iter().filter(|face| !face.contains(&apex)).map(|face| cone(face, apex)).collect();
    solid
        .map(|solid| vec![solid])
        .or_else(cones)
        .filter(|solids| corners.len() > 3 && covers(solids, &corners))
}

fn covers(solids: &[Element], corners: &[u32]) -> bool {
    corners.iter().all(|corner| solids.iter().any(|solid| solid.vertices().contains(corner)))
}

/// The base is wound as seen from outside.
fn cone(base: &[u32], apex: u32) -> Option<Element> {
    match *base {
        [a, b, c] => Some(Element::Tetrahedron([a, c, b, apex])),
        [a, b, c, d] if a != c && b != d => Some(Element::Pyramid([a, d, c, b, apex])),
        _ => None,
    }
}

fn prism(bottom: &[u32], top: &[u32], walls: &[&Vec<u32>]) -> Option<Element> {
    let above = |corner: u32| {
        let edges = walls.iter().flat_map(|wall| (0..4).map(|k| [wall[k], wall[(k + 1) % 4]]));
        edges.into_iter().find(|&[from, to]| from == corner && top.contains(&to)).map(|[_, to]| to)
    };
    let [a, b, c] = [bottom[0], bottom[2], bottom[1]];
    let corners = [a, b, c, above(a)?, above(b)?, above(c)?];
    (first_uses(&corners).count() == 6).then_some(Element::Prism(corners))
}
