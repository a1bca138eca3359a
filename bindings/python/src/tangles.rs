//! Intersections, kept whole so that their scene can excuse them.

use pyo3::prelude::*;

use crate::arrays::{Positions, with_pose};
use crate::rows::Rows;
use crate::scene::Scene;

#[pyclass(frozen, module = "wgccd._core")]
pub struct Tangles(wgccd::Intersections);

#[pymethods]
impl Tangles {
    /// In the order of the fields of Python's `Intersections`.
    fn lists(&self) -> (Rows, Rows, Rows, Rows, Rows) {
        let wgccd::Intersections { crossings, rod_crossings, overlaps, enclosed, behind_planes, .. } =
            self.0.clone();
        (
            Rows::new(crossings),
            Rows::new(rod_crossings),
            Rows::new(overlaps),
            Rows::new(enclosed),
            Rows::new(behind_planes),
        )
    }
}

#[pymethods]
impl Scene {
    fn intersections(&mut self, py: Python<'_>, positions: Positions<'_>) -> PyResult<Tangles> {
        let pose = positions.pose()?;
        self.query(py, |scene| with_pose!(pose => scene.intersections(pose))).map(Tangles)
    }

    fn excuse(&mut self, py: Python<'_>, found: Option<&Tangles>, rings: u32) -> PyResult<()> {
        let none = wgccd::Intersections::default();
        self.query(py, |scene| scene.excuse_with_rings(found.map_or(&none, |found| &found.0), rings))
    }
}
