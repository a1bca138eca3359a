//! The version and the limits. cbindgen needs them as literals, so the compiler holds them to the crate's.

use std::ffi::c_char;

/// The version of this header.
pub const WGCCD_VERSION_MAJOR: u32 = 0;
pub const WGCCD_VERSION_MINOR: u32 = 1;
pub const WGCCD_VERSION_PATCH: u32 = 0;

/// The largest magnitude of a coordinate or a distance.
pub const WGCCD_MAX_COORDINATE: f64 = 1e15;
/// The most vertices in a scene.
pub const WGCCD_MAX_VERTICES: usize = 16777216;
/// The most elements in a scene.
pub const WGCCD_MAX_ELEMENTS: usize = 16777216;
/// The most planes in a scene.
pub const WGCCD_MAX_PLANES: usize = 256;

const fn is(text: &str, number: u32) -> bool {
    matches!(u32::from_str_radix(text, 10), Ok(found) if found == number)
}

const _: () = {
    assert!(is(env!("CARGO_PKG_VERSION_MAJOR"), WGCCD_VERSION_MAJOR));
    assert!(is(env!("CARGO_PKG_VERSION_MINOR"), WGCCD_VERSION_MINOR));
    assert!(is(env!("CARGO_PKG_VERSION_PATCH"), WGCCD_VERSION_PATCH));
    assert!(WGCCD_MAX_COORDINATE == wgccd::MAX_COORDINATE);
    assert!(WGCCD_MAX_VERTICES == wgccd::MAX_VERTICES);
    assert!(WGCCD_MAX_ELEMENTS == wgccd::MAX_ELEMENTS);
    assert!(WGCCD_MAX_PLANES == wgccd::MAX_PLANES);
};

/// The version of the library, such as "0.1.0". Do not free it.
#[no_mangle]
pub extern "C" fn wgccd_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
