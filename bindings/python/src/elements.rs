//! Elements as one array for each kind, and handles to them as arrays of bits.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use wgccd::{Element, ElementId};

use crate::arrays::{Array, shaped};

#[derive(Clone, Copy)]
pub struct Kind {
    pub name: &'static str,
    pub corners: usize,
    /// An element whose vertices are the numbers of its corners.
    model: Element,
}

/// In the order in which a body's elements are added.
pub const KINDS: [Kind; 8] = [
    Kind { name: "triangles", corners: 3, model: Element::Triangle([0, 1, 2]) },
    Kind { name: "segments", corners: 2, model: Element::Segment([0, 1]) },
    Kind { name: "points", corners: 1, model: Element::Point(0) },
    Kind { name: "quads", corners: 4, model: Element::Quad([0, 1, 2, 3]) },
    Kind { name: "tetrahedra", corners: 4, model: Element::Tetrahedron([0, 1, 2, 3]) },
    Kind { name: "pyramids", corners: 5, model: Element::Pyramid([0, 1, 2, 3, 4]) },
    Kind { name: "prisms", corners: 6, model: Element::Prism([0, 1, 2, 3, 4, 5]) },
    Kind { name: "hexahedra", corners: 8, model: Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7]) },
];

pub type Blocks<'py> = Vec<(String, PyReadonlyArray2<'py, u32>)>;
pub type Handles<'py> = PyReadonlyArray1<'py, u64>;

pub fn from_blocks<'a>(blocks: &'a Blocks<'_>) -> PyResult<impl Iterator<Item = Element> + Send + 'a> {
    let mut parts = Vec::new();
    for (name, array) in blocks {
        let kind = KINDS.iter().find(|kind| kind.name == name);
        let kind =
            kind.ok_or_else(|| PyValueError::new_err(format!("there are no elements called {name}")))?;
        let rows = array.as_slice()?.chunks_exact(kind.corners);
        parts.push(rows.map(move |row| kind.model.map(|corner| row[corner as usize])));
    }
    Ok(parts.into_iter().flatten())
}

pub fn to_blocks<'py>(py: Python<'py>, elements: &[Element]) -> PyResult<Bound<'py, PyDict>> {
    let blocks = PyDict::new(py);
    for Kind { name, corners, model } in KINDS {
        let like = elements.iter().filter(|it| std::mem::discriminant(*it) == std::mem::discriminant(&model));
        let vertices: Vec<i64> = like.flat_map(Element::vertices).map(|&vertex| vertex.into()).collect();
        if !vertices.is_empty() {
            let row = if corners == 1 { &[][..] } else { &[corners] };
            blocks.set_item(name, shaped(py, vertices, row)?)?;
        }
    }
    Ok(blocks)
}

pub fn from_handles(handles: &Handles<'_>) -> PyResult<Vec<ElementId>> {
    Ok(handles.as_slice()?.iter().map(|&bits| ElementId::from_bits(bits)).collect())
}

pub fn to_handles<'py>(py: Python<'py>, ids: &[ElementId], row: &[usize]) -> PyResult<Array<'py>> {
    shaped(py, ids.iter().map(|id| id.to_bits()).collect(), row)
}
