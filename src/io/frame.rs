//! One frame, ready for a scene.

use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec3;

use super::assembly::fields::{self, Vectors};
use super::assembly::mesh::typical_edge;
use super::error::Error;
use super::shaping::layout::Layout;
use super::shaping::polygons::Cuts;
use super::shaping::proximity::{COINCIDENT, within};
use crate::Element;

/// A mesh at one moment. Its positions are finite, and its elements name only vertices that exist.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub(super) positions: Vec<[f64; 3]>,
    pub(super) elements: Vec<Element>,
    pub(super) loose: Vec<u32>,
    /// They may hold NaN, which [`Frame::field`] refuses.
    pub(super) fields: Vectors,
    pub(super) warnings: Vec<String>,
    pub(super) suggestions: Vec<Suggestion>,
    pub(crate) precedent: Arc<Precedent>,
}

/// What a later frame must do as this one did.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Precedent {
    pub layout: Layout,
    pub cuts: Cuts,
}

/// An option that a frame seems to need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Suggestion {
    /// What was seen, as a clause.
    pub reason: String,
    /// The name of a method of [`Options`](super::Options).
    pub option: &'static str,
    /// The field to give it.
    pub field: String,
}

impl Frame {
    /// The position of each vertex, in the file's own order. Where the files of a sequence give their nodes
    /// ids, that is the order of the first frame.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The elements in the file's own order, with polygons, strips and polylines cut into pieces.
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// The first vertex and the file of each part. In a sequence, these are the files of the frame that set
    /// the order of the vertices.
    pub fn parts(&self) -> &[(u32, PathBuf)] {
        &self.precedent.layout.files
    }

    /// What a person should hear about the file, such as what was left out. They do not name it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The options without which the frame is probably misread. A person should hear of these too.
    pub fn suggestions(&self) -> &[Suggestion] {
        &self.suggestions
    }

    /// The names that [`Frame::field`] knows.
    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.fields.keys().map(String::as_str)
    }

    /// The vertices that no element names and that may collide as particles, in rising order.
    /// A file with solids has none. The nodes of dead cells, the extra nodes of higher-order elements and
    /// vertices that were joined to another are never among them.
    pub fn loose_vertices(&self) -> &[u32] {
        &self.loose
    }

    /// A field of one vector for each vertex, checked to be finite.
    ///
    /// Failing an exact match, case is ignored, and `velocity` finds `v`.
    pub fn field(&self, name: &str) -> Result<&[[f64; 3]], Error> {
        let values = fields::find(&self.fields, name)
            .or_else(|| fields::find(&self.fields, "v").filter(|_| name.eq_ignore_ascii_case("velocity")))
            .ok_or_else(|| fields::missing("vertex vector field", name, &self.fields))?;
        match values.iter().position(|value| !value.iter().all(|component| component.is_finite())) {
            Some(vertex) => Err(fields::not_finite(name, vertex)),
            None => Ok(values),
        }
    }

    /// If some vertices coincide, a distance for [`Options::weld`](super::Options::weld) that joins them.
    /// Such vertices are in contact from the start. They coincide if they are within 1e-4 of a typical edge.
    pub fn seam_width(&self) -> Option<f64> {
        let mut on_element = vec![false; self.positions.len()];
        self.elements
            .iter()
            .flat_map(Element::vertices)
            .for_each(|&vertex| on_element[vertex as usize] = true);
        let named = (0..on_element.len() as u32).filter(|&vertex| on_element[vertex as usize]);
        let reach = COINCIDENT * typical_edge(&self.positions, self.elements.iter().map(Element::vertices));
        let at = |vertex: u32| DVec3::from(self.positions[vertex as usize]);
        let width = |group: &Vec<u32>| {
            let widest = group.iter().map(|&vertex| at(vertex).distance(at(group[0]))).fold(0.0, f64::max);
            group.iter().any(|&vertex| on_element[vertex as usize]).then_some(widest)
        };
        let groups = within(&self.positions, named.chain(self.loose.iter().copied()).collect(), reach);
        groups.iter().filter_map(width).reduce(f64::max)
    }
}
