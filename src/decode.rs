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

/// Visits the records in the order of their keys, which have at most 98 bits.
fn in_order<T: Copy>(records: &[T], key: impl Fn(&T) -> u128, mut visit: impl FnMut(&T)) {
    const PLACE_BITS: u32 = 30;
    // Sorting small keys and gathering once is several times as fast as moving whole records.
    let mut keys: Vec<u128> =
        records.iter().zip(0..).map(|(record, place)| key(record) << PLACE_BITS | place).collect();
    keys.sort_unstable();
    let mut gathered = Vec::new();
    for keys in keys.chunks(256) {
        // In a loop this short the cache misses overlap.
        gathered.extend(keys.iter().map(|&key| records[key as usize & ((1 << PLACE_BITS) - 1)]));
        gathered.drain(..).for_each(|record| visit(&record));
    }
}

fn key_of(kind: u32, vertices: [u32; 4]) -> u128 {
    vertices.into_iter().fold(kind.into(), |key, vertex| key << INDEX_BITS | u128::from(vertex))
}

pub fn contacts(records: &[ContactRecord], mesh: &Mesh) -> Vec<Contact> {
    let mut contacts = Vec::with_capacity(records.len());
    in_order(
        records,
        |record| key_of(record.kind, record.vertices),
        |record| {
            let Impact { time, status, weights, normal, distance } = impact(record);
            let kind = KINDS[record.kind as usize % 4];
            let bodies = [mesh.body_id(record.bodies[0]), mesh.body_id(record.bodies[1])];
            contacts.push(Contact {
                kind,
                vertices: record.vertices,
                bodies,
                time,
                status,
                weights,
                normal,
                distance,
            });
        },
    );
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
        .sort_unstable_by_key(|&Crossing { edge: [a, b], face: [c, d, e], .. }| key_of(a, [b, c, d, e]));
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
