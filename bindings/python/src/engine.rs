//! Adapters and engines.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use wgccd::wgpu::{AdapterInfo, DeviceType};
use wgccd::{Error, Pair, selftest};

use crate::arrays::{Motion, rows};
use crate::errors::exception;
use crate::process::release;
use crate::rows::{Rows, pair_kind};
use crate::running::run;

/// Name, back end, kind and driver.
type Adapter = (String, &'static str, &'static str, String);
/// Name, unit, how many were checked, and the failure.
type Part = (&'static str, &'static str, usize, Option<String>);

fn describe(info: AdapterInfo) -> Adapter {
    let kind = match info.device_type {
        DeviceType::DiscreteGpu => "discrete",
        DeviceType::IntegratedGpu => "integrated",
        DeviceType::VirtualGpu => "virtual",
        DeviceType::Cpu => "software",
        DeviceType::Other => "other",
    };
    (info.name, info.backend.to_str(), kind, format!("{} {}", info.driver, info.driver_info).trim().into())
}

#[pyfunction]
pub fn adapters(py: Python<'_>) -> PyResult<Vec<Adapter>> {
    run(py, || Ok(wgccd::Engine::adapters().iter().map(|adapter| describe(adapter.get_info())).collect()))
}

#[pyclass(frozen, module = "wgccd._core")]
pub struct Engine {
    /// `None` only while it is dropped.
    inner: Option<wgccd::Engine>,
    #[pyo3(get)]
    adapter: Adapter,
}

impl Engine {
    pub fn inner(&self) -> PyResult<&wgccd::Engine> {
        self.inner.as_ref().ok_or_else(|| exception(Error::DeviceLost))
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        release(self.inner.take());
    }
}

#[pymethods]
impl Engine {
    #[new]
    fn new(py: Python<'_>, place: Option<usize>) -> PyResult<Self> {
        let open = || match place {
            None => wgccd::Engine::new(),
            Some(place) => {
                wgccd::Engine::from_adapter(wgccd::Engine::adapters().get(place).ok_or(Error::NoAdapter)?)
            }
        };
        run(py, || {
            let engine = open().map_err(exception)?;
            Ok(Self { adapter: describe(engine.device().adapter_info()), inner: Some(engine) })
        })
    }

    fn selftest(&self, py: Python<'_>, seed: u64) -> PyResult<Vec<Part>> {
        let part = |selftest::Part { name, unit, outcome, .. }| {
            (name, unit, *outcome.as_ref().unwrap_or(&0), outcome.err())
        };
        run(py, || Ok(selftest::parts(self.inner()?, seed).map(part).collect()))
    }

    fn test_pairs(
        &self,
        py: Python<'_>,
        kinds: PyReadonlyArray1<'_, u32>,
        vertices: PyReadonlyArray2<'_, u32>,
        step: Motion<'_>,
    ) -> PyResult<Rows> {
        let (given, step) = (kinds.as_slice()?.iter().zip(rows(&vertices)?), step.step()?);
        run(py, || {
            let pairs = given.map(|(&kind, &vertices)| Ok(Pair::new(pair_kind(kind)?, vertices)));
            let pairs: Vec<Pair> = pairs.collect::<PyResult<_>>()?;
            self.inner()?.test_pairs(&pairs, &step).map(Rows::new).map_err(exception)
        })
    }
}
