//! Mesh files. They need no driver, so they also work in a forked child.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use wgccd::io::{self, Options};

use crate::arrays::{Array, indices, shaped};
use crate::elements::to_blocks;
use crate::errors::file_exception;
use crate::running::caught;

fn reading<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T, io::Error> + Send) -> PyResult<T> {
    py.detach(|| caught(|| work().map_err(file_exception)))
}

/// The displacement field, the field that tells live cells, and the distance to weld within.
type Reading = (Option<String>, Option<String>, Option<f64>);

fn options((displacement, alive, weld): Reading) -> Options {
    let options = displacement.into_iter().fold(Options::default(), Options::displacement);
    weld.into_iter().fold(alive.into_iter().fold(options, Options::alive), Options::weld)
}

#[pyfunction]
pub fn read(py: Python<'_>, path: PathBuf, how: Reading) -> PyResult<Frame> {
    reading(py, || io::read_with(&path, &options(how))).map(Frame)
}

#[pyclass(frozen, module = "wgccd._core")]
pub struct Frame(io::Frame);

#[pymethods]
impl Frame {
    fn positions<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        shaped(py, self.0.positions().as_flattened().to_vec(), &[3])
    }

    fn elements<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        to_blocks(py, self.0.elements())
    }

    fn loose_vertices<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        indices(py, self.0.loose_vertices().iter().copied())
    }

    fn field_names(&self) -> Vec<&str> {
        self.0.field_names().collect()
    }

    fn field<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Array<'py>> {
        shaped(py, self.0.field(name).map_err(file_exception)?.as_flattened().to_vec(), &[3])
    }

    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    fn suggestions(&self) -> Vec<(&str, &str, &str)> {
        self.0.suggestions().iter().map(|hint| (&*hint.reason, hint.option, &*hint.field)).collect()
    }

    fn parts(&self) -> Vec<(u32, PathBuf)> {
        self.0.parts().to_vec()
    }

    fn seam_width(&self, py: Python<'_>) -> Option<f64> {
        py.detach(|| self.0.seam_width())
    }
}

#[pyclass(frozen, module = "wgccd._core")]
pub struct Sequence(io::Sequence);

#[pymethods]
impl Sequence {
    #[new]
    fn new(py: Python<'_>, paths: Vec<PathBuf>, how: Reading, motion: Option<PathBuf>) -> PyResult<Self> {
        let options = motion.into_iter().fold(options(how), Options::motion);
        reading(py, || io::Sequence::open_with(paths, &options)).map(Self)
    }

    fn paths(&self) -> &[PathBuf] {
        self.0.paths()
    }

    fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    fn read(&self, py: Python<'_>, index: usize) -> PyResult<Frame> {
        reading(py, || self.0.read(index)).map(Frame)
    }

    /// Reading a frame can add vertices to the one before, so that comes back too, as a copy.
    fn read_after(&self, py: Python<'_>, index: usize, previous: &Frame) -> PyResult<(Frame, Frame)> {
        reading(py, || {
            let mut start = previous.0.clone();
            self.0.read_after(index, &mut start).map(|end| (Frame(start), Frame(end)))
        })
    }
}
