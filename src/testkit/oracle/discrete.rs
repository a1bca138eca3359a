//! What is tangled in one pose.

use std::array::from_fn;
use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::boxes::{Bounds, boxed, for_each_near};
use super::features::{Features, Kind, triangles};
use super::number::{Rough, Unit, cross, difference, dot, surely_alike};
use super::pair::Pair;
use super::point::Point;
use crate::Element;

/// Whether an edge crosses or touches a face.
pub fn edge_meets_face(edge: [Point; 2], face: [Point; 3]) -> bool {
    let ([p, q], [a, b, c]) = (edge, face);
    // The edge is the path of a vertex that moves from one of its ends to the other.
    !surely_apart(edge, face) && Pair::new(Kind::VertexFace, [p, a, b, c], [q, a, b, c], 0.0).touches()
}

/// Each edge with each face that it crosses or touches and shares no vertex with, in rising order.
pub fn crossings(features: &Features, positions: &[Point]) -> Vec<([u32; 2], [u32; 3])> {
    let at = |vertex: u32| positions[vertex as usize];
    let bounds = |feature: &[u32]| Bounds::around(feature.iter().copied().map(at));
    let mut found = Vec::new();
    for_each_near(boxed(&features.edges, bounds), boxed(&features.faces, bounds), 0.0, |edge, face| {
        let adjacent = face.iter().any(|&vertex| vertex == edge[0] || vertex == edge[1]);
        if !adjacent && edge_meets_face(edge.map(at), face.map(at)) {
            found.push((edge, face));
        }
    });
    found.sort_unstable();
    found
}

/// Each two segments that cross or touch and share no vertex, in rising order.
pub fn rod_crossings(features: &Features, positions: &[Point]) -> Vec<[[u32; 2]; 2]> {
    let at = |vertex: u32| positions[vertex as usize];
    let mut found = nearby(&features.segments, positions);
    found.retain(|&[[a, b], [c, d]]| {
        ![a, b].iter().any(|vertex| [c, d].contains(vertex))
            && Pair::at_rest(Kind::EdgeEdge, [a, b, c, d].map(at), 0.0).touches()
    });
    found
}

/// Each two faces of three vertices, and each two segments, that share some vertices and have a point in
/// common that is not between those, in rising order.
pub fn overlaps(features: &Features, positions: &[Point]) -> Vec<[Vec<u32>; 2]> {
    let faces: Vec<_> = features.faces.iter().copied().filter(|[a, b, c]| a != b && b != c).collect();
    let faces = nearby(&faces, positions).into_iter().map(|pair| pair.map(Vec::from));
    let segments = nearby(&features.segments, positions).into_iter().map(|pair| pair.map(Vec::from));
    let mut found: Vec<_> =
        faces.chain(segments).filter(|[one, other]| meet_elsewhere(one, other, positions)).collect();
    found.sort_unstable();
    found
}

/// The faces of three vertices that two shells have, or three solids, or two solids with the same vertices.
pub fn repeated_faces(elements: &[Element]) -> Vec<[u32; 3]> {
    let mut holders = BTreeMap::<[u32; 3], Vec<&Element>>::new();
    for element in elements {
        let names: BTreeSet<BTreeSet<u32>> = triangles(element).into_iter().map(BTreeSet::from).collect();
        for face in names.into_iter().filter_map(|name| Vec::from_iter(name).try_into().ok()) {
            holders.entry(face).or_default().push(element);
        }
    }
    holders.retain(|_, all| {
        let solids: Vec<_> =
            all.iter().filter(|one| one.is_solid()).map(|one| BTreeSet::from_iter(one.vertices())).collect();
        all.len() - solids.len() > 1 || solids.len() > 2 || (solids.len() == 2 && solids[0] == solids[1])
    });
    holders.into_keys().collect()
}

