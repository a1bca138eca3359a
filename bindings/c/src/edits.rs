//! A scene's edits.

use wgccd::MAX_VERTICES;

use crate::arguments::{list, offering};
use crate::bodies::{body_options, WgccdBodyId, WgccdBodyOptions};
use crate::elements::{element_ids, gathered, WgccdElementId, WgccdElementIds, WgccdElements};
use crate::owned::giving;
use crate::positions::{pose, with_pose, WgccdPositions};
use crate::scene::{change, query, read, WgccdScene};
use crate::status::{guarded, WgccdStatus};

/// Adds a body with the elements of `view_count` views, one for each kind that it has. None may name a vertex
/// of another body. `options` may be NULL for the defaults, and `body` if you do not need it.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_add_body(
    scene: *mut WgccdScene,
    views: *const WgccdElements,
    view_count: usize,
    options: *const WgccdBodyOptions,
    body: *mut WgccdBodyId,
) -> WgccdStatus {
    offering("body", body, || {
        let (elements, options) = (gathered(views, view_count)?, body_options(options)?);
        change(scene, |edit| {
            let body = edit.add_body(options)?;
            edit.add_elements(body, elements).map(|_| body.into())
        })
    })
}

/// Removes a body and its elements, or a plane.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_remove_body(scene: *mut WgccdScene, body: WgccdBodyId) -> WgccdStatus {
    guarded(|| change(scene, |edit| edit.remove_body(body.into())))
}

/// Replaces a body's options. `options` may be NULL for the defaults.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_set_options(
    scene: *mut WgccdScene,
    body: WgccdBodyId,
    options: *const WgccdBodyOptions,
) -> WgccdStatus {
    guarded(|| {
        let options = body_options(options)?;
        change(scene, |edit| edit.set_options(body.into(), options))
    })
}

/// Says that a body has jumped elsewhere, which keeps the search quick. Ordinary motion needs no edit.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_move_body(scene: *mut WgccdScene, body: WgccdBodyId) -> WgccdStatus {
    guarded(|| change(scene, |edit| edit.move_body(body.into())))
}

/// What splitting a body made.
#[repr(C)]
pub struct WgccdSplit {
    /// The new body.
    pub body: WgccdBodyId,
    /// The vertices that were split.
    pub vertices: *const u32,
    /// The copy of each, which the new body has.
    pub copies: *const u32,
    pub count: usize,
}

/// Moves elements of one body into a new body with the same options. Each vertex that they share with the
/// rest is split. The copies take the unused numbers in `spare`, and then those past the last vertex.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_split_body(
    scene: *mut WgccdScene,
    body: WgccdBodyId,
    elements: *const WgccdElementId,
    count: usize,
    spare: *const u32,
    spare_count: usize,
    split: *mut *const WgccdSplit,
) -> WgccdStatus {
    giving("split", split, |store| {
        let elements = element_ids(elements, count)?;
        let mut spare = list("spare", spare, spare_count, MAX_VERTICES)?.iter().copied();
        let mut next = read(scene, |scene| Ok(scene.vertex_count() as u32))?;
        let (mut vertices, mut copies) = (Vec::new(), Vec::new());
        let new_vertex = |vertex| {
            let copy = spare.next().unwrap_or(next);
            next += u32::from(copy == next);
            vertices.push(vertex);
            copies.push(copy);
            copy
        };
        let body = change(scene, |edit| edit.split_body(body.into(), &elements, new_vertex))?.into();
        Ok(WgccdSplit {
            body,
            count: copies.len(),
            vertices: store.list(vertices),
            copies: store.list(copies),
        })
    })
}

/// Moves every element of `other` into `body`, and removes `other`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_merge_bodies(
    scene: *mut WgccdScene,
    body: WgccdBodyId,
    other: WgccdBodyId,
) -> WgccdStatus {
    guarded(|| change(scene, |edit| edit.merge_bodies(body.into(), other.into())))
}

