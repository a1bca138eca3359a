//! Reads a scene's bodies and elements.

use wgccd::{ElementId, Feature};

use crate::arguments::{list, returning};
use crate::bodies::{WgccdBodyId, WgccdBodyOptions};
use crate::elements::{kind_of, WgccdElementId, WgccdElementIds, WgccdElementKind};
use crate::growing::write;
use crate::intersections::{as_found, WgccdIntersections};
use crate::owned::{giving, Store};
use crate::pairs::{features, given_pairs, WgccdPair};
use crate::scene::{read, WgccdScene};
use crate::status::{guarded, Failure, WgccdStatus};

/// The number of vertices, which is the length of a pose.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_vertex_count(
    scene: *const WgccdScene,
    count: *mut usize,
) -> WgccdStatus {
    returning("count", count, || read(scene, |scene| Ok(scene.vertex_count())))
}

/// 2 or 3.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_dimensions(
    scene: *const WgccdScene,
    dimensions: *mut u32,
) -> WgccdStatus {
    returning("dimensions", dimensions, || read(scene, |scene| Ok(scene.dimensions() as u32)))
}

/// A list of bodies.
#[repr(C)]
pub struct WgccdBodyIds {
    pub ids: *const WgccdBodyId,
    pub count: usize,
}

/// Lists the bodies, planes included, by index.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_bodies(
    scene: *const WgccdScene,
    bodies: *mut *const WgccdBodyIds,
) -> WgccdStatus {
    giving("bodies", bodies, |store| {
        let ids = read(scene, |scene| Ok(scene.bodies()))?;
        Ok(WgccdBodyIds { count: ids.len(), ids: store.list(ids.into_iter().map(Into::into)) })
    })
}

fn none_at(what: &str, index: u32) -> Failure {
    Failure::new(WgccdStatus::WGCCD_STALE_HANDLE, format!("there is no {what} {index}"))
}

/// The body that has this index now. If none has, it returns `WGCCD_STALE_HANDLE`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_body_at(
    scene: *const WgccdScene,
    index: u32,
    body: *mut WgccdBodyId,
) -> WgccdStatus {
    returning("body", body, || {
        read(scene, |scene| scene.body_at(index).map(Into::into).ok_or_else(|| none_at("body", index)))
    })
}

/// Writes a body's options into a struct from `wgccd_default_body_options()`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_options(
    scene: *const WgccdScene,
    body: WgccdBodyId,
    options: *mut WgccdBodyOptions,
) -> WgccdStatus {
    guarded(|| read(scene, |scene| write("options", options, &scene.options(body.into())?.into())))
}

/// Lists a body's elements, by index.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_elements(
    scene: *const WgccdScene,
    body: WgccdBodyId,
    elements: *mut *const WgccdElementIds,
) -> WgccdStatus {
    giving("elements", elements, |store| {
        read(scene, |scene| Ok(WgccdElementIds::new(scene.elements(body.into())?, store)))
    })
}

/// The element that has this index now. If none has, it returns `WGCCD_STALE_HANDLE`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_element_at(
    scene: *const WgccdScene,
    index: u32,
    element: *mut WgccdElementId,
) -> WgccdStatus {
    returning("element", element, || {
        read(scene, |scene| scene.element_at(index).map(Into::into).ok_or_else(|| none_at("element", index)))
    })
}

/// What an element is.
#[repr(C)]
pub struct WgccdElement {
    pub body: WgccdBodyId,
    pub kind: WgccdElementKind,
    pub corner_count: u32,
    /// Those past `corner_count` are 0.
    pub vertices: [u32; 8],
}

/// An element's body and vertices.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_element(
    scene: *const WgccdScene,
    id: WgccdElementId,
    element: *mut WgccdElement,
) -> WgccdStatus {
    returning("element", element, || {
        let (body, shape) = read(scene, |scene| Ok(scene.element(id.into())?))?;
        Ok(WgccdElement {
            body: body.into(),
            kind: kind_of(&shape),
            corner_count: shape.vertices().len() as u32,
            vertices: std::array::from_fn(|corner| shape.vertices().get(corner).copied().unwrap_or(0)),
        })
    })
}

/// Lists the elements that have a vertex, an edge or a face, which is given as 1, 2 or 3 vertices.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_elements_with(
    scene: *const WgccdScene,
    vertices: *const u32,
    count: usize,
    elements: *mut *const WgccdElementIds,
) -> WgccdStatus {
    giving("elements", elements, |store| {
        let feature = match *list("vertices", vertices, count, 3)? {
            [a] => Feature::Vertex(a),
            [a, b] => Feature::Edge([a, b]),
            [a, b, c] => Feature::Face([a, b, c]),
            _ => return Err(Failure::argument("a feature has one, two or three vertices")),
        };
        read(scene, |scene| Ok(WgccdElementIds::new(scene.elements_with(feature), store)))
    })
}

/// Two elements, the lower first.
#[repr(C)]
pub struct WgccdElementPair {
    pub first: WgccdElementId,
    pub second: WgccdElementId,
}

/// Each two elements once, sorted.
#[repr(C)]
pub struct WgccdElementPairs {
    pub pairs: *const WgccdElementPair,
    pub count: usize,
}

impl WgccdElementPairs {
    fn new(pairs: &[[ElementId; 2]], store: &mut Store) -> Self {
        let record = |&[first, second]: &[ElementId; 2]| WgccdElementPair {
            first: first.into(),
            second: second.into(),
        };
        Self { pairs: store.list(pairs.iter().map(record)), count: pairs.len() }
    }
}

/// Lists every two elements of which one has the first feature of a pair, and the other has the second. With
/// the kinds and vertices of contacts, these are the elements that touch.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_element_pairs(
    scene: *const WgccdScene,
    pairs: *const WgccdPair,
    count: usize,
    elements: *mut *const WgccdElementPairs,
) -> WgccdStatus {
    giving("elements", elements, |store| {
        let pairs = given_pairs(pairs, count)?.into_iter().filter_map(features);
        read(scene, |scene| Ok(WgccdElementPairs::new(&scene.element_pairs(pairs), store)))
    })
}

/// Lists the elements that intersect each other in an answer of `wgccd_scene_intersections`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_intersecting_elements(
    scene: *const WgccdScene,
    found: *const WgccdIntersections,
    elements: *mut *const WgccdElementPairs,
) -> WgccdStatus {
    giving("elements", elements, |store| {
        read(scene, |scene| Ok(WgccdElementPairs::new(&scene.intersecting_elements(as_found(found)?), store)))
    })
}
