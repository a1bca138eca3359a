//! Which arrays of point and cell data are kept, in the legacy and XML formats alike.

use crate::io::assembly::builder::Builder;
use crate::io::assembly::fields::not_finite;
use crate::io::error::Result;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Owner {
    Points,
    Cells,
}

/// An array that is to be read.
pub(super) struct Array<'n> {
    owner: Owner,
    name: &'n str,
    components: usize,
    pub is_displacement: bool,
}

impl<'n> Array<'n> {
    pub fn wanted(owner: Owner, name: &'n str, components: usize, builder: &mut Builder) -> Option<Self> {
        let Builder { request, fields, .. } = builder;
        let is_wanted = match (owner, components) {
            (Owner::Points, 2 | 3) => true,
            (Owner::Points, 1) => request.wants_vertex_scalar(name) || fields.ids.as_deref() == Some(name),
            (Owner::Cells, 1) => {
                fields.cell_scalars.entry(name.to_owned()).or_default();
                request.wants_cell_scalar(name)
            }
            _ => false,
        };
        let is_displacement = components > 1 && request.is_displacement(name);
        is_wanted.then_some(Self { owner, name, components, is_displacement })
    }

    pub fn check_last(&self, values: &[f64]) -> Result<()> {
        if self.is_displacement && values.last().is_some_and(|value| !value.is_finite()) {
            return Err(not_finite(self.name, (values.len() - 1) / self.components));
        }
        Ok(())
    }

    pub fn store(self, values: Vec<f64>, Builder { fields, .. }: &mut Builder) {
        match (self.owner, self.components) {
            (Owner::Cells, _) => fields.add_cell_scalars(self.name, values),
            (Owner::Points, 1) => _ = fields.vertex_scalars.insert(self.name.to_owned(), values),
            (Owner::Points, _) => fields.add_vectors(self.name, &values, self.components),
        }
    }
}
