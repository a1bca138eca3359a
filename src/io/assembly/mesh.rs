//! A mesh as its files give it, before its parts are joined and its polygons cut.

use std::collections::BTreeMap;
use std::path::PathBuf;

use glam::DVec3;

use super::fields::Vectors;
use crate::Element;
use crate::io::error::{Error, ErrorKind, Result, reserve};

/// Parts may each have fields of their own, and each such field costs memory for all the others.
const MOST_FIELDS: usize = 32;

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Element(Element),
    /// Five or more corners.
    Polygon(Box<[u32]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// What the file's cell fields know it by. The pieces of a strip or a polyline share one.
    pub number: usize,
    pub form: Form,
}

impl Cell {
    pub fn vertices(&self) -> &[u32] {
        match &self.form {
            Form::Element(element) => element.vertices(),
            Form::Polygon(rim) => rim,
        }
    }

    pub fn element(&self) -> Option<Element> {
        if let Form::Element(element) = self.form { Some(element) } else { None }
    }

    /// The corners in order, if the cell is a triangle, a quad or a polygon.
    pub fn rim(&self) -> Option<&[u32]> {
        matches!(self.element(), None | Some(Element::Triangle(_) | Element::Quad(_)))
            .then(|| self.vertices())
    }

    pub fn renumber(&mut self, mut renumber: impl FnMut(u32) -> u32) {
        match &mut self.form {
            Form::Element(element) => *element = element.map(renumber),
            Form::Polygon(rim) => rim.iter_mut().for_each(|vertex| *vertex = renumber(*vertex)),
        }
    }
}

/// What a part is to the others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kin {
    /// Parts of one family seem to be pieces of one body.
    pub family: String,
    /// Whether they are known to be.
    pub is_rank: bool,
}

/// The vertices of one file or piece, which follow those of the part before.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    pub path: Option<PathBuf>,
    pub vertex_count: usize,
    /// The file's own name for each vertex, or none at all.
    pub ids: Vec<i64>,
    pub kin: Kin,
    pub is_displaced: bool,
    /// Whether its vertices were made by welding the corners of facets.
    pub is_facets: bool,
}

/// How many of a cell field's values are 0, and how many are not.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub zeros: usize,
    pub others: usize,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    pub positions: Vec<[f64; 3]>,
    pub cells: Vec<Cell>,
    /// The vertices that may collide as particles.
    pub loose: Vec<u32>,
    pub fields: Vectors,
    pub cell_fields: BTreeMap<String, Tally>,
    pub parts: Vec<Part>,
    pub warnings: Vec<String>,
    /// Whether it has cells of a type that is not read.
    pub has_unknown_cells: bool,
    /// How many time steps the displacement has, in a format that can hold several.
    pub steps: usize,
}

pub(crate) fn too_many_vertices() -> Error {
    ErrorKind::TooLarge.because(format!("there are more than {} vertices", u32::MAX))
}

impl Mesh {
    pub fn at(&self, vertex: u32) -> DVec3 {
        self.positions[vertex as usize].into()
    }

    /// For each vertex, whether a cell names it or it is a particle.
    pub fn in_use(&self) -> Vec<bool> {
        let mut in_use = vec![false; self.positions.len()];
        for &vertex in self.cells.iter().flat_map(Cell::vertices).chain(&self.loose) {
            in_use[vertex as usize] = true;
        }
        in_use
    }

    pub fn typical_edge(&self) -> f64 {
        typical_edge(&self.positions, self.cells.iter().map(Cell::vertices))
    }

    pub fn has_polygons(&self) -> bool {
        self.cells.iter().filter_map(Cell::rim).any(|rim| rim.len() > 3)
    }

    pub fn is_facets(&self) -> bool {
        !self.parts.is_empty() && self.parts.iter().all(|part| part.is_facets)
    }

    pub fn renumber(&mut self, renumber: impl Fn(u32) -> u32) {
        self.cells.iter_mut().for_each(|cell| cell.renumber(&renumber));
        self.loose.iter_mut().for_each(|vertex| *vertex = renumber(*vertex));
    }

    /// Adds another file's mesh, whose vertices are numbered after these.
    pub fn append(&mut self, mut other: Self, kin: &Kin) -> Result<()> {
        let (base, total) = (self.positions.len(), self.positions.len() + other.positions.len());
        u32::try_from(total).map_err(|_| too_many_vertices())?;
        other.renumber(|vertex| base as u32 + vertex);
        reserve(&mut self.positions, other.positions.len())?;
        reserve(&mut self.cells, other.cells.len())?;
        self.positions.append(&mut other.positions);
        self.cells.append(&mut other.cells);
        self.loose.append(&mut other.loose);
        if self.fields.len() > MOST_FIELDS && total > base {
            self.fields.retain(|name, _| other.fields.contains_key(name));
        }
        for (name, values) in other.fields {
            if base == 0 || self.fields.len() < MOST_FIELDS || self.fields.contains_key(&name) {
                self.fields.entry(name).or_insert_with(|| vec![[f64::NAN; 3]; base]).extend(values);
            }
        }
        self.fields.values_mut().for_each(|values| values.resize(total, [f64::NAN; 3]));
        for (name, tally) in other.cell_fields {
            let sum = self.cell_fields.entry(name).or_default();
            (sum.zeros, sum.others) = (sum.zeros + tally.zeros, sum.others + tally.others);
        }
        let (is_whole, place) = (kin.is_rank || other.parts.len() == 1, self.parts.len());
        for mut part in other.parts {
            if is_whole {
                part.kin = kin.clone();
            } else {
                part.kin.family = format!("{place}:{}", part.kin.family);
            }
            self.parts.push(part);
        }
        self.warnings.append(&mut other.warnings);
        self.has_unknown_cells |= other.has_unknown_cells;
        Ok(())
    }
}

/// The median length of the first side of each cell, or 0.
pub(crate) fn typical_edge<'c>(positions: &[[f64; 3]], cells: impl Iterator<Item = &'c [u32]>) -> f64 {
    let at = |vertex: u32| DVec3::from(positions[vertex as usize]);
    let sides = cells.filter_map(|cell| cell.array_windows().find(|[a, b]| a != b));
    let mut lengths: Vec<_> = sides.map(|&[a, b]| at(a).distance(at(b))).collect();
    let middle = lengths.len() / 2;
    if lengths.is_empty() { 0.0 } else { *lengths.select_nth_unstable_by(middle, f64::total_cmp).1 }
}
