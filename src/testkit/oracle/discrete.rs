//! Edges against faces in one pose.

use super::boxes::{Bounds, boxed, for_each_near};
use super::features::{Features, Kind};
use super::number::{Rough, cross, dot, surely_alike};
use super::pair::Pair;
use super::point::Point;

/// Whether an edge crosses or touches a face.
pub fn edge_meets_face(edge: [Point; 2], face: [Point; 3]) -> bool {
    let ([p, q], [a, b, c]) = (edge, face);
    // The edge is the path of a vertex that moves from one of its ends to the other.
    !surely_apart(edge, face) && Pair::new(Kind::VertexFace, [p, a, b, c], [q, a, b, c], 0.0).touches()
}

/// The distance between an edge and a face, within a few units in the last place.
pub fn edge_face_distance(edge: [Point; 2], face: [Point; 3]) -> f64 {
    if edge_meets_face(edge, face) {
        return 0.0;
    }
    let ([p, q], [a, b, c]) = (edge, face);
    let ends = [p, q].map(|end| Pair::at_rest(Kind::VertexFace, [end, a, b, c], 0.0));
    let sides =
        [[p, q, a, b], [p, q, b, c], [p, q, c, a]].map(|pose| Pair::at_rest(Kind::EdgeEdge, pose, 0.0));
    ends.iter().chain(&sides).map(|pair| pair.distance_at(0.0)).fold(f64::INFINITY, f64::min)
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
