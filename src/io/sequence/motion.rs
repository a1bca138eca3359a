//! One mesh, with the positions of its frames in a point cache.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::io::assembly::mesh::Mesh;
use crate::io::error::{ErrorKind, Result};
use crate::io::formats::cache::{Cache, Window};

#[derive(Debug)]
pub(super) struct Motion {
    mesh: Mesh,
    path: PathBuf,
    cache: Cache,
    window: Mutex<Window>,
}

impl Motion {
    pub fn open(path: &Path, mut mesh: Mesh) -> Result<Self> {
        let cache = Cache::open(&mut File::open(path)?)?;
        if cache.vertex_count != mesh.positions.len() {
            return Err(ErrorKind::Mismatch.because(format!(
                "it has {} frames of {} vertices, and the mesh has {} vertices",
                cache.frame_count,
                cache.vertex_count,
                mesh.positions.len()
            )));
        }
        if mesh.is_facets() {
            mesh.warnings.push(
                "STL has no vertex numbers, so those of the cache are taken to be in order of first use"
                    .into(),
            );
        }
        mesh.positions = Vec::new();
        Ok(Self { mesh, path: path.to_owned(), cache, window: Mutex::default() })
    }

    pub fn frame_count(&self) -> usize {
        self.cache.frame_count
    }

    pub fn mesh(&self, index: usize) -> Result<Mesh> {
        let mut window = self.window.lock().unwrap_or_else(PoisonError::into_inner);
        let positions = (self.cache.positions(File::open(&self.path)?, index, &mut window))
            .map_err(|error| error.within(format_args!("frame {index}")))?;
        Ok(Mesh { positions, ..self.mesh.clone() })
    }
}
