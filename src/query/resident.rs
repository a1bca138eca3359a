//! The questions whose results can stay on the GPU.

use super::{contacts, first_time, intersections, inversions, near, safe_step};
use crate::pipeline::Question;

/// The questions that a [`GpuQuery`](crate::GpuQuery) can ask. Each is a method of
/// [`Scene`](crate::Scene) too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Query {
    /// Lists a `WgccdContact` for each pair in contact, and gives each vertex its earliest time.
    Contacts,
    /// Gives only the first time of contact.
    FirstTime,
    /// Gives the fractions of a [`SafeStep`](crate::SafeStep), as the time and the vertex times.
    SafeStep,
    /// Lists a `WgccdContact` for each pair within the separation in the start pose.
    Near,
    /// Lists a `WgccdCrossing` for each crossing, overlap, enclosed vertex and vertex behind a plane that
    /// f32 cannot rule out in the start pose.
    Intersections,
    /// Lists a `WgccdInversion` for each solid that inverts.
    Inversions,
    /// Gives only the one fraction of a safe step, as the time. That costs what a first time does, however
    /// far neighbouring vertices are carried together.
    SafeFraction,
}

impl Query {
    pub(crate) fn question(self) -> &'static Question {
        match self {
            Self::Contacts => &contacts::QUESTION,
            Self::FirstTime => &first_time::QUESTION,
            Self::SafeStep => &safe_step::BOTH,
            Self::SafeFraction => &safe_step::FRACTION,
            Self::Near => &near::QUESTION,
            Self::Intersections => &intersections::QUESTION,
            Self::Inversions => &inversions::QUESTION,
        }
    }
}
