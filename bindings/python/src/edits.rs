//! A scene's edits. Handles cross as their bits.

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wgccd::{BodyId, BodyOptions};

use crate::arrays::{Array, Positions, indices, with_pose};
use crate::elements::{Blocks, Handles, from_blocks, from_handles, to_handles};
use crate::scene::Scene;
use crate::settings::updated;

#[pymethods]
impl Scene {
    fn place_vertices(&mut self, py: Python<'_>, first: u32, positions: Positions<'_>) -> PyResult<()> {
        let pose = positions.pose()?;
        self.change(py, |edit| with_pose!(pose => edit.place_vertices(first, pose)))
    }

    fn place_at_rest(&mut self, py: Python<'_>, first: u32, positions: Positions<'_>) -> PyResult<()> {
        let pose = positions.pose()?;
        self.change(py, |edit| with_pose!(pose => edit.place_at_rest(first, pose)))
    }

    fn add_body(
        &mut self,
        py: Python<'_>,
        blocks: Blocks<'_>,
        options: &Bound<'_, PyDict>,
        in_edit: bool,
    ) -> PyResult<u64> {
        let (elements, options) = (from_blocks(&blocks)?, updated(BodyOptions::default(), options)?);
        let body = if in_edit {
            self.change(py, |edit| {
                let body = edit.add_body(options)?;
                edit.add_elements(body, elements).map(|_| body)
            })
        } else {
            self.query(py, |scene| scene.add_body(elements, options))
        };
        body.map(BodyId::to_bits)
    }

    fn remove_body(&mut self, py: Python<'_>, body: u64) -> PyResult<()> {
        self.change(py, |edit| edit.remove_body(BodyId::from_bits(body)))
    }

    fn set_options(&mut self, py: Python<'_>, body: u64, options: &Bound<'_, PyDict>) -> PyResult<()> {
        let body = BodyId::from_bits(body);
        let options = updated(self.read(|scene| scene.options(body))?, options)?;
        self.change(py, |edit| edit.set_options(body, options))
    }

    fn move_body(&mut self, py: Python<'_>, body: u64) -> PyResult<()> {
        self.change(py, |edit| edit.move_body(BodyId::from_bits(body)))
    }

    fn split_body<'py>(
        &mut self,
        py: Python<'py>,
        body: u64,
        elements: Handles<'_>,
        spare: PyReadonlyArray1<'_, u32>,
    ) -> PyResult<(u64, Array<'py>, Array<'py>)> {
        let (elements, mut spare) = (from_handles(&elements)?, spare.as_slice()?.iter().copied());
        let mut count = self.read(|scene| Ok(scene.vertex_count() as u32))?;
        let (mut vertices, mut copies) = (Vec::new(), Vec::new());
        let new_vertex = |vertex| {
            let copy = spare.next().unwrap_or(count);
            count += u32::from(copy == count);
            vertices.push(vertex);
            copies.push(copy);
            copy
        };
        let piece =
            self.change(py, |edit| edit.split_body(BodyId::from_bits(body), &elements, new_vertex))?;
        Ok((piece.to_bits(), indices(py, vertices)?, indices(py, copies)?))
    }

    fn merge_bodies(&mut self, py: Python<'_>, body: u64, other: u64) -> PyResult<()> {
        self.change(py, |edit| edit.merge_bodies(BodyId::from_bits(body), BodyId::from_bits(other)))
    }

    fn add_elements<'py>(&mut self, py: Python<'py>, body: u64, blocks: Blocks<'_>) -> PyResult<Array<'py>> {
        let elements = from_blocks(&blocks)?;
        to_handles(py, &self.change(py, |edit| edit.add_elements(BodyId::from_bits(body), elements))?, &[])
    }

    fn remove_elements(&mut self, py: Python<'_>, elements: Handles<'_>) -> PyResult<()> {
        let elements = from_handles(&elements)?;
        self.change(py, |edit| edit.remove_elements(&elements))
    }

    fn split_vertex(
        &mut self,
        py: Python<'_>,
        vertex: u32,
        copy: u32,
        elements: Handles<'_>,
    ) -> PyResult<()> {
        let elements = from_handles(&elements)?;
        self.change(py, |edit| edit.split_vertex(vertex, copy, &elements))
    }

    fn weld_vertices(&mut self, py: Python<'_>, vertex: u32, other: u32) -> PyResult<()> {
        self.change(py, |edit| edit.weld_vertices(vertex, other))
    }

    fn ignore_lips(&mut self, py: Python<'_>, vertex: u32, other: u32) -> PyResult<()> {
        self.change(py, |edit| edit.ignore_lips(vertex, other))
    }

    fn release_lips(&mut self, py: Python<'_>, vertex: u32, other: u32) -> PyResult<()> {
        self.change(py, |edit| edit.release_lips(vertex, other))
    }
}
