//! Guesses, from a sample of the elements, at which techniques will pay. No answer depends on them.

use glam::Vec3;

use super::contours::{SMALLEST_PATCH, contour, is_worth_testing};
use super::outline;
use crate::bvh::Locate;
use crate::bvh::{LEAVES, Tree};
use crate::mesh::Mesh;

const SAMPLE: usize = 256;
/// How many patches are looked at, and the most triangles in one.
const PATCHES: usize = 16;
const LARGEST_SURVEYED: u32 = 4096;
/// A triangle is a sliver if its longest side is this many times its shortest.
const SLIVER: f32 = 16.0;
const SLIVER_SAMPLE: usize = 4096;
/// Bounding the whole sweep measures faster until elements move about 0.7 of their size.
const SLOW: f32 = 0.6;
/// A few fast vertices could escape the sample, and their sweeps would meet a great deal.
const FASTEST: f32 = 4.0;

/// Whether most of a few small patches are in one piece and face one way, at both ends of the step.
pub fn has_smooth_patches(mesh: &Mesh, tree: &Tree, locate: Locate) -> bool {
    let leaves = tree.levels.get(LEAVES);
    let outlined = |node: u32| {
        let mut elements = Vec::new();
        tree.collect_elements(node, &mut elements);
        let triangles: Vec<[u32; 3]> =
            elements.iter().map(|&element| outline::triangle(mesh, element)).collect::<Option<_>>()?;
        Some((outline::cancel(triangles.iter().copied().flat_map(outline::edges_of)), triangles))
    };
    let is_smooth = |leaf: u32| {
        let sizes = SMALLEST_PATCH..=LARGEST_SURVEYED;
        let patches = tree.lineage(leaf).filter(|&node| sizes.contains(&tree.nodes[node as usize].count));
        let (outline, triangles) = (patches.map_while(outlined))
            .find(|(outline, triangles)| is_worth_testing(mesh, outline, triangles.len() as u32))?;
        let normals = triangles.iter().flat_map(|corners| {
            let corners = corners.map(locate);
            [0, 3].map(|end| {
                let [a, b, c] = corners.map(|corner| Vec3::from_slice(&corner[end..]));
                (b - a).cross(c - a).normalize_or_zero()
            })
        });
        let (low, high) = normals.fold((Vec3::MAX, Vec3::MIN), |(low, high), n| (low.min(n), high.max(n)));
        // As `cone_cosine` in the shaders.
        (low.dot(high) > -1.0).then_some(())?;
        contour(mesh, &outline, triangles.len() as u32)
    };
    let sample = leaves.iter().step_by((leaves.len() / PATCHES) | 1);
    2 * sample.clone().filter_map(|&leaf| is_smooth(leaf)).count() > sample.count()
}

/// Whether these elements have so many long thin triangles, or so large a fan, that their boxes would
/// make more pairs than the rest of the tree.
pub fn has_slivers(mesh: &Mesh, tree: &Tree, elements: &[u32], locate: Locate) -> bool {
    // Odd, so as not to fall in step with a strip of triangles.
    let stride = (elements.len() / SLIVER_SAMPLE) | 1;
    let crowding = |&element: &u32| {
        let corners = outline::triangle(mesh, element)?.map(|vertex| Vec3::from_slice(&locate(vertex)));
        let sides = [0, 1, 2].map(|k| corners[k].distance(corners[(k + 1) % 3]));
        let aspect = sides.into_iter().fold(0.0, f32::max) / sides.into_iter().fold(f32::MAX, f32::min);
        // About how many of its kind the box of one can meet.
        (aspect > SLIVER).then_some(aspect.min(elements.len() as f32))
    };
    let pairs = stride as f32 * elements.iter().step_by(stride).filter_map(crowding).sum::<f32>();
    pairs > SLIVER * tree.len() as f32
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
