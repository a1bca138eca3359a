//! What kernels need to tell the pairs that are near at rest or excused. `shaders/shared/exemptions.wgsl`
//! reads it. A scene that has neither, and no plane, keeps none of it.

use glam::DVec3;

use super::model::Mesh;
use crate::arrays::Mirror;
use crate::layout::EVERY_PLANE;

#[derive(Default)]
pub struct Exemptions {
    /// Two for each vertex, and then one for each two patches that may pass through each other.
    pub words: Mirror<[u32; 4]>,
    /// Where those pairs of patches start, and how many there are.
    pub patch_pairs: [u32; 2],
}

impl Exemptions {
    pub fn refresh(&mut self, mesh: &Mesh, changed: &[u32]) {
        if !mesh.may_need_exemptions {
            return;
        }
        let (known, count) = (self.patch_pairs[0] / 2, mesh.vertices.len() as u32);
        self.patch_pairs = [2 * count, mesh.excused_patches.len() as u32];
        self.words.grow_to(2 * count as usize + mesh.excused_patches.len(), [0; 4]);
        for vertex in changed.iter().copied().filter(|&vertex| vertex < known).chain(known..count) {
            let at = 2 * vertex as usize;
            self.words.range_mut(at..at + 2).copy_from_slice(&words_of(mesh, vertex));
        }
        for (at, &[a, b]) in (2 * count as usize..).zip(&mesh.excused_patches) {
            *self.words.get_mut(at) = [a, b, 0, 0];
        }
    }
}

/// The position at rest is the sum of two, so that it keeps its digits far from the origin.
fn words_of(mesh: &Mesh, vertex: u32) -> [[u32; 4]; 2] {
    let record = &mesh.vertices[vertex as usize];
    let rest = DVec3::from(record.rest);
    let high = rest.as_vec3();
    let [[x, y, z], [u, v, w]] =
        [high, (rest - high.as_dvec3()).as_vec3()].map(|part| part.to_array().map(f32::to_bits));
    let takes_part = mesh.stars.get(vertex).iter().any(|&index| mesh.is_cell(&mesh.slots[index as usize]));
    [[x, y, z, record.excuse.patch], [u, v, w, if takes_part { record.excuse.planes } else { EVERY_PLANE }]]
}
