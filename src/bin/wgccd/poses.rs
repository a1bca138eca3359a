//! The positions at the two ends of a step.

use glam::DVec3;
use wgccd::testkit::oracle::narrow;
use wgccd::{Contact, Step};

/// The start and end positions, in f32 if that holds them exactly.
#[derive(Clone)]
pub enum Poses {
    Single([Vec<[f32; 3]>; 2]),
    Double([Vec<[f64; 3]>; 2]),
}

/// Evaluates an expression of the start and end positions, whichever their type.
macro_rules! with_poses {
    ($poses:expr, |$start:pat_param, $end:pat_param| $body:expr) => {
        match $poses {
            $crate::poses::Poses::Single([$start, $end]) => $body,
            $crate::poses::Poses::Double([$start, $end]) => $body,
        }
    };
}
pub(crate) use with_poses;

impl Poses {
    pub fn new(start: Vec<[f64; 3]>, end: Vec<[f64; 3]>) -> Self {
        if start.iter().chain(&end).flatten().all(|&value| f64::from(value as f32) == value) {
            Self::Single([start, end].map(|pose| narrow(&pose)))
        } else {
            Self::Double([start, end])
        }
    }

    pub fn step(&self) -> Step<'_> {
        with_poses!(self, |start, end| Step::new(start, end))
    }

    pub fn vertex_count(&self) -> usize {
        with_poses!(self, |start, _| start.len())
    }

    /// Where a vertex is at some time; exactly, at 0 and 1 and if it does not move.
    pub fn at(&self, vertex: u32, time: f64) -> DVec3 {
        let [start, end] = match self {
            Self::Single(poses) => {
                poses.each_ref().map(|pose| DVec3::from(pose[vertex as usize].map(f64::from)))
            }
            Self::Double(poses) => poses.each_ref().map(|pose| DVec3::from(pose[vertex as usize])),
        };
        if time == 1.0 { end } else { start + time * (end - start) }
    }

    /// Halfway between a contact's two nearest points, were the vertices where they are at `time`.
    pub fn place(&self, contact: &Contact, time: f64) -> DVec3 {
        middle(contact, contact.vertices.map(|vertex| self.at(vertex, time)))
    }

    /// Part `index` of `count` equal parts, in the same precision.
    pub fn part(&self, index: usize, count: usize) -> Self {
        let poses = [index, index + 1].map(|index| -> Vec<[f64; 3]> {
            let time = index as f64 / count as f64;
            (0..self.vertex_count() as u32).map(|vertex| self.at(vertex, time).into()).collect()
        });
        match self {
            Self::Single(_) => Self::Single(poses.map(|pose| narrow(&pose))),
            Self::Double(_) => Self::Double(poses),
        }
    }
}

/// Halfway between a contact's two nearest points, were its vertices at these corners.
pub fn middle(contact: &Contact, corners: [DVec3; 4]) -> DVec3 {
    // Relative to one vertex, since the weights sum to 2 only as well as f32 allows.
    let offsets =
        corners.iter().zip(contact.weights).map(|(&at, weight)| (at - corners[0]) * f64::from(weight));
    corners[0] + offsets.sum::<DVec3>() / 2.0
}
