//! The triangles that stand in the tree for quads, and for the boundaries of solids.

use super::faces::{faces, sorted};
use super::model::{Mesh, STAND_IN, Slot, VACANT};
use crate::Element;

/// Brings up to date the stand-ins at the vertices that edits have changed.
pub fn refresh_stand_ins(mesh: &mut Mesh) {
    if mesh.may_need_stand_ins {
        for vertex in mesh.changed_vertices.marked().to_vec() {
            refresh_at(mesh, vertex);
        }
    }
}

/// Each stand-in belongs to its lowest vertex.
fn refresh_at(mesh: &mut Mesh, vertex: u32) {
    let starts_here = |face: &[u32; 3]| sorted(*face)[0] == vertex;
    let (mut wanted, mut of_solids) = (Vec::new(), Vec::new());
    for (_, slot) in mesh.star(vertex).filter(|(_, slot)| !mesh.is_cell(slot)) {
        let list: &mut Vec<_> = if slot.shape.is_solid() { &mut of_solids } else { &mut wanted };
        let first = list.len();
        for face in faces(&slot.shape).filter(starts_here) {
            // A collapsed solid can have a face twice, and that does not make it an inner one.
            if !list[first..].iter().any(|&other| sorted(other) == sorted(face)) {
                list.push(face);
            }
        }
    }
    of_solids.sort_by_key(|face| sorted(*face));
    let boundary = of_solids.chunk_by(|a, b| sorted(*a) == sorted(*b)).filter(|copies| copies.len() == 1);
    wanted.extend(boundary.flatten());

    let mut unwanted = Vec::new();
    for &index in mesh.stars.get(vertex) {
        if let Slot { shape: Element::Triangle(face), body: STAND_IN } = mesh.slots[index as usize]
            && starts_here(&face)
        {
            if let Some(place) = wanted.iter().position(|other| *other == face) {
                wanted.swap_remove(place);
            } else {
                unwanted.push(index);
            }
        }
    }
    for index in unwanted {
        mesh.set_slot(index, VACANT);
        mesh.retire_slot(index);
    }
    for face in wanted {
        let index = mesh.vacant_slot();
        mesh.set_slot(index, Slot { shape: Element::Triangle(face), body: STAND_IN });
    }
}
