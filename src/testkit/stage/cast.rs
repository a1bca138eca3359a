//! The bodies of a scene, apart from any engine.

use std::collections::HashMap;

use crate::io::shaping::groups::Links;
use crate::testkit::scenes::Sequence;
use crate::{BodyOptions, Element};

/// Bodies, and the elements that make them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cast {
    pub bodies: Vec<BodyOptions>,
    /// Each after the index of its body.
    pub elements: Vec<(usize, Element)>,
}

impl Cast {
    /// The bodies that take part in one step of a sequence.
    pub fn of_sequence(sequence: &Sequence, index: usize, options: BodyOptions) -> Self {
        let own = |body: u32| if sequence.has_environments { options.environment(body) } else { options };
        Self {
            bodies: (0..sequence.bodies().len() as u32).map(own).collect(),
            elements: sequence.elements_at(index),
        }
    }

    pub fn add_body(&mut self, elements: impl IntoIterator<Item = Element>, options: BodyOptions) {
        let body = self.bodies.len();
        self.bodies.push(options);
        self.elements.extend(elements.into_iter().map(|element| (body, element)));
    }

    pub fn has_solids(&self) -> bool {
        self.elements.iter().any(|(_, element)| element.is_solid())
    }

    /// For each vertex, the lowest vertex that elements connect it to.
    pub fn components(&self, vertex_count: usize) -> Vec<u32> {
        let mut links = Links::new(vertex_count);
        self.elements.iter().for_each(|(_, element)| links.join_all(element.vertices()));
        (0..vertex_count as u32).map(|vertex| links.root(vertex)).collect()
    }

    /// Moves each connected piece that has a solid into a body of its own, so that it can enclose
    /// the vertices of the others.
    pub fn separate_solids(&mut self, vertex_count: usize) {
        let components = self.components(vertex_count);
        let piece = |element: &Element| components[element.vertices()[0] as usize];
        let mut own = HashMap::new();
        for (body, element) in self.elements.iter().filter(|(_, element)| element.is_solid()) {
            own.entry(piece(element)).or_insert_with(|| {
                self.bodies.push(self.bodies[*body]);
                self.bodies.len() - 1
            });
        }
        for (body, element) in &mut self.elements {
            *body = own.get(&piece(element)).copied().unwrap_or(*body);
        }
    }
}
