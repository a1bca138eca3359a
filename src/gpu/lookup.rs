//! Finds a scene's bodies and elements from numbers and from results.

use super::scene::Scene;
use crate::{BodyId, BodyOptions, ElementId, Feature, Intersections, Result};

impl Scene {
    /// The bodies, by index.
    pub fn bodies(&self) -> Vec<BodyId> {
        (0..self.topology.mesh.bodies.len() as u32).filter_map(|index| self.body_at(index)).collect()
    }

    /// The body that has this [index](BodyId::index) now.
    pub fn body_at(&self, index: u32) -> Option<BodyId> {
        let mesh = &self.topology.mesh;
        Some(mesh.body_id(index)).filter(|&body| mesh.body(body).is_ok())
    }

    /// The element that has this [index](ElementId::index) now.
    pub fn element_at(&self, index: u32) -> Option<ElementId> {
        let mesh = &self.topology.mesh;
        let id = ((index as usize) < mesh.slots.len()).then(|| mesh.element_id(index));
        id.filter(|&id| mesh.slot(id).is_ok())
    }

    /// A body's options.
    pub fn options(&self, body: BodyId) -> Result<BodyOptions> {
        self.topology.mesh.body(body).map(|_| self.topology.mesh.options_of(body.index))
    }

    /// Every two elements of which one has the first feature of a pair and the other has the second,
    /// as for the [features of contacts](crate::Contact::features). Each two come once, with the lower
    /// first, and sorted. An element that has both of two different features is paired with itself.
    pub fn element_pairs(&self, pairs: impl IntoIterator<Item = [Feature; 2]>) -> Vec<[ElementId; 2]> {
        let mut found = Vec::new();
        // A plane has no elements.
        for [first, second] in pairs
            .into_iter()
            .filter(|pair| !matches!(pair, [Feature::Vertex(a), Feature::Vertex(b)] if a == b))
        {
            let others = self.elements_with(second);
            for one in self.elements_with(first) {
                // A face that is listed twice is paired with itself, and stands for two elements.
                let others = others.iter().filter(|&&other| other != one || first != second);
                found.extend(others.map(|&other| ordered(one, other)));
            }
        }
        once_each(found)
    }

    /// The elements that intersect each other in the answer of [`intersections`](Self::intersections),
    /// listed as by [`element_pairs`](Self::element_pairs). For one body of triangles, these are the
    /// faces that intersect the mesh.
    pub fn intersecting_elements(&self, found: &Intersections) -> Vec<[ElementId; 2]> {
        let crossings = found.crossings.iter().map(|it| [Feature::Edge(it.edge), Feature::Face(it.face)]);
        let rods = found.rod_crossings.iter().map(|it| it.segments.map(Feature::Edge));
        let overlaps = found.overlaps.iter().map(|it| it.features);
        let mut pairs = self.element_pairs(crossings.chain(rods).chain(overlaps));
        for inside in &found.enclosed {
            let around = self.elements_with(Feature::Vertex(inside.vertex));
            pairs.extend(around.into_iter().map(|one| ordered(one, inside.element)));
        }
        once_each(pairs)
    }
}

fn ordered(a: ElementId, b: ElementId) -> [ElementId; 2] {
    [a.min(b), a.max(b)]
}

fn once_each(mut pairs: Vec<[ElementId; 2]>) -> Vec<[ElementId; 2]> {
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
