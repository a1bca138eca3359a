//! Where a pose is already tangled.

use glam::DVec3;

use super::contacts::packed;
use super::precise::settle;
use super::search::{Request, Search};
use crate::culling::Allowance;
use crate::layout::{EDGE_FACE, ITERATIONS, records};
use crate::pipeline::{Kernel, List, Motion, Pass, Question, Queue, Stages, Traits};
use crate::pose::Pose;
use crate::topology::Topology;
use crate::{BodyId, ElementId, Impact, Pair, PairKind, Result, Status, Step};

/// An edge that crosses or touches a face with which it shares no vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossing {
    /// Ascending.
    pub edge: [u32; 2],
    /// Ascending.
    pub face: [u32; 3],
    /// The edge's body, then the face's.
    pub bodies: [BodyId; 2],
    /// The share of the edge, from its first vertex, that is clear of the face.
    pub along: f32,
    /// Whether the test finished.
    pub status: Status,
}

/// A vertex inside, or on, a solid of another body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Enclosed {
    /// The vertex.
    pub vertex: u32,
    /// The solid.
    pub element: ElementId,
    /// The vertex's body, then the solid's.
    pub bodies: [BodyId; 2],
}

/// Where a pose is already tangled.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Intersections {
    /// Sorted by edge and then by face.
    pub crossings: Vec<Crossing>,
    /// Sorted by vertex and then by element.
    pub enclosed: Vec<Enclosed>,
}

impl Intersections {
    /// Whether the pose is untangled.
    pub fn is_empty(&self) -> bool {
        self.crossings.is_empty() && self.enclosed.is_empty()
    }
}

pub static QUESTION: Question = Question {
    traits: Traits {
        motion: Motion::Still,
        is_thick: false,
        crossings: true,
        // The answer cannot say that it is approximate, and O-Sets hold no pairs of an edge and a face.
        culling: Some(Allowance { dual_cones: false, orphans: false, ..Allowance::ALL }),
        list: List::ForBoth { writer: Kernel::WriteCrossings, entry_bytes: size_of::<CrossingEntry>() },
        ..Traits::named("intersections")
    },
    passes: |stages| stages.search(narrow),
};

fn narrow(stages: &mut Stages) {
    let (config, tests) = (stages.config, stages.pair_faces());
    stages
        .push(Pass::through(Kernel::FindCrossings, config, tests).filling(Queue::HITS).tallying(ITERATIONS));
    if config.solids {
        stages.push(Pass::through(Kernel::FindEnclosed, config, Queue::NESTED).filling(Queue::HITS));
    }
}

pub fn ask(scene: &mut impl Search, pose: &Step) -> Result<Intersections> {
    let mut found = scene.list(Request::new(&QUESTION, pose), decode)?.list;
    if let Pose::Double(positions) = pose.start {
        found.crossings.retain(|crossing| may_cross(crossing, positions));
    }
    Ok(found)
}

/// Whether an edge that f32 could not clear of a face still cannot be cleared.
fn may_cross(crossing: &Crossing, positions: &[[f64; 3]]) -> bool {
    let [a, b, c] = crossing.face;
    // As in the kernel, the edge is the path of a vertex.
    let [start, end] = crossing.edge.map(|end| [end, a, b, c].map(|vertex| positions[vertex as usize]));
    let (time, status) = (crossing.along.into(), crossing.status);
    let rough = Impact { time, status, weights: [0.0; 4], normal: [0.0; 3], distance: 0.0 };
    plainly_crosses(start.map(DVec3::from), end[0].into())
        || settle(Pair::new(PairKind::VertexFace, [0, 1, 2, 3]), &Step::new(&start, &end), 0.0, rough)
            .is_some()
}

/// A quick test that needs no bound, since it can only keep a crossing.
fn plainly_crosses([from, a, b, c]: [DVec3; 4], to: DVec3) -> bool {
    let normal = (b - a).cross(c - a);
    let turns = [[a, b], [b, c], [c, a]].map(|[u, v]| (u - from).cross(v - from).dot(to - from));
    normal.dot(from - a) * normal.dot(to - a) < 0.0 && turns.iter().all(|turn| turn * turns[0] > 0.0)
}

records! {
    CrossingHit as "CrossingHit" {
        edge: [u32; 2],
        element: u32,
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
        Self { edge, element, face, kind, along, unresolved, padding: [0; 3] }
    }
}

pub fn decode(hits: &[CrossingHit], topology: &Topology) -> Intersections {
    let (mut found, mesh) = (Intersections::default(), &topology.mesh);
    for &CrossingHit { edge, element, face, kind, along, unresolved, .. } in hits {
        let body = topology.body_of(edge[0]);
        if kind == EDGE_FACE {
            let bodies = [body, topology.body_of(face[0])];
            found.crossings.push(Crossing { edge, face, bodies, along, status: Status::of(unresolved) });
        } else {
            let bodies = [body, mesh.body_id(mesh.slots[element as usize].body)];
            found.enclosed.push(Enclosed { vertex: edge[0], element: mesh.element_id(element), bodies });
        }
    }
    found
        .crossings
        .sort_unstable_by_key(|&Crossing { edge: [a, b], face: [c, d, e], .. }| packed([a, b, c, d, e]));
    found.enclosed.sort_unstable_by_key(|enclosed| (enclosed.vertex, enclosed.element));
    found
}
