//! How large a scene and its answers may be.

/// The largest magnitude of a coordinate or a distance.
pub const MAX_COORDINATE: f64 = 1e15;
/// The most vertices in a scene.
pub const MAX_VERTICES: usize = 1 << 24;
/// The most elements in a scene, counting the triangles that stand in for quads and boundaries.
/// A device's own limits may allow fewer.
pub const MAX_ELEMENTS: usize = 1 << 24;
/// The most planes in a scene. Each costs a pass over the vertices.
pub const MAX_PLANES: usize = 256;

/// How an error names the limit of [`Budget::results`].
pub(crate) const RESULTS: &str = "results (`Budget::results`, or --max-pairs on the command line)";

/// The memory that a scene's queries may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Budget {
    pub(crate) bytes: u64,
    pub(crate) results: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Self { bytes: 512 << 20, results: 1 << 23 }
    }
}

impl Budget {
    /// The GPU memory for candidate pairs and results, 512 MiB by default. A query from the host
    /// that needs more runs in batches and gives the same answer.
    pub fn bytes(self, bytes: u64) -> Self {
        Self { bytes, ..self }
    }

    /// The longest list that a query returns to the host, 8,388,608 by default. A longer one is
    /// [`Error::Limit`](crate::Error::Limit).
    pub fn results(self, results: usize) -> Self {
        Self { results, ..self }
    }
}
