//! A scene's bodies, steps and changes of topology.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::Vec3;

use crate::{Element, Turn};

/// A body before any change. All bodies share one numbering of vertices.
#[derive(Clone, Debug, PartialEq)]
pub struct Body {
    pub vertices: Range<u32>,
    pub elements: Vec<Element>,
}

/// The edits to apply before a step.
///
/// Elements are numbered in order of creation: through the bodies in turn, then as they are added. No
/// number is used twice, and vertices are only appended.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// For each new vertex, the older vertex that it is a torn copy of, at whose position it starts.
    pub parents: Vec<Option<u32>>,
    /// The numbers of elements that existed before these changes.
    pub removed: Vec<u32>,
    /// New elements, each after the index of its body.
    pub added: Vec<(usize, Element)>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.parents.is_empty() && self.removed.is_empty() && self.added.is_empty()
    }
}

/// The positions of all vertices, new ones included, at both ends of a step.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub start: Vec<[f32; 3]>,
    pub end: Vec<[f32; 3]>,
    pub changes: Changes,
}

impl Step {
    /// A step with no change of topology.
    pub fn new(start: Vec<[f32; 3]>, end: Vec<[f32; 3]>) -> Self {
        Self { start, end, changes: Changes::default() }
    }

    /// The number of vertices after the changes.
    pub fn vertex_count(&self) -> usize {
        self.start.len()
    }

    /// The same motion in `count` equal steps, of which the first carries the changes.
    pub fn substeps(&self, count: usize) -> impl Iterator<Item = Self> {
        let pose = move |index: usize| {
            let time = index as f64 / count as f64;
            let blend = |a: f32, b: f32| (f64::from(a) * (1.0 - time) + f64::from(b) * time) as f32;
            self.start.iter().zip(&self.end).map(|(a, b)| [0, 1, 2].map(|i| blend(a[i], b[i]))).collect()
        };
        (0..count).map(move |index| Self {
            start: pose(index),
            end: pose(index + 1),
            changes: if index == 0 { self.changes.clone() } else { Changes::default() },
        })
    }
}

/// What a scene's formula knows about a vertex.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// The index of its body, or of the fragment that it was made for.
    pub part: usize,
    pub rest: Vec3,
}

/// A generated scene. Steps are computed on demand, in any order.
pub struct Sequence {
    pub(super) bodies: Vec<Body>,
    pub(super) vertices: Vec<Vertex>,
    pub(super) changes: BTreeMap<usize, Changes>,
    pub(super) steps: usize,
    /// If the steps are the iterations of a solver, the distance within which it asks for pairs.
    pub barrier: Option<f64>,
    /// Those of every step, in a new scene that is given the bodies in order.
    pub turns: Vec<Turn>,
    /// Whether each body is in an environment of its own.
    pub has_environments: bool,
    /// A vertex's position after some number of steps.
    pub(super) motion: Box<dyn Fn(Vertex, f32) -> Vec3 + Send + Sync>,
}

impl Sequence {
    /// The number of steps that show the whole scene. `flag`, `calm`, `fold`, `balls` and `tentacles` go on
    /// in the same way after that.
    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    /// The elements of all bodies before any change, in the order of their numbers.
    pub fn elements(&self) -> Vec<Element> {
        self.bodies.iter().flat_map(|body| &body.elements).copied().collect()
    }

    /// The elements that take part in step `index`, each after the index of its body.
    pub fn elements_at(&self, index: usize) -> Vec<(usize, Element)> {
        let mut slots = Vec::new();
        for (number, body) in self.bodies.iter().enumerate() {
            slots.extend(body.elements.iter().map(|&element| Some((number, element))));
        }
        for (_, changes) in self.changes.range(..=index) {
            changes.removed.iter().for_each(|&number| slots[number as usize] = None);
            slots.extend(changes.added.iter().copied().map(Some));
        }
        slots.into_iter().flatten().collect()
    }

    /// Whether some step has changes. Step 0 never does.
    pub fn changes_topology(&self) -> bool {
        !self.changes.is_empty()
    }

    /// Step `index`, which starts where the one before it ended.
    pub fn step(&self, index: usize) -> Step {
        let unborn: usize = self.changes.range(index + 1..).map(|(_, changes)| changes.parents.len()).sum();
        let vertices = &self.vertices[..self.vertices.len() - unborn];
        let pose = |time: usize| -> Vec<[f32; 3]> {
            vertices.iter().map(|&vertex| (self.motion)(vertex, time as f32).into()).collect()
        };
        let changes = self.changes.get(&index).cloned().unwrap_or_default();
        let mut start = pose(index);
        let (old, new) = start.split_at_mut(vertices.len() - changes.parents.len());
        for (position, parent) in new.iter_mut().zip(&changes.parents) {
            *position = parent.map_or(*position, |parent| old[parent as usize]);
        }
        Step { start, end: pose(index + 1), changes }
    }
}
