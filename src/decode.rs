//! Turns the records that kernels write into sorted results.

use crate::layout::{ContactRecord, CrossingRecord, EDGE_FACE, INDEX_BITS, InversionRecord};
use crate::topology::Mesh;
use crate::{Contact, Crossing, Enclosed, Impact, Intersections, Inversion, PairKind, Status};

const KINDS: [PairKind; 4] =
    [PairKind::VertexFace, PairKind::EdgeEdge, PairKind::VertexEdge, PairKind::VertexVertex];

fn status(unresolved: u32) -> Status {
    if unresolved == 0 { Status::Contact } else { Status::Unresolved }
}

pub fn impact(record: &ContactRecord) -> Impact {
    let ContactRecord { weights, normal, distance, .. } = *record;
    Impact { time: record.time.into(), status: status(record.unresolved), weights, normal, distance }
}

/// Orders as the numbers do. All but the first must fit in `INDEX_BITS`.
fn packed([first, rest @ ..]: [u32; 5]) -> u128 {
    rest.into_iter().fold(first.into(), |key, number| key << INDEX_BITS | u128::from(number))
}

pub fn contacts(records: &[ContactRecord], mesh: &Mesh) -> Vec<Contact> {
    const PLACE_BITS: u32 = 30;
    // Sorting small keys and gathering once is several times as fast as moving whole contacts.
    let key = |(&ContactRecord { kind, vertices: [a, b, c, d], .. }, place): (&ContactRecord, u128)| {
        packed([kind, a, b, c, d]) << PLACE_BITS | place
    };
    let mut keys: Vec<u128> = records.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    let contact = |record: ContactRecord| {
        let Impact { time, status, weights, normal, distance } = impact(&record);
        let (kind, bodies) = (KINDS[record.kind as usize % 4], record.bodies.map(|body| mesh.body_id(body)));
        Contact { kind, vertices: record.vertices, bodies, time, status, weights, normal, distance }
    };
    let (mut contacts, mut gathered) = (Vec::with_capacity(records.len()), Vec::new());
    for keys in keys.chunks(256) {
        // In a loop this short the cache misses overlap.
        gathered.extend(keys.iter().map(|&key| records[key as usize & ((1 << PLACE_BITS) - 1)]));
        contacts.extend(gathered.drain(..).map(contact));
    }
    contacts
}

pub fn intersections(records: &[CrossingRecord], mesh: &Mesh) -> Intersections {
    let mut found = Intersections::default();
    for &CrossingRecord { face, kind, edge, bodies, along, element, unresolved, .. } in records {
        let bodies = bodies.map(|body| mesh.body_id(body));
        if kind == EDGE_FACE {
            found.crossings.push(Crossing { edge, face, bodies, along, status: status(unresolved) });
        } else {
            found.enclosed.push(Enclosed { vertex: edge[0], element: mesh.element_id(element), bodies });
        }
    }
    found
        .crossings
        .sort_unstable_by_key(|&Crossing { edge: [a, b], face: [c, d, e], .. }| packed([a, b, c, d, e]));
    found.enclosed.sort_unstable_by_key(|enclosed| (enclosed.vertex, enclosed.element));
    found
}

pub fn inversions(records: &[InversionRecord], mesh: &Mesh) -> Vec<Inversion> {
    let inversion =
        |r: &InversionRecord| Inversion { element: mesh.element_id(r.element), time: r.time.into() };
    let mut found: Vec<Inversion> = records.iter().map(inversion).collect();
    found.sort_unstable_by_key(|inversion| inversion.element);
    found
}
