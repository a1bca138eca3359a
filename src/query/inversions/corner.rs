//! The search of `shaders/query/find_inversions.wgsl` in f64, for one corner of a solid.
//! docs/internals/error-bounds.md derives its bound.

use std::array::from_fn;

use glam::{DVec3, Vec3Swizzles};

use crate::{Element, Status, Step};

/// One operation errs by at most this, relative to its result.
const U: f64 = f64::EPSILON / 2.0;
/// The error of an edge at some time, relative to the terms that it is interpolated from.
const EDGE_ERROR: f64 = 5.0 * U;
/// The error of a sum of three triple products, relative to their terms.
const PRODUCT_ERROR: f64 = 8.0 * U;
/// Outweighs all that underflows.
const TINY: f64 = 1e-300;
const MAX_STEPS: u32 = 1 << 12;

/// Each corner of a solid that has a volume to lose: its vertex, then its three neighbours. In two
/// dimensions there are two, and the second is repeated.
fn corners(element: &Element) -> impl Iterator<Item = [u32; 4]> {
    let (count, ring) = match element {
        Element::Tetrahedron(_) => (1, 3),
        Element::Pyramid(_) => (4, 4),
        Element::Prism(_) => (6, 3),
        Element::Hexahedron(_) => (8, 4),
        // A quad that ends where it began is a triangle.
        Element::Quad([a, .., d]) if a != d => (4, 4),
        Element::Triangle(_) | Element::Quad(_) => (1, 3),
        _ => (0, 1),
    };
    let places = move |corner: usize| {
        let around = |by: usize| corner / ring * ring + (corner + by) % ring;
        let across = if element.is_solid() { (corner + ring) % (2 * ring) } else { around(ring - 1) };
        [corner, around(1), around(ring - 1), across.min(element.vertices().len() - 1)]
    };
    let all = (0..count).map(move |corner| places(corner).map(|place| element.vertices()[place]));
    all.filter(|vertices| {
        (1..3 + usize::from(element.is_solid())).all(|k| !vertices[..k].contains(&vertices[k]))
    })
}

/// Where each of those corners is at the start of the step, and at its end.
pub fn paths_of_corners(element: &Element, step: &Step) -> impl Iterator<Item = [[DVec3; 4]; 2]> {
    corners(element).map(move |vertices| {
        let poses = [step.start, step.end].map(|pose| vertices.map(|vertex| pose.at(vertex)));
        if element.is_solid() { poses } else { upright(poses) }
    })
}

/// A corner in the plane `z = 0` at both ends of the step, with a third edge that stands on it and is as
/// long as the others.
fn upright(poses: [[DVec3; 4]; 2]) -> [[DVec3; 4]; 2] {
    let edges = poses.iter().flat_map(|pose| [pose[1] - pose[0], pose[2] - pose[0]]);
    let size = edges.fold(0.0, |size, edge| edge.abs().max_element().max(size));
    poses.map(|[corner, a, b, _]| [corner, a, b, corner.with_z(size)])
}

/// The three edges at one time, and the most that each component is off.
pub struct Edges {
    pub at: [DVec3; 3],
    pub error: [DVec3; 3],
}

/// The triple product with every term added.
fn permanent(u: DVec3, v: DVec3, w: DVec3) -> f64 {
    u.dot(v.yzx() * w.zxy() + v.zxy() * w.yzx())
}

/// The volume with each edge taken from its own time, and the most that it is off.
pub fn volume(times: [&Edges; 3]) -> (f64, f64) {
    let [a, b, c]: [DVec3; 3] = from_fn(|k| times[k].at[k]);
    let [du, dv, dw]: [DVec3; 3] = from_fn(|k| times[k].error[k]);
    let [u, v, w] = [a.abs() + du, b.abs() + dv, c.abs() + dw];
    let moved = permanent(du, v, w) + permanent(u, dv, w) + permanent(u, v, dw);
    (a.dot(b.cross(c)), moved + PRODUCT_ERROR * permanent(u, v, w) + TINY)
}

fn keeps_sign(a: &Edges, b: &Edges, sign: f64) -> bool {
    let coefficients: [&[[&Edges; 3]]; 4] =
        [&[[b, b, b]], &[[a, b, b], [b, a, b], [b, b, a]], &[[b, a, a], [a, b, a], [a, a, b]], &[[a, a, a]]];
    coefficients.into_iter().all(|terms| {
        let (sum, error) = terms.iter().copied().map(volume).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
        sign * sum > error
    })
}

/// Whether the corner is no higher than `height` over its widest side, or no wider than that.
pub fn is_flat(edges: &Edges, height: f64) -> bool {
    let [u, v, w] = edges.at;
    let widest = u.cross(v).length().max(v.cross(w).length()).max(w.cross(u).length());
    let (volume, error) = volume([edges; 3]);
    volume.abs() + error <= height * widest || widest <= height * u.length().max(v.length()).max(w.length())
}

/// Goes on from a time before which the corner is open, and gives the time up to which that is proved,
/// or `None` for the whole step. `tolerance` is relative to the corner's size.
pub fn open_until(start: [DVec3; 4], end: [DVec3; 4], from: f64, tolerance: f64) -> Option<(f64, Status)> {
    let [start, end] = [start, end].map(|pose| [1, 2, 3].map(|k| pose[k] - pose[0]));
    let size = start.iter().chain(&end).fold(TINY, |size, edge| size.max(edge.abs().max_element()));
    // The power of two that brings the size into [1, 2).
    let scale = f64::from_bits((0x7fe << 52) - (size.to_bits() & (0x7ff << 52)));
    let [start, end] = [start, end].map(|edges| edges.map(|edge| edge * scale));
    let edges_at = |time: f64| Edges {
        at: from_fn(|k| start[k] * (1.0 - time) + end[k] * time),
        error: from_fn(|k| EDGE_ERROR * (start[k].abs() * (1.0 - time) + end[k].abs() * time)),
    };

    let (mut time, mut now, mut step) = (from, edges_at(from), 1.0);
    let (first, error) = volume([&now; 3]);
    for _ in 0..if first.abs() > error { MAX_STEPS } else { 0 } {
        let until = (time + step).min(1.0);
        let next = edges_at(until);
        if until == time {
            break;
        } else if !keeps_sign(&now, &next, first.signum()) {
            step *= 0.25;
        } else if until == 1.0 {
            return None;
        } else {
            (time, now, step) = (until, next, 1.5 * step);
        }
    }
    Some((time, if is_flat(&now, tolerance * size * scale) { Status::Contact } else { Status::Unresolved }))
}

#[cfg(all(test, feature = "testkit"))]
mod tests {
    use super::*;
    use crate::testkit::oracle::first_inversion;
    use crate::testkit::random::Random;

    #[test]
    fn rounding_never_makes_a_corner_late() {
        let random = &mut Random::new(1);
        for case in 0..600 {
            let start: [DVec3; 4] = from_fn(|_| random.point(1.0).into());
            // Through a sliver, where the edges' own rounding outweighs that of their product.
            let (back, spread) = (-random.range(0.5, 2.0), 0.1f64.powi(case % 12));
            let end = start.map(|point| back * point + spread * DVec3::from(random.point(1.0)));
            let poses = [start, end].map(|pose| pose.map(<[f64; 3]>::from));
            if let Some(first) = first_inversion(&Element::Tetrahedron([0, 1, 2, 3]), &poses[0], &poses[1]) {
                assert!(
                    open_until(start, end, 0.0, 0.0).is_some_and(|(time, _)| time <= first.lower),
                    "{case}"
                );
            }
        }
    }
}
