//! Whether segments, faces and solids meet, exactly. Any of them may be degenerate.

use glam::DVec3;

use super::signs::{side, turn};

type Segment = [DVec3; 2];
type Face = [DVec3; 3];

/// The rounding of a sum of four triple products, relative to the cube of their largest coordinate.
const VOLUME_ERROR: f64 = 256.0 * f64::EPSILON;

fn edges([a, b, c]: Face) -> [Segment; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The signs of the face's normal.
fn turns(face: Face) -> [i8; 3] {
    [0, 1, 2].map(|axis| turn(face, axis))
}

pub fn segments_meet([p, q]: Segment, [r, s]: Segment) -> bool {
    let straddles = |a, b, [c, d]: Segment, axis| turn([a, b, c], axis) * turn([a, b, d], axis) <= 0;
    // One of the three views of a plane loses nothing.
    p.min(q).cmple(r.max(s)).all()
        && r.min(s).cmple(p.max(q)).all()
        && side([p, q, r], s) == 0
        && (0..3).all(|axis| straddles(p, q, [r, s], axis) && straddles(r, s, [p, q], axis))
}

/// Whether the edge passes through the face so plainly that rounding cannot matter, as nearly all hits do.
#[inline]
fn plainly_pierces([p, q]: Segment, face: Face) -> bool {
    let (way, a, b, c) = (q - p, face[0] - p, face[1] - p, face[2] - p);
    let size = way.abs().max(a.abs()).max(b.abs().max(c.abs())).max_element();
    let error = VOLUME_ERROR * size * size * size + f64::MIN_POSITIVE;
    let (ab, bc, ca) = (a.cross(b), b.cross(c), c.cross(a));
    let (around, start) = (DVec3::new(way.dot(ab), way.dot(bc), way.dot(ca)), a.dot(bc));
    let end = around.element_sum() - start;
    around.min_element().min(start).min(end) > error || around.max_element().max(start).max(end) < -error
}

#[inline]
pub fn edge_meets_face(edge: Segment, face: Face) -> bool {
    plainly_pierces(edge, face) || edge_meets_face_by_signs(edge, face)
}

fn edge_meets_face_by_signs([p, q]: Segment, face: Face) -> bool {
    match (side(face, p), side(face, q)) {
        (0, 0) => edges(face).into_iter().any(|edge| segments_meet([p, q], edge)) || surrounds(face, p),
        (from, to) if from == to => false,
        _ => {
            let around = edges(face).map(|[a, b]| side([p, q, a], b));
            !(around.contains(&1) && around.contains(&-1))
        }
    }
}

/// Whether a point in the face's plane is strictly inside it.
fn surrounds(face: Face, point: DVec3) -> bool {
    let normal = turns(face);
    normal != [0; 3] && edges(face).into_iter().all(|[a, b]| turns([a, b, point]) == normal)
}

/// Whether the segments from `hinge` to `a` and to `b` have another point in common.
pub fn segments_fold(hinge: DVec3, a: DVec3, b: DVec3) -> bool {
    let way = |tip: DVec3| (tip.cmplt(hinge), tip.cmpgt(hinge));
    a != hinge && way(a) == way(b) && turns([hinge, a, b]) == [0; 3]
}

/// Whether the faces from a hinge to `a` and to `b` meet off the hinge.
pub fn faces_fold([u, w]: Segment, a: DVec3, b: DVec3) -> bool {
    let normal = turns([u, w, a]);
    if normal == [0; 3] {
        // A face with no area can only reach past an end of the hinge.
        segments_fold(u, a, b) && [a, b].iter().all(|&tip| !segments_meet([tip; 2], [u, w]))
    } else {
        side([u, w, a], b) == 0 && turns([u, w, b]) == normal
    }
}

/// Whether the faces from `apex` to two edges meet anywhere but there.
pub fn faces_pierce(apex: DVec3, one: Segment, other: Segment) -> bool {
    // A ray from the apex that runs in both faces leaves one of them first, through its far edge.
    let reaches = |edge: Segment, [c, d]: Segment| {
        if !segments_meet([apex; 2], edge) {
            return edge_meets_face(edge, [apex, c, d]);
        }
        // This face is two spokes from the apex.
        let normal = turns([apex, c, d]);
        edge.into_iter().any(|tip| {
            let is_between = turns([apex, c, tip]) == normal && turns([apex, tip, d]) == normal;
            (normal != [0; 3] && is_between && side([apex, c, d], tip) == 0)
                || segments_fold(apex, tip, c)
                || segments_fold(apex, tip, d)
        })
    };
    reaches(one, other) || reaches(other, one)
}

/// Whether the point is on one of a solid's faces, or they wind around it.
pub fn solid_holds(faces: impl Iterator<Item = Face>, point: DVec3) -> bool {
    // The ray along z starts from the point moved by (ε, ε², 0), so it grazes no edge.
    let passes = |[a, b]: Segment| match turn([a, b, point], 2) {
        0 if a.y != b.y => i8::from(a.y > b.y) - i8::from(a.y < b.y),
        0 => i8::from(b.x > a.x) - i8::from(b.x < a.x),
        way => way,
    };
    let mut winding = 0;
    for face in faces {
        if edge_meets_face([point; 2], face) {
            return true;
        }
        let way = side(face, point);
        if edges(face).into_iter().all(|edge| passes(edge) == way) {
            winding += way;
        }
    }
    winding != 0
}

#[test]
fn rounding_never_makes_an_edge_that_grazes_a_face_pierce_it_plainly() {
    let point = |n: f64| DVec3::new(n.sin(), (1.7 * n).sin(), (2.3 * n).cos());
    let (mut plain, mut meeting) = (0, 0);
    for n in (0..2000).map(|n| 4.0 * f64::from(n)) {
        let ([a, b, c], way) = ([n, n + 1.0, n + 2.0].map(point), point(n + 3.0));
        let through = |middle: DVec3| [middle - way, middle + way];
        assert!(!plainly_pierces(through(a.lerp(b, 0.3)), [a, b, c]));
        meeting += u32::from(edge_meets_face(through(a.lerp(b, 0.3)), [a, b, c]));
        plain += u32::from(plainly_pierces(through((a + b + c) / 3.0), [a, b, c]));
        assert!(!plainly_pierces(through((a + b + c) / 3.0 + 2.0 * way), [a, b, c]));
    }
    assert!(plain > 1990 && (500..1500).contains(&meeting), "{plain}, {meeting}");
}
