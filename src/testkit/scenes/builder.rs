//! Collects a scene's bodies, then its changes in the order of their steps.

use std::collections::BTreeMap;

use glam::Vec3;

use super::sequence::{Body, Changes, Sequence, Vertex};
use super::shapes::Mesh;
use crate::Element;

#[derive(Default)]
pub struct Builder {
    bodies: Vec<Body>,
    vertices: Vec<Vertex>,
    changes: BTreeMap<usize, Changes>,
    elements_made: u32,
}

impl Builder {
    pub fn new(meshes: impl IntoIterator<Item = Mesh>) -> Self {
        let mut builder = Self::default();
        for (part, mesh) in meshes.into_iter().enumerate() {
            let first = builder.vertices.len() as u32;
            builder.vertices.extend(mesh.points.into_iter().map(|rest| Vertex { part, rest }));
            builder.elements_made += mesh.elements.len() as u32;
            builder.bodies.push(Body {
                vertices: first..builder.vertices.len() as u32,
                elements: mesh
                    .elements
                    .into_iter()
                    .map(|element| element.map(|vertex| first + vertex))
                    .collect(),
            });
        }
        builder
    }

    pub fn add_vertex(&mut self, step: usize, vertex: Vertex, parent: Option<u32>) -> u32 {
        self.changes_at(step).parents.push(parent);
        self.vertices.push(vertex);
        self.vertices.len() as u32 - 1
    }

    pub fn add_element(&mut self, step: usize, body: usize, element: Element) -> u32 {
        self.changes_at(step).added.push((body, element));
        self.elements_made += 1;
        self.elements_made - 1
    }

    pub fn remove_element(&mut self, step: usize, number: u32) {
        self.changes_at(step).removed.push(number);
    }

    pub fn finish(
        self,
        steps: usize,
        motion: impl Fn(Vertex, f32) -> Vec3 + Send + Sync + 'static,
    ) -> Sequence {
        let Self { bodies, vertices, changes, .. } = self;
        Sequence {
            bodies,
            vertices,
            changes,
            steps,
            barrier: None,
            turns: Vec::new(),
            has_environments: false,
            motion: Box::new(motion),
        }
    }

    fn changes_at(&mut self, step: usize) -> &mut Changes {
        self.changes.entry(step).or_default()
    }
}
