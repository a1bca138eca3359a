//! The data on a file's vertices and cells.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::request::{Request, ghost_bits, id_rank};
use crate::io::error::{Error, ErrorKind, Result, quote};
use crate::io::syntax::text;

pub(crate) type Vectors = BTreeMap<String, Vec<[f64; 3]>>;

/// Failing an exact match, case is ignored.
pub(crate) fn find<'m, T>(fields: &'m BTreeMap<String, T>, name: &str) -> Option<&'m T> {
    let any_case = || fields.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
    fields.get_key_value(name).or_else(any_case).map(|(_, field)| field)
}

pub(crate) fn missing<T>(what: &str, name: &str, fields: &BTreeMap<String, T>) -> Error {
    let names: Vec<_> = fields.keys().map(quote).collect();
    let names = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
    ErrorKind::Mismatch.because(format!("no {what} {}; the file has {names}", quote(name)))
}

pub(crate) fn not_finite(name: &str, vertex: usize) -> Error {
    ErrorKind::NotFinite
        .because(format!("field {} is missing, NaN or infinite at vertex {vertex}", quote(name)))
}

/// Vectors whose components have names of their own, such as `vx vy vz`, `speed_x speed_y` and `u_0 u_1 u_2`.
/// Each is its common stem and its places among the names.
pub(crate) fn vectors_among<'n>(names: &[&'n str]) -> Vec<(&'n str, Vec<usize>)> {
    let places: HashMap<&str, usize> = names.iter().copied().zip(0..).collect();
    let mut vectors = Vec::new();
    for (place, name) in names.iter().enumerate().filter(|&(place, name)| places[name] == place) {
        for suffixes in [['x', 'y', 'z'], ['X', 'Y', 'Z'], ['0', '1', '2'], ['1', '2', '3']] {
            let Some(stem) = name.strip_suffix(suffixes[0]) else { continue };
            let sibling = |suffix: char| places.get(format!("{stem}{suffix}").as_str()).copied();
            let found: Vec<_> = [Some(place), sibling(suffixes[1]), sibling(suffixes[2])]
                .into_iter()
                .map_while(|place| place)
                .collect();
            let stem = stem.trim_end_matches(['_', '.', ':', ' ']);
            let counts_from_zero = suffixes[0] == '1' && sibling('0').is_some();
            if found.len() > 1 && !stem.is_empty() && !counts_from_zero {
                vectors.push((stem, found));
            }
        }
    }
    vectors
}

/// A vector of two components lies in the plane z = 0.
pub(crate) fn padded(components: impl IntoIterator<Item = f64>) -> [f64; 3] {
    let mut components = components.into_iter();
    std::array::from_fn(|_| components.next().unwrap_or(0.0))
}

/// The fields as a reader finds them.
#[derive(Default)]
pub(crate) struct Fields {
    pub vectors: Vectors,
    pub vertex_scalars: BTreeMap<String, Vec<f64>>,
    /// Values after the numbers of their cells. A field that was not wanted has its name here, and no values.
    pub cell_scalars: BTreeMap<String, Vec<(usize, f64)>>,
    /// The vertex scalar that the file declares to hold its global ids.
    pub ids: Option<String>,
}

impl Fields {
    pub fn add_vectors(&mut self, name: &str, values: &[f64], components: usize) {
        let vectors = values.chunks_exact(components).map(|vector| padded(vector.iter().copied()));
        self.vectors.insert(name.to_owned(), vectors.collect());
    }

    /// A value for each cell, in the order of their numbers.
    pub fn add_cell_scalars(&mut self, name: &str, values: Vec<f64>) {
        self.cell_scalars.insert(name.to_owned(), values.into_iter().enumerate().collect());
    }

    /// Drops what does not cover the vertices, and makes vectors of their components.
    pub(super) fn settle(&mut self, count: usize) {
        self.vectors.retain(|_, values| values.len() == count);
        self.vertex_scalars.retain(|_, values| values.len() == count);
        let (names, columns): (Vec<_>, Vec<_>) =
            self.vertex_scalars.iter().map(|(name, values)| (name.as_str(), values)).unzip();
        for (name, places) in vectors_among(&names) {
            let vector = |vertex: usize| padded(places.iter().map(|&place| columns[place][vertex]));
            self.vectors.entry(name.to_owned()).or_insert_with(|| (0..count).map(vector).collect());
        }
    }

    pub(super) fn ids(&self, request: Request) -> Option<Vec<i64>> {
        let declared = self.ids.as_deref().or(request.ids).and_then(|name| self.vertex_scalars.get(name));
        let named = self.vertex_scalars.iter().filter_map(|(name, ids)| Some((id_rank(name)?, ids)));
        let ids = declared.or_else(|| Some(named.min_by_key(|&(rank, _)| rank)?.1))?;
        ids.iter().map(|&id| text::whole(id)).collect()
    }

    /// Whether a vertex is a copy of another rank's, or is hidden.
    pub(super) fn is_ghost(&self) -> impl Fn(u32) -> bool + '_ {
        let (kind, level) = (self.marks("vtkGhostType"), self.marks("vtkGhostLevels"));
        move |vertex| kind(vertex) != 0 || level(vertex) != 0
    }

    pub(super) fn is_hidden(&self) -> impl Fn(u32) -> bool + '_ {
        const HIDDEN: u32 = 2;
        let kind = self.marks("vtkGhostType");
        move |vertex| kind(vertex) & HIDDEN != 0
    }

    /// A vertex's value in this field, or 0 if there is no such field.
    fn marks(&self, name: &'static str) -> impl Fn(u32) -> u32 + '_ {
        let marks = self.vertex_scalars.get(name);
        move |vertex| marks.map_or(0, |marks| marks[vertex as usize] as u32)
    }

    /// The numbers of the ghost, hidden and eroded cells.
    pub(super) fn dead_cells(&self, request: Request) -> HashSet<usize> {
        let mut dead = HashSet::new();
        for (name, values) in &self.cell_scalars {
            let Some(bits) = ghost_bits(name) else { continue };
            dead.extend(values.iter().filter(|(_, mark)| *mark as u32 & bits != 0).map(|(cell, _)| cell));
        }
        if let Some((name, zero_is_dead)) = request.alive_field() {
            let values = find(&self.cell_scalars, name).into_iter().flatten();
            let is_dead = |value: f64| !value.is_nan() && (value == 0.0) == zero_is_dead;
            dead.extend(values.filter(|(_, value)| is_dead(*value)).map(|(cell, _)| cell));
        }
        dead
    }

    /// Moves the vertices that are in use, and says whether there is such a field.
    pub(super) fn displace(&self, name: &str, positions: &mut [[f64; 3]], in_use: &[bool]) -> Result<bool> {
        let Some(field) = find(&self.vectors, name) else { return Ok(false) };
        for (vertex, (position, shift)) in positions.iter_mut().zip(field).enumerate() {
            let moved = [0, 1, 2].map(|axis| position[axis] + shift[axis]);
            if moved.iter().all(|coordinate| coordinate.is_finite()) {
                *position = moved;
            } else if in_use[vertex] {
                return Err(not_finite(name, vertex));
            }
        }
        Ok(true)
    }
}
