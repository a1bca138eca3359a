//! The positions of all vertices at one time, in the precision that the caller has them.

use glam::DVec3;

use crate::error::{Error, Result};
use crate::limits::MAX_COORDINATE;

/// `[f32; 3]` or `[f64; 3]`, or in two dimensions `[f32; 2]` or `[f64; 2]`. The promise holds for the
/// values exactly as given.
pub trait Position: Sealed {}

pub trait Sealed: Sized {
    #[doc(hidden)]
    fn pose(positions: &[Self]) -> Pose<'_>;
    #[doc(hidden)]
    fn nearest_to(point: [f64; 3]) -> Self;
}

macro_rules! positions {
    ($($type:ty => $variant:ident,)*) => {$(
        impl Position for $type {}

        impl Sealed for $type {
            fn pose(positions: &[Self]) -> Pose<'_> {
                Pose::$variant(positions)
            }

            fn nearest_to(point: [f64; 3]) -> Self {
                std::array::from_fn(|axis| point[axis] as _)
            }
        }
    )*};
}

positions! {
    [f32; 3] => Single,
    [f64; 3] => Double,
    [f32; 2] => FlatSingle,
    [f64; 2] => FlatDouble,
}

#[derive(Clone, Copy, Debug)]
pub enum Pose<'a> {
    Single(&'a [[f32; 3]]),
    Double(&'a [[f64; 3]]),
    /// These lie in the plane `z = 0`.
    FlatSingle(&'a [[f32; 2]]),
    FlatDouble(&'a [[f64; 2]]),
}

impl<'a> Pose<'a> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Single(positions) => positions.len(),
            Self::Double(positions) => positions.len(),
            Self::FlatSingle(positions) => positions.len(),
            Self::FlatDouble(positions) => positions.len(),
        }
    }

    pub(crate) fn dimensions(self) -> usize {
        if matches!(self, Self::Single(_) | Self::Double(_)) { 3 } else { 2 }
    }

    /// All the coordinates, if they are f32.
    pub(crate) fn singles(self) -> Option<&'a [f32]> {
        match self {
            Self::Single(positions) => Some(positions.as_flattened()),
            Self::FlatSingle(positions) => Some(positions.as_flattened()),
            _ => None,
        }
    }

    /// The unit of rounding of its numbers.
    pub(crate) fn unit(self) -> f64 {
        if self.singles().is_some() { f32::EPSILON.into() } else { f64::EPSILON }
    }

    #[inline]
    pub(crate) fn at(self, vertex: u32) -> DVec3 {
        match self {
            Self::Single(positions) => glam::Vec3::from(positions[vertex as usize]).as_dvec3(),
            Self::Double(positions) => positions[vertex as usize].into(),
            Self::FlatSingle(positions) => {
                glam::Vec2::from(positions[vertex as usize]).as_dvec2().extend(0.0)
            }
            Self::FlatDouble(positions) => glam::DVec2::from(positions[vertex as usize]).extend(0.0),
        }
    }

    pub(crate) fn check_dimensions(self, what: &'static str, expected: usize) -> Result<()> {
        let found = self.dimensions();
        if found == expected { Ok(()) } else { Err(Error::Dimensions { what, expected, found }) }
    }

    pub(crate) fn check(self, what: &'static str, expected: usize) -> Result<()> {
        if self.len() != expected {
            return Err(Error::Length { what, expected, found: self.len() });
        }
        let bad = match self {
            Self::Single(all) => first_out_of_range(all.as_flattened()),
            Self::Double(all) => first_out_of_range(all.as_flattened()),
            Self::FlatSingle(all) => first_out_of_range(all.as_flattened()),
            Self::FlatDouble(all) => first_out_of_range(all.as_flattened()),
        };
        bad.map_or(Ok(()), |at| Err(Error::BadCoordinate { vertex: (at / self.dimensions()) as u32 }))
    }
}

/// Visits each vertex in two poses. The usual kind has a loop of its own, which spares a match for each.
#[inline]
pub(crate) fn each_path(poses: [Pose; 2], mut visit: impl FnMut(u32, [DVec3; 2])) {
    if let [Pose::Double(starts), Pose::Double(ends)] = poses {
        for ((&start, &end), vertex) in starts.iter().zip(ends).zip(0..) {
            visit(vertex, [start.into(), end.into()]);
        }
    } else {
        (0..poses[0].len() as u32).for_each(|vertex| visit(vertex, poses.map(|pose| pose.at(vertex))));
    }
}

fn first_out_of_range<T: Copy + Into<f64>>(coordinates: &[T]) -> Option<usize> {
    let in_range = |&coordinate: &T| coordinate.into().abs() <= MAX_COORDINATE;
    // With no early exit, the usual case is vectorised.
    let all_good = coordinates.iter().fold(true, |good, coordinate| good & in_range(coordinate));
    if all_good { None } else { coordinates.iter().position(|coordinate| !in_range(coordinate)) }
}
