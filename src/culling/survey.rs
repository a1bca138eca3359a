//! Guesses, from a sample of the elements, at which techniques will pay. No answer depends on them.

use glam::Vec3;

use crate::bvh::Locate;
use crate::bvh::{LEAVES, Tree};
use crate::mesh::Mesh;

const SAMPLE: usize = 256;
/// Bounding the whole sweep measures faster until elements move about 0.7 of their size.
const SLOW: f32 = 0.6;
/// A few fast vertices could escape the sample, and their sweeps would meet a great deal.
const FASTEST: f32 = 4.0;

/// Judges by the mean unit normal of a few triangles, at both ends of the step.
pub fn faces_one_way(mesh: &Mesh, elements: &[u32], locate: Locate) -> bool {
    let sample = elements.iter().step_by((elements.len() / SAMPLE) | 1);
    let normal = |&element: &u32| {
        let crate::Element::Triangle(corners) = mesh.slots[element as usize].shape else {
            return Vec3::ZERO;
        };
        let corners = corners.map(locate);
        let at_end = |end: usize| {
            let [a, b, c] = corners.map(|corner| Vec3::from_slice(&corner[end..]));
            (b - a).cross(c - a).normalize_or_zero()
        };
        0.5 * (at_end(0) + at_end(3))
    };
    sample.clone().map(normal).sum::<Vec3>().length() > 0.7 * sample.count() as f32
}

/// Whether elements move little for their size in this share of the step.
/// `farthest` gives the most that any coordinate changes.
pub fn moves_slowly(
    mesh: &Mesh,
    tree: &Tree,
    locate: Locate,
    share: f32,
    farthest: impl FnOnce() -> f32,
) -> bool {
    let leaves = tree.levels.get(LEAVES);
    let (mut count, mut sizes, mut squared_speeds) = (0.0, 0.0, 0.0);
    for element in
        leaves.iter().step_by((leaves.len() / SAMPLE) | 1).flat_map(|&leaf| tree.children(leaf).next())
    {
        let (mut low, mut high, mut travel) = (Vec3::MAX, Vec3::MIN, 0f32);
        for path in mesh.slots[element as usize].shape.vertices().iter().map(|&vertex| locate(vertex)) {
            let [start, end] = [0, 3].map(|end| Vec3::from_slice(&path[end..]));
            (low, high, travel) =
                (low.min(start), high.max(start), travel.max((end - start).abs().max_element()));
        }
        let size = (high - low).max_element();
        (count, sizes) = (count + 1.0, sizes + size);
        squared_speeds += (share * travel / size.max(f32::MIN_POSITIVE)).powi(2);
    }
    squared_speeds <= SLOW * SLOW * count && share * farthest() * count <= FASTEST * sizes
}
