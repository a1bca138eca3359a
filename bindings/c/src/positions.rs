//! Positions in the caller's own layout.

use std::borrow::Cow;
use std::ffi::c_void;

use wgccd::{Error, MAX_VERTICES};

use crate::arguments::{borrowed, check_count, Matrix};
use crate::status::{Failure, Outcome};

/// The type of a coordinate. The promise holds for the values exactly as given.
#[repr(u32)]
pub enum WgccdScalar {
    /// `float`
    WGCCD_F32 = 1,
    /// `double`
    WGCCD_F64 = 2,
}

/// A view of your positions. Coordinate `k` of vertex `v` is `v * vertex_stride + k * coordinate_stride`
/// bytes after `data`, which need not be aligned.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct WgccdPositions {
    /// The first coordinate of the first vertex.
    pub data: *const c_void,
    /// The number of vertices.
    pub count: usize,
    /// A `WgccdScalar`.
    pub scalar: u32,
    /// 2 or 3.
    pub dimensions: u32,
    /// In bytes. 0 means that each vertex follows the one before.
    pub vertex_stride: usize,
    /// In bytes. 0 means that each coordinate follows the one before.
    pub coordinate_stride: usize,
}

/// A view of `count` vertices that lie one after another. Set its strides for any other layout.
#[no_mangle]
pub extern "C" fn wgccd_positions_f32(data: *const f32, count: usize, dimensions: u32) -> WgccdPositions {
    let scalar = WgccdScalar::WGCCD_F32 as u32;
    WgccdPositions { data: data.cast(), count, scalar, dimensions, ..Default::default() }
}

/// As `wgccd_positions_f32`, for `double`.
#[no_mangle]
pub extern "C" fn wgccd_positions_f64(data: *const f64, count: usize, dimensions: u32) -> WgccdPositions {
    let scalar = WgccdScalar::WGCCD_F64 as u32;
    WgccdPositions { data: data.cast(), count, scalar, dimensions, ..Default::default() }
}

/// Positions as the crate takes them: borrowed if they are packed, and otherwise gathered.
pub enum Pose<'a> {
    Single(Cow<'a, [[f32; 3]]>),
    Double(Cow<'a, [[f64; 3]]>),
    FlatSingle(Cow<'a, [[f32; 2]]>),
    FlatDouble(Cow<'a, [[f64; 2]]>),
}

/// Evaluates an expression with the pose's name bound to its positions, whatever their type.
macro_rules! with_pose {
    ($pose:ident => $body:expr) => {
        match &$pose {
            crate::positions::Pose::Single($pose) => $body,
            crate::positions::Pose::Double($pose) => $body,
            crate::positions::Pose::FlatSingle($pose) => $body,
            crate::positions::Pose::FlatDouble($pose) => $body,
        }
    };
}
pub(crate) use with_pose;

impl WgccdPositions {
    /// For a scene of `vertex_count` vertices, if there is one. A count above that may be above the
    /// array's too, so nothing is read.
    pub unsafe fn pose<'a>(&self, name: &'static str, vertex_count: Option<usize>) -> Outcome<Pose<'a>> {
        let Self { data, count, scalar, dimensions, vertex_stride, coordinate_stride } = *self;
        if let Some(expected) = vertex_count.filter(|&expected| count > expected) {
            return Err(Error::Length { what: name, expected, found: count }.into());
        }
        check_count(name, count, MAX_VERTICES)?;
        let size = match scalar {
            _ if scalar == WgccdScalar::WGCCD_F32 as u32 => 4,
            _ if scalar == WgccdScalar::WGCCD_F64 as u32 => 8,
            _ => {
                return Err(Failure::argument(format!(
                    "the `scalar` of the {name} is {scalar}, which is no WgccdScalar"
                )))
            }
        };
        if !matches!(dimensions, 2 | 3) {
            return Err(Failure::argument(format!("the {name} have {dimensions} dimensions, not 2 or 3")));
        }
        let (counts, strides) = ([count, dimensions as usize], [vertex_stride, coordinate_stride]);
        let matrix = Matrix { data: data.cast(), size, counts, strides }.checked(name)?;
        Ok(match (size, dimensions) {
            (4, 3) => Pose::Single(rows(&matrix)),
            (_, 3) => Pose::Double(rows(&matrix)),
            (4, _) => Pose::FlatSingle(rows(&matrix)),
            _ => Pose::FlatDouble(rows(&matrix)),
        })
    }
}

/// Reads the argument `positions`.
pub unsafe fn pose<'a>(positions: *const WgccdPositions, vertex_count: Option<usize>) -> Outcome<Pose<'a>> {
    borrowed("positions", positions)?.pose("positions", vertex_count)
}

unsafe fn rows<'a, T: Copy, const N: usize>(matrix: &Matrix) -> Cow<'a, [[T; N]]> {
    let (first, count) = (matrix.data.cast::<[T; N]>(), matrix.counts[0]);
    if count > 0 && matrix.is_packed() && first.is_aligned() {
        Cow::Borrowed(std::slice::from_raw_parts(first, count))
    } else {
        (0..count).map(|row| std::array::from_fn(|column| matrix.at(row, column))).collect()
    }
}
