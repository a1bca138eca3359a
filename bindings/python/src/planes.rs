//! A scene's planes.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use wgccd::{BodyId, BodyOptions, Plane};

use crate::arrays::{Positions, with_pose};
use crate::scene::Scene;
use crate::settings::updated;

/// From two rows: the origin, then the normal.
fn plane_of(rows: &Positions<'_>) -> PyResult<Plane> {
    let rows = rows.pose()?;
    Ok(with_pose!(rows => Plane::new(rows[0], rows[1])))
}

#[pymethods]
impl Scene {
    fn add_plane(
        &mut self,
        py: Python<'_>,
        plane: Positions<'_>,
        options: &Bound<'_, PyDict>,
        in_edit: bool,
    ) -> PyResult<u64> {
        let (plane, options) = (plane_of(&plane)?, updated(BodyOptions::default(), options)?);
        let body = if in_edit {
            self.change(py, |edit| edit.add_plane(plane, options))
        } else {
            self.query(py, |scene| scene.add_plane(plane, options))
        };
        body.map(BodyId::to_bits)
    }

    fn set_plane(&mut self, py: Python<'_>, body: u64, plane: Positions<'_>) -> PyResult<()> {
        let plane = plane_of(&plane)?;
        self.query(py, |scene| scene.set_plane(BodyId::from_bits(body), plane))
    }

    fn plane(&self, body: u64) -> PyResult<Option<(Vec<f64>, Vec<f64>)>> {
        self.read(|scene| {
            let (body, own) =
                (BodyId::from_bits(body), |point: [f64; 3]| point[..scene.dimensions()].to_vec());
            _ = scene.options(body)?;
            Ok(scene.plane(body).map(|plane| (own(plane.origin()), own(plane.normal()))))
        })
    }
}
