//! What one frame settles for those after it: the order of the vertices, and which of them are one.

use std::path::PathBuf;

use super::groups::{Groups, Links, merge, widths};
use super::identity::{Id, Identity, identify, reorder};
use super::proximity::{COINCIDENT, within};
use super::{facets, ranks};
use crate::io::assembly::mesh::Mesh;
use crate::io::error::Result;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Layout {
    pub vertex_count: usize,
    /// One for each vertex, or none at all.
    pub ids: Vec<Id>,
    /// For a frame that was matched by its corners, the vertex that each of its new ones was split from.
    pub parents: Vec<u32>,
    /// The first vertex of each file that has any.
    pub files: Vec<(u32, PathBuf)>,
    corners: Vec<u32>,
    shared: Groups,
    welded: Groups,
    /// How wide the widest of `welded` was at first.
    weld_width: f64,
}

impl Layout {
    /// Orders and joins the mesh's vertices as those of `earlier` were, if it has the same ones.
    pub fn arrange(mesh: &mut Mesh, weld: Option<f64>, earlier: Option<&Self>) -> Result<Self> {
        let mut layout = Self::default();
        let Identity { ids, twins, is_global } = identify(mesh);
        let mut is_matched = false;
        if let Some(earlier) = earlier {
            if mesh.is_facets() && !earlier.corners.is_empty() {
                layout.parents = facets::follow(mesh, &earlier.corners, earlier.vertex_count)?;
            }
            is_matched = !ids.is_empty() && reorder(mesh, &ids, &earlier.ids);
        }
        layout.vertex_count = mesh.positions.len();
        if mesh.is_facets() {
            layout.corners = facets::corners(mesh);
        }
        let earlier =
            earlier.filter(|earlier| earlier.vertex_count + layout.parents.len() == layout.vertex_count);
        (layout.ids, layout.shared) = match earlier {
            Some(earlier) if is_matched && is_global => (earlier.ids.clone(), earlier.shared.clone()),
            Some(earlier) if !is_global => (
                if is_matched { earlier.ids.clone() } else { ids },
                ranks::still_shared(mesh, earlier.shared.clone()),
            ),
            _ if is_global => (ids, twins),
            _ => (ids, union(layout.vertex_count, twins.into_iter().chain(ranks::shared_vertices(mesh)))),
        };
        layout.files = earlier.map_or_else(|| files(mesh), |earlier| earlier.files.clone());
        merge(mesh, &layout.shared);
        if mesh.parts.len() > 1 {
            ranks::drop_overlap(mesh, &layout.shared);
        }
        if let Some(distance) = weld {
            layout.weld(mesh, distance, earlier);
        }
        Ok(layout)
    }

    fn weld(&mut self, mesh: &mut Mesh, distance: f64, earlier: Option<&Self>) {
        if let Some(earlier) = earlier {
            let splits =
                self.parents.iter().zip(earlier.vertex_count as u32..).map(|(&old, new)| vec![old, new]);
            self.welded = union(self.vertex_count, earlier.welded.iter().cloned().chain(splits));
            self.weld_width = earlier.weld_width;
            let reach = 2.0 * distance.max(self.weld_width) + COINCIDENT * mesh.typical_edge();
            let parted = widths(mesh, &self.welded).filter(|&width| width > reach).count();
            if parted > 0 {
                mesh.warnings.push(format!(
                    "welded vertices come apart in the file ({parted} groups); each group follows its lowest vertex"
                ));
            }
        } else {
            self.welded = within(&mesh.positions, (0..self.vertex_count as u32).collect(), distance);
            self.weld_width = widths(mesh, &self.welded).fold(0.0, f64::max);
            if distance > 0.0 && distance >= mesh.typical_edge() && !mesh.cells.is_empty() {
                mesh.warnings
                    .push("the distance to weld within is as long as most edges, so they collapse".into());
            }
        }
        merge(mesh, &self.welded);
    }
}

fn files(mesh: &Mesh) -> Vec<(u32, PathBuf)> {
    let (mut files, mut first) = (Vec::new(), 0);
    for part in mesh.parts.iter().filter(|part| part.vertex_count > 0) {
        files.extend(part.path.clone().map(|path| (first, path)));
        first += part.vertex_count as u32;
    }
    files.dedup_by(|a, b| a.1 == b.1);
    files
}

fn union(vertex_count: usize, groups: impl Iterator<Item = Vec<u32>>) -> Groups {
    let mut links = Links::new(vertex_count);
    groups.for_each(|group| links.join_all(&group));
    links.groups()
}
