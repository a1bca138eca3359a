//! Exact answers for the pairs and solids that f64 leaves in doubt.
//!
//! Coordinates become integers, and Sturm sequences count the times at which a distance equals the
//! separation. The tests' oracle judges this module, so the two must share no code.

mod flat;
mod integers;
mod interval;
mod nearest;
mod plain;
mod plane;
mod polynomial;
mod ring;
mod sturm;
mod sweep;

use crate::{Impact, PairKind, Status};
use flat::Flat;
use integers::Grid;
pub use nearest::Measure;
pub use plane::{height, is_no_higher};
use polynomial::Polynomial;
#[cfg(feature = "testkit")]
pub use sweep::Sweep;

type Points = [[f64; 3]; 4];

/// `None` if and only if the pair stays beyond the exact sum of `separation` throughout the step.
/// `rough` is what the f64 test left: the pair is apart before its time.
pub fn confirm(
    kind: PairKind,
    start: Points,
    end: Points,
    separation: [f64; 3],
    rough: Impact,
) -> Option<Impact> {
    if rough.status == Status::Contact && plain::touches_soon(kind, start, end, separation, rough.time) {
        return Some(rough);
    }
    let grid = Grid::holding([start, end].as_flattened().as_flattened().iter().chain(&separation));
    let sweep = sweep::Sweep {
        kind,
        start: grid.points(start),
        end: grid.points(end),
        separation: grid.sum(separation),
        denominator: grid.denominator(),
    };
    Some(sweep.impact_at(sweep.first_time()?.max(rough.time)))
}

/// `None` if and only if the pair is further apart than the exact sum of `separation`.
pub fn measure(kind: PairKind, pose: Points, separation: [f64; 3]) -> Option<Measure> {
    let grid = Grid::holding(pose.as_flattened().iter().chain(&separation));
    let nearest = nearest::Nearest::of(kind, &grid.points(pose));
    nearest.is_within(&grid.sum(separation)).then(|| nearest.measure(&grid.denominator()))
}

/// Just before the first time at which four points lie in one plane, if they ever do.
pub fn first_flat(start: Points, end: Points) -> Option<f64> {
    let grid = Grid::holding([start, end].as_flattened().as_flattened());
    let paths = Polynomial::paths(&grid.points(start), &grid.points(end));
    // The volume between the first point and the face of the other three.
    let corners = flat::corners(PairKind::VertexFace, &paths);
    let volume = Flat::PLANE.place(&corners).volume();
    if volume.starts_at_zero() { Some(0.0) } else { sturm::roots(&volume).next().map(|root| root.time()) }
}

#[cfg(all(test, feature = "testkit"))]
mod tests;
