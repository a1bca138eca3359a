//! One frame, as a file gave it.

use std::collections::BTreeMap;

use super::error::{ErrorKind, FormatError, quote};
use crate::Element;

/// The contents of a mesh file. Positions are finite, and elements name only vertices that exist.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    /// In the file's own order.
    pub positions: Vec<[f64; 3]>,
    /// In the file's own order, with polygons, strips and polylines cut into pieces.
    pub elements: Vec<Element>,
    /// Vectors with one value a vertex. They may hold NaN, which [`Mesh::field`] refuses.
    pub fields: BTreeMap<String, Vec<[f64; 3]>>,
    /// What the user should hear about this file. They do not name it.
    pub warnings: Vec<String>,
    /// Mid-side nodes and construction points, which are not particles.
    pub(super) auxiliary: Vec<u32>,
    /// Whether the vertices were made by welding corners.
    pub(super) welded: bool,
}

impl Mesh {
    /// A mesh with no fields.
    pub fn new(positions: Vec<[f64; 3]>, elements: Vec<Element>) -> Self {
        Self { positions, elements, ..Self::default() }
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

    /// A vertex field, checked to be finite. Failing an exact match, case is ignored, and `velocity` finds `v`.
    pub fn field(&self, name: &str) -> Result<&[[f64; 3]], FormatError> {
        let any_case = |name: &str| self.fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        let (_, values) = (self.fields.get_key_value(name))
            .or_else(|| any_case(name))
            .or_else(|| any_case("v").filter(|_| name.eq_ignore_ascii_case("velocity")))
            .ok_or_else(|| {
                let names: Vec<_> = self.fields.keys().map(quote).collect();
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
