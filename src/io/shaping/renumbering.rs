//! Tells a mesh whose vertices were renumbered from one that was torn, eroded or remeshed in places.

use std::collections::HashSet;

use glam::DVec3;

use crate::Element;

/// An edge that grows or shrinks by more than this in one step is doubted.
const STRETCH: f64 = 1.3;

/// The positions and elements of a frame.
pub(crate) type Pose<'a> = (&'a [[f64; 3]], &'a [Element]);

/// The two have the same number of vertices.
pub(crate) fn is_renumbered(earlier: Pose, later: Pose) -> bool {
    earlier.1 != later.1 && (fits_better_by_corners(earlier, later) || has_torn_elements(earlier, later))
}

fn at((positions, _): Pose, vertex: u32) -> DVec3 {
    positions[vertex as usize].into()
}

/// If the elements kept their order, their corners say which vertex became which.
fn fits_better_by_corners(earlier: Pose, later: Pose) -> bool {
    let size = |element: &Element| element.vertices().len();
    if !earlier.1.iter().map(size).eq(later.1.iter().map(size)) {
        return false;
    }
    let mut successors = vec![None; earlier.0.len()];
    let (mut by_number, mut by_corner) = (0.0, 0.0);
    for (&old, &new) in
        earlier.1.iter().flat_map(Element::vertices).zip(later.1.iter().flat_map(Element::vertices))
    {
        match successors[old as usize].replace(new) {
            Some(other) if other != new => return false,
            None if old != new => {
                by_number += at(earlier, new).distance_squared(at(later, new));
                by_corner += at(earlier, old).distance_squared(at(later, new));
            }
            _ => {}
        }
    }
    by_corner < 0.99 * by_number
}

/// The new elements of a remeshing join vertices that were already about as far apart.
fn has_torn_elements(earlier: Pose, later: Pose) -> bool {
    let corners = |element: &Element| {
        let mut corners = [u32::MAX; 8];
        corners[..element.vertices().len()].copy_from_slice(element.vertices());
        corners.sort_unstable();
        corners
    };
    let known: HashSet<_> = earlier.1.iter().map(corners).collect();
    let is_stretched = |(&a, &b): (&u32, &u32)| {
        let [before, after] = [earlier, later].map(|pose| at(pose, a).distance(at(pose, b)));
        before.max(after) > STRETCH * before.min(after)
    };
    let (mut new, mut stretched) = (0, 0);
    for vertices in later.1.iter().filter(|element| !known.contains(&corners(element))).map(Element::vertices)
    {
        new += 1;
        stretched += usize::from(vertices.iter().zip(vertices.iter().cycle().skip(1)).any(is_stretched));
    }
    4 * stretched > new
}
