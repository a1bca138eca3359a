//! A scene's planes.

use wgccd::Plane;

use crate::arguments::{borrowed, offering, returning};
use crate::bodies::{body_options, WgccdBodyId, WgccdBodyOptions};
use crate::scene::{change, query, read, WgccdScene};
use crate::status::{guarded, Failure, Outcome, WgccdStatus};

/// The surface of an endless obstacle, which fills all that lies behind it. In two dimensions it is a line,
/// and the last coordinates are 0.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct WgccdPlane {
    /// A point on it.
    pub origin: [f64; 3],
    /// Toward the free side, with any length but 0.
    pub normal: [f64; 3],
}

unsafe fn plane_in(scene: *const WgccdScene, plane: *const WgccdPlane) -> Outcome<Plane> {
    let WgccdPlane { origin, normal } = *borrowed("plane", plane)?;
    if read(scene, |scene| Ok(scene.dimensions()))? == 3 {
        Ok(Plane::new(origin, normal))
    } else if origin[2] == 0.0 && normal[2] == 0.0 {
        Ok(Plane::new([origin[0], origin[1]], [normal[0], normal[1]]))
    } else {
        Err(Failure::argument("the scene is in 2 dimensions, so the plane's last coordinates must be 0"))
    }
}

/// Adds a body that is a plane. `options` may be NULL for the defaults, and `body` if you do not need it.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_add_plane(
    scene: *mut WgccdScene,
    plane: *const WgccdPlane,
    options: *const WgccdBodyOptions,
    body: *mut WgccdBodyId,
) -> WgccdStatus {
    offering("body", body, || {
        let (plane, options) = (plane_in(scene, plane)?, body_options(options)?);
        change(scene, |edit| edit.add_plane(plane, options).map(Into::into))
    })
}

/// Puts a plane elsewhere for the queries to come. It costs nothing, and cannot be part of a batch of edits.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_set_plane(
    scene: *mut WgccdScene,
    body: WgccdBodyId,
    plane: *const WgccdPlane,
) -> WgccdStatus {
    guarded(|| {
        let plane = plane_in(scene, plane)?;
        query(scene, |scene| Ok(scene.set_plane(body.into(), plane)?))
    })
}

/// Where a plane is. For a body that is none, it returns `WGCCD_BAD_ARGUMENT`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_scene_plane(
    scene: *const WgccdScene,
    body: WgccdBodyId,
    plane: *mut WgccdPlane,
) -> WgccdStatus {
    returning("plane", plane, || {
        let found = read(scene, |scene| Ok(scene.options(body.into()).map(|_| scene.plane(body.into()))?))?;
        let found = found.ok_or_else(|| Failure::argument("the body is not a plane"))?;
        Ok(WgccdPlane { origin: found.origin(), normal: found.normal() })
    })
}
