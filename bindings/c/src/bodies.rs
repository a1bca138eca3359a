//! Handles to bodies, and their options.

use wgccd::{BodyId, BodyOptions};

use crate::elements::{bits_of, generation_of};
use crate::growing::{growing, init, read_or_default};
use crate::status::Outcome;

/// The `environment` of a body that is in none.
pub const WGCCD_NO_ENVIRONMENT: u32 = 4294967295;
const SKIP_NONE: f64 = -1.0;

/// A body of a scene. It stays valid until that body is removed or merged into another, and means nothing to
/// another scene. One that is all zero is never valid.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct WgccdBodyId {
    /// Numbers count up from 0, and freed ones are reused.
    pub index: u32,
    /// Tells it from others that have had this index.
    pub generation: u32,
}

impl From<BodyId> for WgccdBodyId {
    fn from(id: BodyId) -> Self {
        Self { index: id.index(), generation: generation_of(id.to_bits()) }
    }
}

impl From<WgccdBodyId> for BodyId {
    fn from(id: WgccdBodyId) -> Self {
        Self::from_bits(bits_of(id.index, id.generation))
    }
}

/// What a body collides with, and at what distance. By default, with everything, on touching.
/// Get one from `wgccd_default_body_options()`.
#[repr(C)]
pub struct WgccdBodyOptions {
    /// Leave it as it is.
    pub size: usize,
    /// How far the body reaches beyond its features. A pair's separation is the step's plus the thickness
    /// of each side. Intersections ignore it.
    pub thickness: f64,
    /// Whether pairs within the body count. They do by default.
    pub self_collision: bool,
    /// Leaves out pairs within the body, and with other fixed bodies. It may still move.
    pub fixed: bool,
    /// Of the body's solids, only the faces that belong to just one take part.
    pub boundary_only: bool,
    /// Two different bodies collide only if each has a bit of its `groups` in the other's `mask`.
    pub groups: u32,
    /// Both have all bits set by default.
    pub mask: u32,
    /// Bodies in different environments never collide. The default, `WGCCD_NO_ENVIRONMENT`, collides with all.
    pub environment: u32,
    /// Leaves out a pair if a vertex of one feature is within this many rings of a vertex of the other.
    pub skip_rings: u32,
    /// Leaves out the body's own pairs that are within this distance at rest. The default, -1, leaves
    /// out none.
    pub skip_within: f64,
}

growing!(WgccdBodyOptions, "wgccd_default_body_options", skip_within: f64);

impl Default for WgccdBodyOptions {
    fn default() -> Self {
        BodyOptions::default().into()
    }
}

impl From<BodyOptions> for WgccdBodyOptions {
    fn from(options: BodyOptions) -> Self {
        Self {
            size: size_of::<Self>(),
            thickness: options.get_thickness(),
            self_collision: options.get_self_collision(),
            fixed: options.get_fixed(),
            boundary_only: options.get_boundary_only(),
            groups: options.get_groups().0,
            mask: options.get_groups().1,
            environment: options.get_environment().unwrap_or(WGCCD_NO_ENVIRONMENT),
            skip_rings: options.get_skip_rings(),
            skip_within: options.get_skip_within().unwrap_or(SKIP_NONE),
        }
    }
}

/// Reads the argument `options`, which may be null.
pub unsafe fn body_options(options: *const WgccdBodyOptions) -> Outcome<BodyOptions> {
    let given = read_or_default("options", options)?;
    let options = BodyOptions::default()
        .thickness(given.thickness)
        .self_collision(given.self_collision)
        .fixed(given.fixed)
        .boundary_only(given.boundary_only)
        .groups(given.groups, given.mask)
        .skip_rings(given.skip_rings)
        .skip_within(Some(given.skip_within).filter(|&distance| distance != SKIP_NONE));
    Ok(if given.environment == WGCCD_NO_ENVIRONMENT {
        options
    } else {
        options.environment(given.environment)
    })
}

/// Fills `size` bytes with the defaults. From C, use `wgccd_default_body_options()`.
#[no_mangle]
pub unsafe extern "C" fn wgccd_init_body_options(options: *mut WgccdBodyOptions, size: usize) {
    init(options, size);
}
