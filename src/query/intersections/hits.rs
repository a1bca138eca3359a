//! The device's records of intersections, and the lists that they make.

use super::answer::{BehindPlane, Crossing, Enclosed, Finder, Intersections, Overlap, RodCrossing};
use crate::layout::{EDGE_FACE, FACE_OVERLAP, INDEX_BITS, ROD_OVERLAP, ROD_ROD, VERTEX_PLANE, records};
use crate::mesh::{Mesh, STAND_IN, Slot, faces, sorted};
use crate::query::ordering::{Effort, Ordered, in_order};
use crate::topology::Topology;
use crate::{Element, Feature, Status};

records! {
    CrossingHit as "CrossingHit" {
        edge: [u32; 2],
        solid_or_apex: u32,
        face: [u32; 3],
        kind: u32,
        along: f32,
        unresolved: u32,
        padding: [u32; 3],
    }
    CrossingEntry as "WgccdCrossing" {
        face: [u32; 3],
        kind: u32,
        edge: [u32; 2],
        bodies: [u32; 2],
        along: f32,
        element: u32,
        unresolved: u32,
        padding: u32,
    }
}

/// Undoes `write_crossings`.
impl From<CrossingEntry> for CrossingHit {
    fn from(CrossingEntry { face, kind, edge, along, element, unresolved, .. }: CrossingEntry) -> Self {
        Self { edge, solid_or_apex: element, face, kind, along, unresolved, padding: [0; 3] }
    }
}

/// Only those of an edge and a face are ordered this way, since they are most of any long list.
impl Ordered for CrossingHit {
    #[inline]
    fn lead(&self) -> u32 {
        u32::from(self.kind != EDGE_FACE) << INDEX_BITS | self.edge[0]
    }

    #[inline]
    fn key(&self) -> u128 {
        let Self { edge: [a, b], face: [c, d, e], .. } = *self;
        [a, b, c, d, e].into_iter().fold(0, |key, vertex| key << INDEX_BITS | u128::from(vertex))
    }
}

pub fn decode(hits: &[CrossingHit], topology: &Topology) -> Intersections {
    decode_with(hits, topology, Some)
}

/// Each crossing of an edge and a face goes through `settle`.
pub fn decode_with(
    hits: &[CrossingHit],
    topology: &Topology,
    settle: impl Fn(Crossing) -> Option<Crossing> + Sync,
) -> Intersections {
    let mesh = &topology.mesh;
    let crossings =
        in_order(hits, Effort::Much, |&CrossingHit { edge, face, kind, along, unresolved, .. }| {
            let bodies =
                (kind == EDGE_FACE).then(|| [edge[0], face[0]].map(|vertex| topology.body_of(vertex)))?;
            settle(Crossing { edge, face, bodies, along, status: Status::of(unresolved) })
        });
    let finder = Finder(Some((topology.identity, mesh.departures)));
    let mut found = Intersections { crossings, finder, ..Default::default() };
    for &CrossingHit { edge, solid_or_apex, face, kind, along, unresolved, .. } in
        hits.iter().filter(|hit| hit.kind != EDGE_FACE)
    {
        let (body, status, rod) = (topology.body_of(edge[0]), Status::of(unresolved), [face[0], face[1]]);
        match kind {
            ROD_ROD => {
                let bodies = [body, topology.body_of(face[0])];
                found.rod_crossings.push(RodCrossing { segments: [edge, rod], bodies, along, status });
            }
            ROD_OVERLAP => {
                let features = [edge.min(rod), edge.max(rod)].map(Feature::Edge);
                found.overlaps.push(Overlap { features, body, status });
            }
            FACE_OVERLAP => {
                let other = sorted([edge[0], edge[1], solid_or_apex]);
                // What the device could not look up, the mesh can tell.
                let is_real = match status {
                    _ if other == face => is_listed_twice(mesh, face),
                    Status::Contact => true,
                    _ => is_in_tree(mesh, other),
                };
                let features = [face.min(other), face.max(other)].map(Feature::Face);
                found.overlaps.extend(is_real.then_some(Overlap { features, body, status }));
            }
            VERTEX_PLANE => {
                let bodies = [body, mesh.body_id(solid_or_apex)];
                found.behind_planes.push(BehindPlane { vertex: edge[0], bodies });
            }
            _ => {
                let holder = holder(mesh, solid_or_apex);
                let bodies = [body, mesh.body_id(mesh.slots[holder as usize].body)];
                found.enclosed.push(Enclosed { vertex: edge[0], element: mesh.element_id(holder), bodies });
            }
        }
    }
    found.enclosed.sort_unstable_by_key(|enclosed| (enclosed.vertex, enclosed.element));
    // Both halves of a quad hold a vertex on its diagonal.
    found.enclosed.dedup();
    found.behind_planes.sort_unstable_by_key(|behind| (behind.vertex, behind.bodies[1]));
    found.rod_crossings.sort_unstable_by_key(|crossing| crossing.segments);
    found.overlaps.sort_unstable_by(|a, b| order(a).cmp(&order(b)));
    // Both far edges report a pair of faces if the test of one was unresolved.
    found.overlaps.dedup_by_key(|overlap| overlap.features);
    found
}

/// The element, or the quad that it stands in for if the device could not look that up.
fn holder(mesh: &Mesh, element: u32) -> u32 {
    match mesh.slots[element as usize] {
        Slot { shape: Element::Triangle(face), body: STAND_IN } => {
            mesh.elements_with(Feature::Face(face)).first().map_or(element, |quad| quad.index())
        }
        _ => element,
    }
}

fn order(overlap: &Overlap) -> ([&[u32]; 2], bool) {
    (overlap.features.each_ref().map(Feature::vertices), overlap.status != Status::Contact)
}

fn has_face(element: &Element, face: [u32; 3]) -> bool {
    faces(element).any(|own| sorted(own) == face)
}

/// The vertex with the fewest elements.
fn quietest(mesh: &Mesh, [a, b, c]: [u32; 3]) -> u32 {
    let quieter = |a, b| std::cmp::min_by_key(a, b, |&vertex| mesh.stars.get(vertex).len());
    quieter(quieter(a, b), c)
}

fn is_in_tree(mesh: &Mesh, face: [u32; 3]) -> bool {
    let mut slots = mesh.stars.get(quietest(mesh, face)).iter().map(|&index| &mesh.slots[index as usize]);
    slots.any(|slot| mesh.is_cell(slot) && has_face(&slot.shape, face))
}

/// Whether two shells have the face, or three solids, or two solids with the same vertices.
fn is_listed_twice(mesh: &Mesh, face: [u32; 3]) -> bool {
    let holders =
        || mesh.star(quietest(mesh, face)).map(|(_, slot)| slot).filter(|slot| has_face(&slot.shape, face));
    let solids = holders().filter(|slot| slot.shape.is_solid() && mesh.is_cell(slot));
    let within = |a: &[u32], b: &[u32]| a.iter().all(|vertex| b.contains(vertex));
    holders().filter(|slot| !slot.shape.is_solid()).count() > 1
        || match solids.map(|slot| slot.shape.vertices()).collect::<Vec<_>>()[..] {
            [] | [_] => false,
            [a, b] => within(a, b) && within(b, a),
            _ => true,
        }
}
