//! Reads a scene's bodies and elements.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wgccd::{BodyId, Element, Error, Feature};

use crate::arrays::{Array, indices, rows};
use crate::elements::{Handles, from_handles, to_blocks, to_handles};
use crate::scene::Scene;

/// Of three vertices, a short feature repeats its last.
fn feature_of([a, b, c]: [u32; 3]) -> Feature {
    match (a == b, b == c) {
        (true, true) => Feature::Vertex(a),
        (false, true) => Feature::Edge([a, b]),
        _ => Feature::Face([a, b, c]),
    }
}

impl Scene {
    fn described(&self, elements: &Handles<'_>) -> PyResult<Vec<(BodyId, Element)>> {
        let ids = from_handles(elements)?;
        self.read(|scene| ids.into_iter().map(|id| scene.element(id)).collect())
    }
}

#[pymethods]
impl Scene {
    fn vertex_count(&self) -> PyResult<usize> {
        self.read(|scene| Ok(scene.vertex_count()))
    }

    fn dimensions(&self) -> PyResult<usize> {
        self.read(|scene| Ok(scene.dimensions()))
    }

    fn bodies(&self) -> PyResult<Vec<u64>> {
        self.read(|scene| Ok(scene.bodies().into_iter().map(BodyId::to_bits).collect()))
    }

    fn body_at(&self, index: u32) -> PyResult<u64> {
        let body = self.read(|scene| Ok(scene.body_at(index)))?;
        body.map(BodyId::to_bits).ok_or_else(|| PyIndexError::new_err(format!("there is no body {index}")))
    }

    fn elements<'py>(&self, py: Python<'py>, body: u64) -> PyResult<Array<'py>> {
        to_handles(py, &self.read(|scene| scene.elements(BodyId::from_bits(body)))?, &[])
    }

    fn elements_at<'py>(&self, py: Python<'py>, indices: PyReadonlyArray1<'_, u32>) -> PyResult<Array<'py>> {
        let indices = indices.as_slice()?.iter();
        let ids: Result<Vec<_>, u32> =
            self.read(|scene| Ok(indices.map(|&index| scene.element_at(index).ok_or(index)).collect()))?;
        to_handles(
            py,
            &ids.map_err(|index| PyIndexError::new_err(format!("there is no element {index}")))?,
            &[],
        )
    }

    fn elements_with<'py>(
        &self,
        py: Python<'py>,
        feature: PyReadonlyArray1<'_, u32>,
    ) -> PyResult<Array<'py>> {
        let feature = match *feature.as_slice()? {
            [a] => Feature::Vertex(a),
            [a, b] => Feature::Edge([a, b]),
            [a, b, c] => feature_of([a, b, c]),
            _ => return Err(PyValueError::new_err("a feature has one, two or three vertices")),
        };
        to_handles(py, &self.read(|scene| Ok(scene.elements_with(feature)))?, &[])
    }

    /// A row of `features` has three vertices of each, and one of `enclosed` a vertex and a solid's index.
    fn element_pairs<'py>(
        &self,
        py: Python<'py>,
        features: PyReadonlyArray2<'_, u32>,
        enclosed: PyReadonlyArray2<'_, u32>,
    ) -> PyResult<Array<'py>> {
        let pairs = rows(&features)?.iter().map(|&[a, b, c, d, e, f]| [[a, b, c], [d, e, f]].map(feature_of));
        let enclosed = rows(&enclosed)?.iter();
        let find = |scene: &wgccd::Scene| {
            let mut found = scene.element_pairs(pairs);
            for &[vertex, solid] in enclosed {
                let solid = scene.element_at(solid).ok_or(Error::StaleElement)?;
                let around = scene.elements_with(Feature::Vertex(vertex));
                found.extend(around.into_iter().map(|one| [one.min(solid), one.max(solid)]));
            }
            found.sort_unstable();
            found.dedup();
            Ok(found)
        };
        to_handles(py, py.detach(|| self.read(find))?.as_flattened(), &[2])
    }

    fn bodies_of<'py>(&self, py: Python<'py>, elements: Handles<'_>) -> PyResult<Array<'py>> {
        indices(py, self.described(&elements)?.into_iter().map(|(body, _)| body.index()))
    }

    fn shapes_of<'py>(&self, py: Python<'py>, elements: Handles<'_>) -> PyResult<Bound<'py, PyDict>> {
        to_blocks(py, &self.described(&elements)?.into_iter().map(|(_, shape)| shape).collect::<Vec<_>>())
    }
}
