//! A step as the device sees it: in f32, about an origin of its own.

use glam::{BVec3, DVec3};

use crate::Step;
use crate::pose::Pose;

/// A safe step in f32 moves its origin only if that is this many times as far as the scene is large.
const FAR: f64 = 1024.0;

/// Which roundings the origin may hide.
#[derive(Clone, Copy, PartialEq)]
pub enum Recentre {
    Always,
    /// The caller may round to f32 about the true origin, unless the step is far and not in f32 numbers.
    OnlyIfFar,
}

pub struct Narrowed<'a> {
    step: &'a Step<'a>,
    pub origin: DVec3,
}

impl<'a> Narrowed<'a> {
    /// Only the vertices that are `in_use` decide the origin.
    pub fn new(step: &'a Step<'a>, recentre: Recentre, in_use: impl Fn(u32) -> bool) -> Self {
        let origin = match recentre {
            _ if step.end.singles().is_some() => DVec3::ZERO,
            Recentre::Always => place(&[step.start, step.end], &in_use).0,
            Recentre::OnlyIfFar => match place(&[step.start, step.end], &in_use) {
                (origin, true) if !fits_f32(step, &in_use) => origin,
                _ => DVec3::ZERO,
            },
        };
        Self { step, origin }
    }

    /// Both poses, if they are f32 already.
    pub fn as_given(&self) -> Option<[&'a [f32]; 2]> {
        Some([self.step.start.singles()?, self.step.end.singles()?])
    }

    fn path(&self, vertex: u32) -> [DVec3; 2] {
        // Only a vertex that is not in use can get further out.
        let most = DVec3::splat(crate::MAX_COORDINATE);
        [self.step.start, self.step.end].map(|pose| (pose.at(vertex) - self.origin).clamp(-most, most))
    }

    pub fn locate(&self, vertex: u32) -> [f32; 6] {
        bytemuck::cast(self.path(vertex).map(|position| position.as_vec3().to_array()))
    }

    /// The most that any coordinate changes.
    pub fn farthest(&self) -> f32 {
        let change = |start: f32, end: f32| (end - start).abs().to_bits();
        // As bits, which order alike, so that the loop is vectorised.
        let bits = match self.as_given() {
            Some([start, end]) => start.iter().zip(end).map(|(&a, &b)| change(a, b)).max(),
            None => (0..self.step.end.len() as u32)
                .map(|vertex| self.locate(vertex))
                .flat_map(|path| (0..3).map(move |k| change(path[k], path[k + 3])))
                .max(),
        };
        f32::from_bits(bits.unwrap_or(0))
    }

    /// The bits of both poses, each start followed by a bit for each coordinate that rounding has moved.
    pub fn rounded(&self) -> (Vec<[u32; 4]>, Vec<[f32; 3]>) {
        let round = |vertex: u32| {
            let exact = self.path(vertex);
            let [start, end] = exact.map(|position| position.as_vec3());
            let moved: BVec3 = exact[0].cmpne(start.as_dvec3()) | exact[1].cmpne(end.as_dvec3());
            let [x, y, z] = start.to_array().map(f32::to_bits);
            ([x, y, z, moved.bitmask()], end.to_array())
        };
        (0..self.step.end.len() as u32).map(round).unzip()
    }
}

/// Whether a safe step from this start may count on f64 arithmetic, however far it leads.
pub fn starts_far(step: &Step, in_use: impl Fn(u32) -> bool) -> bool {
    step.end.singles().is_none() && place(&[step.start], &in_use).1 && !fits_f32(step, &in_use)
}

fn points(poses: &[Pose], in_use: &impl Fn(u32) -> bool) -> impl Iterator<Item = DVec3> {
    let vertices = (0..poses[0].len() as u32).filter(|&vertex| in_use(vertex));
    vertices.flat_map(|vertex| poses.iter().map(move |pose| pose.at(vertex)))
}

/// Such a step may come from a solver that works in f32.
fn fits_f32(step: &Step, in_use: &impl Fn(u32) -> bool) -> bool {
    points(&[step.start, step.end], in_use).all(|point| point.as_vec3().as_dvec3() == point)
}

/// The origin for these poses, and whether it is far.
fn place(poses: &[Pose], in_use: &impl Fn(u32) -> bool) -> (DVec3, bool) {
    let (low, high) = points(poses, in_use)
        .fold((DVec3::INFINITY, DVec3::NEG_INFINITY), |(low, high), point| (low.min(point), high.max(point)));
    let origin = DVec3::from(std::array::from_fn(|axis| origin_of(low[axis], high[axis])));
    (origin, origin.abs().max_element() > FAR * (high - low).max_element())
}

/// A number that can be taken from any between `low` and `high` with no rounding, and makes none
/// larger. One that was an f32 stays one.
fn origin_of(low: f64, high: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    if low > high || (low <= 0.0 && high >= 0.0) {
        return 0.0;
    }
    let nearest = if low > 0.0 { low } else { high };
    // Above twice the range, so a multiple of the last place of every number in it.
    let grid = 4.0 * f64::from_bits((high - low).to_bits() & EXPONENT).max(f64::MIN_POSITIVE);
    if low == high { nearest } else { (nearest / grid).trunc() * grid }
}
