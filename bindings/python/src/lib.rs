//! `wgccd._core`, the private native module under the Python package. The package checks and lays out
//! arrays, and has the classes and the docstrings that users see. This borrows those arrays, and calls
//! the crate without the GIL.

#![forbid(unsafe_code)]

mod arrays;
mod edits;
mod elements;
mod engine;
mod errors;
mod frames;
mod lookup;
mod planes;
mod process;
mod questions;
mod rows;
mod running;
mod scene;
mod settings;
mod tangles;
mod turns;

use pyo3::prelude::*;

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("ELEMENT_KINDS", elements::KINDS.map(|kind| (kind.name, kind.corners)))?;
    module.add("MAX_COORDINATE", wgccd::MAX_COORDINATE)?;
    module.add("MAX_ELEMENTS", wgccd::MAX_ELEMENTS)?;
    module.add("MAX_PLANES", wgccd::MAX_PLANES)?;
    module.add("MAX_VERTICES", wgccd::MAX_VERTICES)?;
    module.add("NO_ADAPTER", wgccd::Error::NoAdapter.to_string())?;
    module.add_class::<engine::Engine>()?;
    module.add_class::<frames::Frame>()?;
    module.add_class::<frames::Sequence>()?;
    module.add_class::<rows::Rows>()?;
    module.add_class::<scene::Scene>()?;
    module.add_class::<tangles::Tangles>()?;
    module.add_function(wrap_pyfunction!(engine::adapters, module)?)?;
    module.add_function(wrap_pyfunction!(turns::turned, module)?)?;
    module.add_function(wrap_pyfunction!(frames::read, module)?)?;
    module.add_function(wrap_pyfunction!(process::is_forked, module)?)?;
    module.add_function(wrap_pyfunction!(process::claim_process, module)?)?;
    module.add_function(wrap_pyfunction!(process::close_process, module)?)
}
