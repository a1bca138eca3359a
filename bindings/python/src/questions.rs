//! A scene's queries.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use wgccd::Query;

use crate::arrays::{Array, Motion, Positions, shaped, with_pose};
use crate::rows::{Fields, Rows, fields};
use crate::scene::Scene;

const QUERIES: [(&str, Query); 6] = [
    ("contacts", Query::Contacts),
    ("first_time", Query::FirstTime),
    ("safe_step", Query::SafeStep),
    ("near", Query::Near),
    ("intersections", Query::Intersections),
    ("inversions", Query::Inversions),
];

fn query_named(name: &str) -> PyResult<Query> {
    QUERIES.iter().find(|(known, _)| *known == name).map(|&(_, query)| query).ok_or_else(|| {
        let names = QUERIES.map(|(name, _)| name).join(", ");
        PyValueError::new_err(format!("there is no query {name:?}; there are {names}"))
    })
}

#[pymethods]
impl Scene {
    fn contacts(&mut self, py: Python<'_>, step: Motion<'_>) -> PyResult<Rows> {
        let step = step.step()?;
        Ok(Rows::new(self.query(py, |scene| scene.contacts(&step))?.pairs))
    }

    fn first_contact(&mut self, py: Python<'_>, step: Motion<'_>) -> PyResult<Option<Fields>> {
        let step = step.step()?;
        Ok(self.query(py, |scene| scene.first_time(&step))?.limit.map(fields))
    }

    fn safe_step<'py>(
        &mut self,
        py: Python<'py>,
        step: Motion<'_>,
        vertex_fractions: bool,
    ) -> PyResult<(f32, Array<'py>, Option<Fields>)> {
        let step = step.step()?.vertex_fractions(vertex_fractions);
        let safe = self.query(py, |scene| scene.safe_step(&step))?;
        Ok((safe.fraction, shaped(py, safe.vertex_fractions, &[])?, safe.limit.map(fields)))
    }

    fn inversions(&mut self, py: Python<'_>, step: Motion<'_>) -> PyResult<Rows> {
        let step = step.step()?;
        self.query(py, |scene| scene.inversions(&step)).map(Rows::new)
    }

    fn near(
        &mut self,
        py: Python<'_>,
        positions: Positions<'_>,
        distance: f64,
        precise: bool,
    ) -> PyResult<Rows> {
        let pose = positions.pose()?;
        self.query(py, |scene| {
            Ok(if precise {
                Rows::new(with_pose!(pose => scene.near_precise(pose, distance))?.pairs)
            } else {
                Rows::new(with_pose!(pose => scene.near(pose, distance))?.pairs)
            })
        })
    }

    fn release_parted(&mut self, py: Python<'_>, positions: Positions<'_>, distance: f64) -> PyResult<usize> {
        let pose = positions.pose()?;
        self.query(py, |scene| with_pose!(pose => scene.release_parted(pose, distance)))
    }

    fn rebuild(&mut self, py: Python<'_>, step: Motion<'_>) -> PyResult<()> {
        let step = step.step()?;
        self.query(py, |scene| scene.rebuild(&step))
    }

    fn warm_up(&mut self, py: Python<'_>, names: Option<Vec<String>>) -> PyResult<()> {
        let Some(names) = names else { return self.query(py, wgccd::Scene::warm_up) };
        let queries: Vec<Query> = names.iter().map(|name| query_named(name)).collect::<PyResult<_>>()?;
        self.query(py, |scene| scene.warm_up_for(&queries))
    }
}
