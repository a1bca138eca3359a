//! One frame, as a file gave it.

use std::collections::BTreeMap;

use super::error::{Error, ErrorKind, quote};
use crate::Element;

/// A mesh at one moment. Its positions are finite, and its elements name only vertices that exist.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Frame {
    pub(super) positions: Vec<[f64; 3]>,
    pub(super) elements: Vec<Element>,
    /// Vectors with one value a vertex. They may hold NaN, which [`Frame::field`] refuses.
    pub(super) fields: BTreeMap<String, Vec<[f64; 3]>>,
    pub(super) warnings: Vec<String>,
    /// Mid-side nodes and construction points, which are not particles.
    pub(super) auxiliary: Vec<u32>,
    /// Whether the vertices were made by welding corners.
    pub(super) welded: bool,
}

impl Frame {
    /// The position of each vertex, in the file's own order.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The elements in the file's own order, with polygons, strips and polylines cut into pieces.
    pub fn elements(&self) -> &[Element] {
        &self.elements
    }

    /// What a person should hear about the file, such as that it may be cut off. They do not name it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The names that [`Frame::field`] knows.
    pub fn field_names(&self) -> impl Iterator<Item = &str> {
        self.fields.keys().map(String::as_str)
    }

    /// The vertices that no element names and that may collide as particles, in rising order.
    /// A file with solids has none, and the extra nodes of higher-order elements are never among them.
    pub fn loose_vertices(&self) -> Vec<u32> {
        if self.elements.iter().any(Element::is_solid) {
            return Vec::new();
        }
        let mut loose = vec![true; self.positions.len()];
        for &vertex in self.elements.iter().flat_map(Element::vertices).chain(&self.auxiliary) {
            loose[vertex as usize] = false;
        }
        (0..).zip(loose).filter_map(|(vertex, loose)| loose.then_some(vertex)).collect()
    }

    /// A field of one vector for each vertex, checked to be finite.
    ///
    /// Failing an exact match, case is ignored, and `velocity` finds `v`.
    pub fn field(&self, name: &str) -> Result<&[[f64; 3]], Error> {
        let any_case = |name: &str| self.fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        let (_, values) = (self.fields.get_key_value(name))
            .or_else(|| any_case(name))
            .or_else(|| any_case("v").filter(|_| name.eq_ignore_ascii_case("velocity")))
            .ok_or_else(|| {
                let names: Vec<_> = self.field_names().map(quote).collect();
                let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
                ErrorKind::Mismatch
                    .because(format!("no vertex vector field {}; the file has {names}", quote(name)))
            })?;
        match values.iter().position(|value| !value.iter().all(|component| component.is_finite())) {
            Some(vertex) => Err(ErrorKind::NotFinite
                .because(format!("field {} is missing, NaN or infinite at vertex {vertex}", quote(name)))),
            None => Ok(values),
        }
    }
}
