//! The scene that Python holds, and the three ways in to it: to read, to query and to change.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use wgccd::{Edit, OpenEdit};

use crate::arrays::{Positions, with_pose};
use crate::engine::Engine;
use crate::errors::{InternalError, exception};
use crate::process::release;
use crate::running::{caught, run};

enum State {
    Ready(wgccd::Scene),
    Editing(OpenEdit),
}

/// Work takes the state out and puts it back, so that a panic leaves none to be trusted.
#[pyclass(module = "wgccd._core")]
pub struct Scene(Option<State>);

impl Drop for Scene {
    fn drop(&mut self) {
        release(self.0.take());
    }
}

fn broken() -> PyErr {
    InternalError::new_err("an earlier call left this scene broken; make a new one")
}

fn being_edited() -> PyErr {
    PyRuntimeError::new_err("the scene is being edited; leave the `with scene.edit()` block first")
}

impl Scene {
    pub fn read<T>(&self, look: impl FnOnce(&wgccd::Scene) -> wgccd::Result<T>) -> PyResult<T> {
        let scene = match self.0.as_ref().ok_or_else(broken)? {
            State::Ready(scene) => scene,
            State::Editing(open) => open,
        };
        caught(|| look(scene).map_err(exception))
    }

    pub fn query<T: Send>(
        &mut self,
        py: Python<'_>,
        ask: impl FnOnce(&mut wgccd::Scene) -> wgccd::Result<T> + Send,
    ) -> PyResult<T> {
        self.with_state(py, |state| match state {
            State::Ready(scene) => ask(scene).map_err(exception),
            State::Editing(_) => Err(being_edited()),
        })
    }

    /// Adds to the open edit.
    pub fn change<T: Send>(
        &mut self,
        py: Python<'_>,
        changes: impl FnOnce(&mut Edit) -> wgccd::Result<T> + Send,
    ) -> PyResult<T> {
        self.with_state(py, |state| match state {
            State::Ready(_) => Err(PyRuntimeError::new_err("no edit is open")),
            State::Editing(open) => open.apply(changes).map_err(exception),
        })
    }

    fn with_state<T: Send>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut State) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        run(py, || {
            let mut state = self.0.take().ok_or_else(broken)?;
            let result = work(&mut state);
            self.0 = Some(state);
            result
        })
    }
}

#[pymethods]
impl Scene {
    #[new]
    fn new(py: Python<'_>, engine: &Engine, positions: Positions<'_>) -> PyResult<Self> {
        let (engine, pose) = (engine.inner()?, positions.pose()?);
        let scene = run(py, || with_pose!(pose => wgccd::Scene::new(engine, pose)).map_err(exception))?;
        Ok(Self(Some(State::Ready(scene))))
    }

    fn begin_edit(&mut self) -> PyResult<()> {
        let (open, result) = match self.0.take().ok_or_else(broken)? {
            State::Ready(scene) => (scene.open_edit(), Ok(())),
            State::Editing(open) => (open, Err(being_edited())),
        };
        self.0 = Some(State::Editing(open));
        result
    }

    fn end_edit(&mut self, keep: bool) -> PyResult<()> {
        caught(|| {
            self.0 = Some(State::Ready(match self.0.take().ok_or_else(broken)? {
                State::Editing(open) if keep => open.commit(),
                State::Editing(open) => open.roll_back(),
                State::Ready(scene) => scene,
            }));
            Ok(())
        })
    }
}
