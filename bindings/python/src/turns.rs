//! Bodies that turn, and the poses on their way.

use pyo3::prelude::*;
use wgccd::{Position, Turn};

use crate::arrays::{Array, Motion, Positions, TurnArguments, shaped, with_pose};
use crate::scene::Scene;

#[pyfunction]
pub fn turned<'py>(py: Python<'py>, given: TurnArguments, points: Positions<'_>) -> PyResult<Array<'py>> {
    let (turn, points) = (given.turn(), points.pose()?);
    with_pose!(points => apply(py, &turn, points))
}

fn apply<'py, T: numpy::Element + Copy, const N: usize>(
    py: Python<'py>,
    turn: &Turn,
    points: &[[T; N]],
) -> PyResult<Array<'py>>
where
    [T; N]: Position,
{
    shaped(py, points.iter().flat_map(|&point| turn.apply(point)).collect(), &[N])
}

#[pymethods]
impl Scene {
    fn pose_at<'py>(&mut self, py: Python<'py>, step: Motion<'_>, time: f64) -> PyResult<Array<'py>> {
        let step = step.step()?;
        shaped(py, self.query(py, |scene| scene.pose_at::<[f64; 3]>(&step, time))?.into_flattened(), &[3])
    }
}
