//! A step as the device sees it: in f32, about an origin of its own.

use glam::{BVec3, DVec3};

use crate::Step;
use crate::pose::{Pose, each_path};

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
            Recentre::Always => place([step.start, step.end], &in_use).0,
            Recentre::OnlyIfFar => match place([step.start, step.end], &in_use) {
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

    #[inline]
    fn shifted(&self, path: [DVec3; 2]) -> [DVec3; 2] {
        // Only a vertex that is not in use can get further out.
        let most = DVec3::splat(crate::MAX_COORDINATE);
        let shift = |point: DVec3| (point - self.origin).max(-most).min(most);
        [shift(path[0]), shift(path[1])]
    }

    pub fn locate(&self, vertex: u32) -> [f32; 6] {
        let path = self.shifted([self.step.start.at(vertex), self.step.end.at(vertex)]);
        bytemuck::cast(path.map(|position| position.as_vec3().to_array()))
    }

    /// The most that any coordinate changes.
    pub fn farthest(&self) -> f32 {
        if let Some([start, end]) = self.as_given() {
            // As bits, which order alike, so that the loop is vectorised.
            let changes = start.iter().zip(end).map(|(start, end)| (end - start).abs().to_bits());
            return f32::from_bits(changes.max().unwrap_or(0));
        }
        let mut most = DVec3::ZERO;
        each_path([self.step.start, self.step.end], |_, [start, end]| most = most.max((end - start).abs()));
        most.max_element() as f32
    }

    /// The bits of both poses, each start followed by a bit for each coordinate that rounding has moved.
    pub fn rounded(&self) -> (Vec<[u32; 4]>, Vec<[f32; 3]>) {
        let count = self.step.end.len();
        let (mut starts, mut ends) = (Vec::with_capacity(count), Vec::with_capacity(count));
        each_path([self.step.start, self.step.end], |_, path| {
            let exact = self.shifted(path);
            let (start, end) = (exact[0].as_vec3(), exact[1].as_vec3());
            let moved: BVec3 = exact[0].cmpne(start.as_dvec3()) | exact[1].cmpne(end.as_dvec3());
            starts.push([start.x.to_bits(), start.y.to_bits(), start.z.to_bits(), moved.bitmask()]);
            ends.push(end.to_array());
        });
        (starts, ends)
    }
}

/// Whether a safe step from this start may count on f64 arithmetic, however far it leads.
pub fn starts_far(step: &Step, in_use: impl Fn(u32) -> bool) -> bool {
    step.end.singles().is_none() && place([step.start; 2], &in_use).1 && !fits_f32(step, &in_use)
}

/// Such a step may come from a solver that works in f32.
fn fits_f32(step: &Step, in_use: &impl Fn(u32) -> bool) -> bool {
    let fits = |point: DVec3| point.as_vec3().as_dvec3() == point;
    let mut vertices = (0..step.end.len() as u32).filter(|&vertex| in_use(vertex));
    vertices.all(|vertex| fits(step.start.at(vertex)) && fits(step.end.at(vertex)))
}

/// The origin for these poses, and whether it is far.
fn place(poses: [Pose; 2], in_use: &impl Fn(u32) -> bool) -> (DVec3, bool) {
    let (mut low, mut high) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
    each_path(poses, |vertex, [start, end]| {
        let (least, most) = (start.min(end), start.max(end));
        // Few vertices widen the box, so few have to be looked up.
        if (least.cmplt(low) | most.cmpgt(high)).any() && in_use(vertex) {
            (low, high) = (low.min(least), high.max(most));
        }
    });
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
