//! STL has no vertex numbers, so its frames are matched corner by corner.

use std::collections::HashMap;

use crate::io::assembly::mesh::{Cell, Mesh};
use crate::io::error::{ErrorKind, Result};

/// The vertex at each corner of each facet.
pub(crate) fn corners(mesh: &Mesh) -> Vec<u32> {
    mesh.cells.iter().flat_map(Cell::vertices).copied().collect()
}

/// Gives the mesh the `count` vertices of a frame with these corners. Corners that have met stay apart, and a
/// vertex whose corners have parted is split. Returns the vertex that each new one was split from.
pub(crate) fn follow(mesh: &mut Mesh, earlier: &[u32], count: usize) -> Result<Vec<u32>> {
    if 3 * mesh.cells.len() != earlier.len() {
        return Err(ErrorKind::Mismatch.because(format!(
            "this frame has {} facets and the one before {}; STL frames are matched facet by facet",
            mesh.cells.len(),
            earlier.len() / 3
        )));
    }
    let mut successors: Vec<Option<u32>> = vec![None; count];
    let (mut split, mut parents) = (HashMap::new(), Vec::new());
    let mut before = earlier.iter().copied();
    for cell in &mut mesh.cells {
        cell.renumber(|successor| {
            let vertex = before.next().unwrap_or_default();
            if *successors[vertex as usize].get_or_insert(successor) == successor {
                return vertex;
            }
            *split.entry((vertex, successor)).or_insert_with(|| {
                parents.push(vertex);
                successors.push(Some(successor));
                successors.len() as u32 - 1
            })
        });
    }
    let mut parted = parents.clone();
    parted.sort_unstable();
    parted.dedup();
    if 2 * parted.len() > count {
        return Err(ErrorKind::Mismatch.because(format!(
            "{} of the {count} vertices of the frame before come apart, so the facets seem to be in another \
             order; STL frames are matched facet by facet",
            parted.len()
        )));
    }
    mesh.positions = successors.into_iter().flatten().map(|vertex| mesh.positions[vertex as usize]).collect();
    if let Some(first) = parted.first() {
        mesh.warnings.push(format!(
            "welded corners come apart at {} vertices, the first being {first}; the new vertices are numbered from {count}",
            parted.len()
        ));
    }
    Ok(parents)
}
