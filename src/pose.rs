//! The positions of all vertices at one time, in the precision that the caller has them.

use glam::DVec3;

use crate::error::{Error, Result};
use crate::limits::MAX_COORDINATE;

/// `[f32; 3]` or `[f64; 3]`. The promise holds for the values exactly as given.
pub trait Position: Sealed {}

impl Position for [f32; 3] {}
impl Position for [f64; 3] {}

pub trait Sealed: Sized {
    #[doc(hidden)]
    fn pose(positions: &[Self]) -> Pose<'_>;
}

impl Sealed for [f32; 3] {
    fn pose(positions: &[Self]) -> Pose<'_> {
        Pose::Single(positions)
    }
}

impl Sealed for [f64; 3] {
    fn pose(positions: &[Self]) -> Pose<'_> {
        Pose::Double(positions)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Pose<'a> {
    Single(&'a [[f32; 3]]),
    Double(&'a [[f64; 3]]),
}

impl Pose<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Single(positions) => positions.len(),
            Self::Double(positions) => positions.len(),
        }
    }

    /// The unit of rounding of its numbers.
    pub(crate) fn unit(self) -> f64 {
        if matches!(self, Self::Single(_)) { f32::EPSILON.into() } else { f64::EPSILON }
    }

    pub(crate) fn at(self, vertex: u32) -> DVec3 {
        match self {
            Self::Single(positions) => glam::Vec3::from(positions[vertex as usize]).as_dvec3(),
            Self::Double(positions) => positions[vertex as usize].into(),
        }
    }

    pub(crate) fn check(self, what: &'static str, expected: usize) -> Result<()> {
        if self.len() != expected {
            return Err(Error::Length { what, expected, found: self.len() });
        }
        let bad = match self {
            Self::Single(all) => first_out_of_range(all.as_flattened()),
            Self::Double(all) => first_out_of_range(all.as_flattened()),
        };
        bad.map_or(Ok(()), |at| Err(Error::BadCoordinate { vertex: (at / 3) as u32 }))
    }
}

fn first_out_of_range<T: Copy + Into<f64>>(coordinates: &[T]) -> Option<usize> {
    let in_range = |&coordinate: &T| coordinate.into().abs() <= MAX_COORDINATE;
    // With no early exit, the usual case is vectorised.
    let all_good = coordinates.iter().fold(true, |good, coordinate| good & in_range(coordinate));
    if all_good { None } else { coordinates.iter().position(|coordinate| !in_range(coordinate)) }
}
