//! Decides each entry of the device's lists exactly.

use super::answer::{Crossing, Intersections};
use super::hits::{CrossingHit, decode_with};
use super::shapes::{edge_meets_face, faces_fold, faces_pierce, segments_fold, segments_meet, solid_holds};
use super::signs::is_behind;
use crate::mesh::faces;
use crate::pose::Pose;
use crate::topology::Topology;
use crate::{Feature, Status};

pub fn exactly(hits: &[CrossingHit], topology: &Topology, pose: Pose) -> Intersections {
    let (mesh, at) = (&topology.mesh, |vertex: u32| pose.at(vertex));
    let mut found = decode_with(hits, topology, |crossing| {
        edge_meets_face(crossing.edge.map(at), crossing.face.map(at))
            .then_some(Crossing { status: Status::Contact, ..crossing })
    });
    found.rod_crossings.retain_mut(|crossing| {
        crossing.status = Status::Contact;
        segments_meet(crossing.segments[0].map(at), crossing.segments[1].map(at))
    });
    found.overlaps.retain_mut(|overlap| {
        overlap.status = Status::Contact;
        meet_elsewhere(&overlap.features, pose)
    });
    found.enclosed.retain(|enclosed| {
        let solid = &mesh.slots[enclosed.element.index() as usize].shape;
        solid_holds(faces(solid).map(|face| face.map(at)), at(enclosed.vertex))
    });
    found.behind_planes.retain(|behind| {
        let plane = mesh.plane(behind.bodies[1]);
        plane.is_ok_and(|plane| is_behind(plane.origin(), plane.normal(), at(behind.vertex).into()))
    });
    found
}

fn meet_elsewhere(features: &[Feature; 2], pose: Pose) -> bool {
    let [one, other] = features.each_ref().map(Feature::vertices);
    let points = |own: &[u32], others: &[u32], shared: bool| -> Vec<_> {
        own.iter().filter(|vertex| others.contains(vertex) == shared).map(|&vertex| pose.at(vertex)).collect()
    };
    match (&*points(one, other, true), &*points(one, other, false), &*points(other, one, false)) {
        (&[hinge], &[a], &[b]) => segments_fold(hinge, a, b),
        (&[u, w], &[a], &[b]) => faces_fold([u, w], a, b),
        (&[apex], &[a, b], &[c, d]) => faces_pierce(apex, [a, b], [c, d]),
        // A face is listed twice wherever its vertices are.
        _ => true,
    }
}
