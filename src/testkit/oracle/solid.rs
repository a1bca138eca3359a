//! What is inside a solid element, and when one goes flat.

use std::array::from_fn;

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::boxes::Bounds;
use super::discrete::edge_meets_face;
use super::features::triangles;
use super::number::{Number, Rough, Unit, determinant, surely_alike};
use super::point::Point;
use super::polynomial::Polynomial;
use super::roots::{Bracket, first_root};
use crate::Element;

/// Whether `point` is on a solid's triangulated sides, or they wind around it. False for other elements.
pub fn solid_contains(element: &Element, positions: &[Point], point: Point) -> bool {
    let at = |vertex: u32| positions[vertex as usize];
    let corners = || element.vertices().iter().copied().map(at);
    if !element.is_solid() || !Bounds::around(corners()).within(0.0, &Bounds::around([point])) {
        return false;
    }
    let faces: Vec<[Point; 3]> = triangles(element).into_iter().map(|face| face.map(at)).collect();
    if faces.iter().any(|&face| edge_meets_face([point; 2], face)) {
        return true;
    }
    let unit = Unit::of(corners().flatten().chain(point));
    let from_point = |corner: Point| from_fn(|i| unit.count(corner[i]) - unit.count(point[i]));
    let faces: Vec<[[BigInt; 3]; 3]> = faces.into_iter().map(|face| face.map(from_point)).collect();
    // The plane through the point and an edge holds at most two of these directions.
    let mut directions = (2i64..).map(|k| [1, k, k * k].map(BigInt::from));
    directions.find_map(|direction| winding(&faces, &direction)) != Some(0)
}

/// The signed count of the faces on a ray from the origin, or `None` if the ray may graze an edge.
fn winding(faces: &[[[BigInt; 3]; 3]], direction: &[BigInt; 3]) -> Option<i32> {
    let mut winding = 0;
    for [a, b, c] in faces {
        let facing = determinant(a, b, c).sign();
        if facing == Sign::NoSign {
            continue;
        }
        let turns = [(a, b), (b, c), (c, a)].map(|(u, v)| determinant(direction, u, v).sign());
        if turns.contains(&Sign::NoSign) {
            return None;
        }
        if turns == [facing; 3] {
            winding += if facing == Sign::Plus { 1 } else { -1 };
        }
    }
    Some(winding)
}

/// The first time at which the three edges at some corner of a solid span no volume, whichever way round
/// they start. A pyramid's apex does not count, and other elements never invert.
pub fn first_inversion(element: &Element, start: &[Point], end: &[Point]) -> Option<Bracket> {
    // Each corner, then its three neighbours.
    let corners: &[[usize; 4]] = match element {
        Element::Tetrahedron(_) => &[[0, 1, 2, 3]],
        Element::Pyramid(_) => &[[0, 1, 3, 4], [1, 2, 0, 4], [2, 3, 1, 4], [3, 0, 2, 4]],
        Element::Prism(_) => {
            &[[0, 1, 2, 3], [1, 2, 0, 4], [2, 0, 1, 5], [3, 5, 4, 0], [4, 3, 5, 1], [5, 4, 3, 2]]
        }
        Element::Hexahedron(_) => &[
            [0, 1, 3, 4],
            [1, 2, 0, 5],
            [2, 3, 1, 6],
            [3, 0, 2, 7],
            [4, 7, 5, 0],
            [5, 4, 6, 1],
            [6, 5, 7, 2],
            [7, 6, 4, 3],
        ],
        _ => &[],
    };
    let pose =
        |corner: &[usize; 4], positions: &[Point]| corner.map(|i| positions[element.vertices()[i] as usize]);
    corners
        .iter()
        .filter_map(|corner| first_flat(pose(corner, start), pose(corner, end)))
        .reduce(Bracket::min)
}

fn first_flat(start: [Point; 4], end: [Point; 4]) -> Option<Bracket> {
    if surely_alike(volume(&start, &end, |a, b| Rough::new(a - b)).terms()) {
        return None;
    }
    let unit = Unit::of(start.into_iter().chain(end).flatten());
    let terms = volume(&start, &end, |a, b| unit.count(a) - unit.count(b)).terms().to_vec();
    if terms[0].is_zero() { Some(Bracket::exactly(0.0)) } else { first_root(terms, Vec::new()) }
}

fn volume<T: Number>(
    start: &[Point; 4],
    end: &[Point; 4],
    subtract: impl Fn(f64, f64) -> T,
) -> Polynomial<T> {
    let edge = |k: usize| {
        from_fn(|i| Polynomial::line(subtract(start[k][i], start[0][i]), subtract(end[k][i], end[0][i])))
    };
    determinant(&edge(1), &edge(2), &edge(3))
}
