//! Turns the hits that kernels write into sorted results.

use crate::layout::{
    ContactRecord, CrossingRecord, EDGE_EDGE, EDGE_FACE, HitRecord, INDEX_BITS, INDEX_MASK, InversionRecord,
    KIND_SHIFT,
};
use crate::topology::Topology;
use crate::{BodyId, Contact, Crossing, Enclosed, Impact, Intersections, Inversion, PairKind, Status};

pub type Decode<List> = fn(&[HitRecord], &Topology) -> List;

const KINDS: [PairKind; 4] =
    [PairKind::VertexFace, PairKind::EdgeEdge, PairKind::VertexEdge, PairKind::VertexVertex];

impl HitRecord {
    fn new(kind: u32, [a, b, c, d]: [u32; 4], unresolved: u32) -> Self {
        Self { vertices: [a | kind << KIND_SHIFT, b | unresolved << KIND_SHIFT, c, d], ..Self::default() }
    }

    fn kind(&self) -> u32 {
        self.vertices[0] >> KIND_SHIFT
    }

    fn status(&self) -> Status {
        if self.vertices[1] >> KIND_SHIFT == 0 { Status::Contact } else { Status::Unresolved }
    }

    fn corners(&self) -> [u32; 4] {
        self.vertices.map(|word| word & INDEX_MASK)
    }

    fn bodies(&self, topology: &Topology) -> [BodyId; 2] {
        let [first, .., last] = self.corners();
        [first, last].map(|vertex| topology.mesh.body_id(topology.vertices[vertex as usize][0]))
    }
}

// A list that stayed on the GPU is decoded by undoing `shaders/describe.wgsl`.

impl From<ContactRecord> for HitRecord {
    fn from(
        ContactRecord { vertices, weights, normal, time, distance, kind, unresolved, .. }: ContactRecord,
    ) -> Self {
        let place = [weights[if kind == EDGE_EDGE { 1 } else { 2 }], weights[3]];
        Self { normal, time, place, distance, ..Self::new(kind, vertices, unresolved) }
    }
}

impl From<CrossingRecord> for HitRecord {
    fn from(
        CrossingRecord { face, kind, edge: [near, far], along, element, unresolved, .. }: CrossingRecord,
    ) -> Self {
        match (kind, face) {
            (EDGE_FACE, [a, b, c]) => {
                Self { time: along, extra: far, ..Self::new(kind, [near, a, b, c], unresolved) }
            }
            _ => Self { extra: element, ..Self::new(kind, [near; 4], 0) },
        }
    }
}

impl From<InversionRecord> for HitRecord {
    fn from(InversionRecord { element, time }: InversionRecord) -> Self {
        Self { time, extra: element, ..Self::default() }
    }
}

pub fn impact(hit: &HitRecord) -> Impact {
    let HitRecord { normal, time, place: [x, y], distance, .. } = *hit;
    let weights =
        if hit.kind() == EDGE_EDGE { [1.0 - x, x, 1.0 - y, y] } else { [1.0, (1.0 - x - y).max(0.0), x, y] };
    Impact { time: time.into(), status: hit.status(), weights, normal, distance }
}

/// Orders as the numbers do. All but the first must fit in `INDEX_BITS`.
fn packed([first, rest @ ..]: [u32; 5]) -> u128 {
    rest.into_iter().fold(first.into(), |key, number| key << INDEX_BITS | u128::from(number))
}

pub fn contacts(hits: &[HitRecord], topology: &Topology) -> Vec<Contact> {
    const PLACE_BITS: u32 = 30;
    // Sorting small keys and gathering once is several times as fast as moving whole contacts.
    let key = |(hit, place): (&HitRecord, u128)| {
        let [a, b, c, d] = hit.corners();
        packed([hit.kind(), a, b, c, d]) << PLACE_BITS | place
    };
    let mut keys: Vec<u128> = hits.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    let contact = |hit: HitRecord| {
        let Impact { time, status, weights, normal, distance } = impact(&hit);
        let (kind, bodies) = (KINDS[hit.kind() as usize % 4], hit.bodies(topology));
        Contact { kind, vertices: hit.corners(), bodies, time, status, weights, normal, distance }
    };
    let (mut contacts, mut gathered) = (Vec::with_capacity(hits.len()), Vec::new());
    for keys in keys.chunks(256) {
        // In a loop this short the cache misses overlap.
        gathered.extend(keys.iter().map(|&key| hits[key as usize & ((1 << PLACE_BITS) - 1)]));
        contacts.extend(gathered.drain(..).map(contact));
    }
    contacts
}

pub fn intersections(hits: &[HitRecord], topology: &Topology) -> Intersections {
    let mut found = Intersections::default();
    for hit in hits {
        let ([vertex, face @ ..], mut bodies) = (hit.corners(), hit.bodies(topology));
        if hit.kind() == EDGE_FACE {
            let (edge, status) = ([vertex, hit.extra], hit.status());
            found.crossings.push(Crossing { edge, face, bodies, along: hit.time, status });
        } else {
            bodies[1] = topology.mesh.body_id(topology.mesh.slots[hit.extra as usize].body);
            found.enclosed.push(Enclosed { vertex, element: topology.mesh.element_id(hit.extra), bodies });
        }
    }
    found
        .crossings
        .sort_unstable_by_key(|&Crossing { edge: [a, b], face: [c, d, e], .. }| packed([a, b, c, d, e]));
    found.enclosed.sort_unstable_by_key(|enclosed| (enclosed.vertex, enclosed.element));
    found
}

pub fn inversions(hits: &[HitRecord], topology: &Topology) -> Vec<Inversion> {
    let inversion =
        |hit: &HitRecord| Inversion { element: topology.mesh.element_id(hit.extra), time: hit.time.into() };
    let mut found: Vec<Inversion> = hits.iter().map(inversion).collect();
    found.sort_unstable_by_key(|inversion| inversion.element);
    found
}
