//! The elements that stand in the tree for quads, and for the boundaries of solids.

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

/// The same for every spelling of one triangle or segment. It starts with the lowest vertex.
fn name(shape: &Element) -> [u32; 3] {
    let corners = shape.vertices();
    sorted([corners[0], corners[1], corners.get(2).copied().unwrap_or(u32::MAX)])
}

/// Each stand-in belongs to its lowest vertex.
fn refresh_at(mesh: &mut Mesh, vertex: u32) {
    let starts_here = |shape: &Element| name(shape)[0] == vertex;
    let (mut wanted, mut of_solids, mut of_collapsed) = (Vec::new(), Vec::new(), Vec::new());
    for (_, slot) in mesh.star(vertex).filter(|(_, slot)| !mesh.is_cell(slot)) {
        let list: &mut Vec<_> = match mesh.is_hollow(slot) {
            true if mesh.is_collapsed_in_plane(&slot.shape) => &mut of_collapsed,
            true => &mut of_solids,
            false => &mut wanted,
        };
        let first = list.len();
        let mut add = |side: Element| {
            // A collapsed solid can have a face twice, and that does not make it an inner one.
            if starts_here(&side) && !list[first..].iter().any(|other| name(other) == name(&side)) {
                list.push(side);
            }
        };
        if mesh.is_flat && mesh.is_hollow(slot) {
            let rim = slot.shape.vertices();
            let edges = rim.iter().zip(rim.iter().cycle().skip(1)).filter(|(a, b)| a != b);
            edges.for_each(|(&a, &b)| add(Element::Segment([a, b])));
        } else {
            faces(&slot.shape).for_each(|face| add(Element::Triangle(face)));
        }
    }
    // What has no inside hides no edge, and has only those that no other solid has.
    for side in of_collapsed {
        if !of_solids.iter().any(|other| name(other) == name(&side)) {
            of_solids.push(side);
        }
    }
    of_solids.sort_by_key(name);
    let boundary = of_solids.chunk_by(|a, b| name(a) == name(b)).filter(|copies| copies.len() == 1);
    wanted.extend(boundary.flatten());

    let mut unwanted = Vec::new();
    for &index in mesh.stars.get(vertex) {
        if let Slot { shape, body: STAND_IN } = mesh.slots[index as usize]
            && starts_here(&shape)
        {
            if let Some(place) = wanted.iter().position(|other| *other == shape) {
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
    for shape in wanted {
        let index = mesh.vacant_slot();
        mesh.set_slot(index, Slot { shape, body: STAND_IN });
    }
}