/// Adds the elements of `view_count` views to a body. `added` may be NULL if you do not need their handles.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_add_elements(
    scene: *mut WgccdScene,
    body: WgccdBodyId,
    views: *const WgccdElements,
    view_count: usize,
    added: *mut *const WgccdElementIds,
) -> WgccdStatus {
    let add = || {
        let elements = gathered(views, view_count)?;
        change(scene, |edit| edit.add_elements(body.into(), elements))
    };
    if added.is_null() {
        guarded(|| add().map(drop))
    } else {
        giving("added", added, |store| Ok(WgccdElementIds::new(add()?, store)))
    }
}

/// Removes elements. Their vertices keep their numbers.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_remove_elements(
    scene: *mut WgccdScene,
    elements: *const WgccdElementId,
    count: usize,
) -> WgccdStatus {
    guarded(|| {
        let elements = element_ids(elements, count)?;
        change(scene, |edit| edit.remove_elements(&elements))
    })
}

/// Says where the vertices from `first` on are, and adds those that are past the last. A vertex that no
/// element names starts a new life, and rests there.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_place_vertices(
    scene: *mut WgccdScene,
    first: u32,
    positions: *const WgccdPositions,
) -> WgccdStatus {
    guarded(|| {
        let pose = pose(positions, None)?;
        change(scene, |edit| with_pose!(pose => edit.place_vertices(first, pose)))
    })
}

/// Says where the vertices from `first` on are at rest, for the option `skip_within`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_place_at_rest(
    scene: *mut WgccdScene,
    first: u32,
    positions: *const WgccdPositions,
) -> WgccdStatus {
    guarded(|| {
        let pose = read(scene, |scene| pose(positions, Some(scene.vertex_count())))?;
        change(scene, |edit| with_pose!(pose => edit.place_at_rest(first, pose)))
    })
}

/// Tears the mesh at a vertex: `elements` name `copy` in its place. `copy` is a vertex that no element names,
/// or the first past the last. The two start out touching; see `wgccd_scene_ignore_lips`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_split_vertex(
    scene: *mut WgccdScene,
    vertex: u32,
    copy: u32,
    elements: *const WgccdElementId,
    count: usize,
) -> WgccdStatus {
    guarded(|| {
        let elements = element_ids(elements, count)?;
        change(scene, |edit| edit.split_vertex(vertex, copy, &elements))
    })
}

/// Makes every element that names `other` name `vertex`. They must be of one body.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_weld_vertices(
    scene: *mut WgccdScene,
    vertex: u32,
    other: u32,
) -> WgccdStatus {
    guarded(|| change(scene, |edit| edit.weld_vertices(vertex, other)))
}

/// Treats two vertices as the lips of a fresh tear: pairs with one on each side are left out until they are
/// released.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_ignore_lips(
    scene: *mut WgccdScene,
    vertex: u32,
    other: u32,
) -> WgccdStatus {
    guarded(|| change(scene, |edit| edit.ignore_lips(vertex, other)))
}

/// Lets the pairs between two lips count again.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_release_lips(
    scene: *mut WgccdScene,
    vertex: u32,
    other: u32,
) -> WgccdStatus {
    guarded(|| change(scene, |edit| edit.release_lips(vertex, other)))
}

/// Releases the lips that are more than `distance` apart in this pose. `still_ignored`, which may be NULL,
/// gets the number of pairs that are left. It cannot be part of a batch.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_release_parted(
    scene: *mut WgccdScene,
    positions: *const WgccdPositions,
    distance: f64,
    still_ignored: *mut usize,
) -> WgccdStatus {
    offering("still_ignored", still_ignored, || {
        query(scene, |scene| {
            let pose = pose(positions, Some(scene.vertex_count()))?;
            Ok(with_pose!(pose => scene.release_parted(pose, distance))?)
        })
    })
}