/// Each two of the features whose boxes meet, in rising order.
fn nearby<const N: usize>(features: &[[u32; N]], positions: &[Point]) -> Vec<[[u32; N]; 2]> {
    let bounds = |feature: &[u32]| Bounds::around(feature.iter().map(|&vertex| positions[vertex as usize]));
    let mut found = Vec::new();
    for_each_near(boxed(features, bounds), boxed(features, bounds), 0.0, |one, other| {
        found.extend((one < other).then_some([one, other]));
    });
    found.sort_unstable();
    found
}

type Whole = [BigInt; 3];

/// What two features have in common is convex, so it is enough to try every point that can be a corner of it.
fn meet_elsewhere(one: &[u32], other: &[u32], positions: &[Point]) -> bool {
    let shared: Vec<u32> = one.iter().copied().filter(|vertex| other.contains(vertex)).collect();
    if shared.is_empty() {
        return false;
    }
    let unit = Unit::of(one.iter().chain(other).flat_map(|&vertex| positions[vertex as usize]));
    let corners = |of: &[u32]| -> [Whole; 3] {
        from_fn(|i| positions[of[i % of.len()] as usize].map(|x| unit.count(x)))
    };
    let [a, b, hinge] = [one, other, &shared].map(corners);
    let side = |of: &[Whole; 3], i: usize| difference(&of[(i + 1) % 3], &of[i]);
    [(&a, &b), (&b, &a)].into_iter().any(|(own, far)| {
        (0..3).any(|i| {
            // Edge `i` starts at a corner, and may pass the other's plane and the lines of its edges.
            let (from, way) = (&own[i], side(own, i));
            let across = (0..3).map(|j| (j, cross(&cross(&way, &side(far, j)), &side(far, j))));
            let planes = across.chain([(0, cross(&side(far, 0), &side(far, 1)))]);
            let shares =
                planes.map(|(j, normal)| (dot(&normal, &difference(&far[j], from)), dot(&normal, &way)));
            shares.chain([(0.into(), 1.into())]).filter(|(_, below)| !below.is_zero()).any(
                |(above, below)| {
                    // The corners as seen from the point, enlarged so that they are whole.
                    let holds = |of: &[Whole; 3]| {
                        holds_origin(&from_fn(|k| {
                            from_fn(|c| (&of[k][c] - &from[c]) * &below - &way[c] * &above)
                        }))
                    };
                    holds(own) && holds(far) && !holds(&hinge)
                },
            )
        })
    })
}

fn holds_origin(corners: &[Whole; 3]) -> bool {
    let next = |i: usize| &corners[(i + 1) % 3];
    let areas: [Whole; 3] = from_fn(|i| cross(&corners[i], next(i)));
    let on_edge = |i: usize| areas[i].iter().all(Zero::is_zero) && !dot(&corners[i], next(i)).is_positive();
    (0..3).any(on_edge)
        || (dot(&areas[0], &corners[2]).is_zero()
            && (0..3).all(|i| dot(&areas[i], &areas[(i + 1) % 3]).is_positive()))
}

/// Orientation tests in floating point, which settle nearly all the pairs of a mesh.
fn surely_apart([p, q]: [Point; 2], [a, b, c]: [Point; 3]) -> bool {
    let arrow = |from: Point, to: Point| {
        [Rough::new(to[0] - from[0]), Rough::new(to[1] - from[1]), Rough::new(to[2] - from[2])]
    };
    let normal = cross(&arrow(a, b), &arrow(a, c));
    if surely_alike(&[dot(&normal, &arrow(a, p)), dot(&normal, &arrow(a, q))]) {
        return true;
    }
    // Each component is the way that three points turn when seen along one coordinate axis.
    let turn = |from, to, point| cross(&arrow(from, to), &arrow(from, point));
    let alike = |[u, v, w]: [[Rough; 3]; 3]| (0..3).any(|i| surely_alike(&[u[i], v[i], w[i]]));
    alike([turn(p, q, a), turn(p, q, b), turn(p, q, c)])
        || [(b, a), (c, b), (a, c)].into_iter().any(|(u, v)| alike([normal, turn(u, v, p), turn(u, v, q)]))
}
