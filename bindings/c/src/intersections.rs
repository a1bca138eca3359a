//! What is tangled in a pose, and excuses for it.

use std::ffi::c_void;

use wgccd::Intersections;

use crate::arguments::borrowed;
use crate::bodies::WgccdBodyId;
use crate::elements::WgccdElementId;
use crate::owned::{giving, Store};
use crate::positions::{pose, with_pose, WgccdPositions};
use crate::scene::{query, WgccdScene};
use crate::status::{guarded, Outcome, WgccdStatus};

/// An edge that crosses or touches a face with which it shares no vertex.
#[repr(C)]
pub struct WgccdCrossing {
    pub edge: [u32; 2],
    pub face: [u32; 3],
    /// The edge's body, then the face's.
    pub bodies: [WgccdBodyId; 2],
    /// The share of the edge, from its first vertex, that is clear of the face.
    pub along: f32,
}

/// Two segments that cross or touch and share no vertex. In two dimensions they are any two edges.
#[repr(C)]
pub struct WgccdRodCrossing {
    pub segments: [[u32; 2]; 2],
    pub bodies: [WgccdBodyId; 2],
    /// The share of the first segment, from its first vertex, that is clear of the second.
    pub along: f32,
}

/// Two faces, or two segments, that share a vertex and also meet elsewhere.
#[repr(C)]
pub struct WgccdOverlap {
    /// 3 for faces, or 2 for segments.
    pub corner_count: u32,
    /// The vertices of each. A segment repeats its last.
    pub features: [[u32; 3]; 2],
    pub body: WgccdBodyId,
}

/// A vertex inside, or on, a solid of another body.
#[repr(C)]
pub struct WgccdEnclosed {
    pub vertex: u32,
    pub element: WgccdElementId,
    /// The vertex's body, then the solid's.
    pub bodies: [WgccdBodyId; 2],
}

/// A vertex on a plane, or behind it.
#[repr(C)]
pub struct WgccdBehindPlane {
    pub vertex: u32,
    /// The vertex's body, then the plane's.
    pub bodies: [WgccdBodyId; 2],
}

/// Where a pose is already tangled. Each list is sorted by its vertices.
#[repr(C)]
pub struct WgccdIntersections {
    /// The entries of all the lists together, so 0 for a pose that is untangled.
    pub count: usize,
    pub crossings: *const WgccdCrossing,
    pub crossing_count: usize,
    pub rod_crossings: *const WgccdRodCrossing,
    pub rod_crossing_count: usize,
    pub overlaps: *const WgccdOverlap,
    pub overlap_count: usize,
    pub enclosed: *const WgccdEnclosed,
    pub enclosed_count: usize,
    pub behind_planes: *const WgccdBehindPlane,
    pub behind_plane_count: usize,
    /// The library's own form of the lists, which is what it reads when you pass them back.
    pub internal: *const c_void,
}

impl WgccdIntersections {
    fn new(found: Intersections, store: &mut Store) -> Self {
        let Intersections { crossings, rod_crossings, overlaps, enclosed, behind_planes, .. } = &found;
        let spelled = |vertices: &[u32]| [0, 1, 2].map(|place| vertices[place.min(vertices.len() - 1)]);
        Self {
            count: found.len(),
            crossings: store.list(crossings.iter().map(|it| WgccdCrossing {
                edge: it.edge,
                face: it.face,
                bodies: it.bodies.map(Into::into),
                along: it.along,
            })),
            crossing_count: crossings.len(),
            rod_crossings: store.list(rod_crossings.iter().map(|it| WgccdRodCrossing {
                segments: it.segments,
                bodies: it.bodies.map(Into::into),
                along: it.along,
            })),
            rod_crossing_count: rod_crossings.len(),
            overlaps: store.list(overlaps.iter().map(|it| WgccdOverlap {
                corner_count: it.features[0].vertices().len() as u32,
                features: it.features.map(|feature| spelled(feature.vertices())),
                body: it.body.into(),
            })),
            overlap_count: overlaps.len(),
            enclosed: store.list(enclosed.iter().map(|it| WgccdEnclosed {
                vertex: it.vertex,
                element: it.element.into(),
                bodies: it.bodies.map(Into::into),
            })),
            enclosed_count: enclosed.len(),
            behind_planes: store.list(
                behind_planes
                    .iter()
                    .map(|it| WgccdBehindPlane { vertex: it.vertex, bodies: it.bodies.map(Into::into) }),
            ),
            behind_plane_count: behind_planes.len(),
            internal: store.list([found]).cast(),
        }
    }
}

/// Reads the argument `found`.
pub unsafe fn as_found<'a>(found: *const WgccdIntersections) -> Outcome<&'a Intersections> {
    borrowed("found->internal", borrowed("found", found)?.internal.cast())
}

/// Lists all that is crossed, overlaps, is enclosed or is behind a plane in one pose. The lists are exact.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_intersections(
    scene: *mut WgccdScene,
    positions: *const WgccdPositions,
    found: *mut *const WgccdIntersections,
) -> WgccdStatus {
    giving("found", found, |store| {
        query(scene, |scene| {
            let pose = pose(positions, Some(scene.vertex_count()))?;
            Ok(WgccdIntersections::new(with_pose!(pose => scene.intersections(pose))?, store))
        })
    })
}

/// Lets these tangles come apart, in place of any that were excused before. Call it at each step with the
/// intersections of the start pose. Pairs within `rings` of a tangle are left out, and 1 is the usual choice.
/// With NULL for `found`, none is excused.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_excuse(
    scene: *mut WgccdScene,
    found: *const WgccdIntersections,
    rings: u32,
) -> WgccdStatus {
    guarded(|| {
        let none = Intersections::default();
        let found = if found.is_null() { &none } else { as_found(found)? };
        query(scene, |scene| Ok(scene.excuse_with_rings(found, rings)?))
    })
}
