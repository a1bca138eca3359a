// Runs the tests of one pose. An edge against a face or a rod is a vertex that moves from one end to the other.

#include shared/item_loop
#include shared/points
#include shared/stars
#include narrow/face_tests
#include narrow/folds
#include narrow/elementary
#include query/crossing_hit
#include query/hit_queue

#bind var<storage, read> input: array<vec4u>;

fn follow(test: EdgeAndFace) -> Outcome {
    var points = array(load_vertex(test.edge.x), load_vertex(test.face.x), load_vertex(test.face.y), load_vertex(test.face.z));
    let far = load_vertex(test.edge.y);
    points[0].end = far.start;
    points[0].rounded |= far.rounded;
    return advance(make_polygon(motion_of(points), false), 1.0);
}

// No two faces overlap around such a vertex.
fn has_clear_rings(face: vec3u) -> bool {
    return load_vertex(face.x).has_clear_ring & load_vertex(face.y).has_clear_ring & load_vertex(face.z).has_clear_ring;
}

// The corners of the face that make another face with the edge, as bits. `star` is that of one of its ends.
fn apexes(test: EdgeAndFace, star: vec2u) -> u32 {
    var corners = select(0u, 7u, star.y > LONGEST_STAR);
    var place = 0u;
    // The branch protects the lanes that have left the loop, as in `elementary.wgsl`.
    var finished = star.y == 0u || star.y > LONGEST_STAR || has_clear_rings(test.face);
    loop {
        if !finished {
            let cell = load_cell(stars[star.x + place]);
#unroll k 3
            corners |= u32(has_face(cell, vec3(test.edge, test.face[k]))) << k;
#end
            place += 1u;
            finished = place >= star.y;
        }
        if finished {
            break;
        }
    }
    return corners;
}

// Two faces with one vertex in common overlap only if the far edge of one crosses the other. Where both
// edges do, the lower edge reports it. One loop follows both, so that they cannot disagree about that.
fn report_crossing(test: EdgeAndFace, is_rod: bool, barred: u32) {
    var current = test;
    var apex = NONE;
    var left = 0u;
    var unresolved = false;
    loop {
        let outcome = follow(current);
        let is_first = apex == NONE;
        let crosses = is_first & (outcome.verdict != CLEAR);
        unresolved |= is_first & (outcome.verdict == UNRESOLVED);
        let overlaps = !is_first & ((test.edge.x < current.edge.x) | (outcome.verdict != CONTACT));
        let kind = select(FACE_OVERLAP, select(EDGE_FACE, ROD_ROD, is_rod), is_first);
        report(crosses | overlaps, pose_hit(kind, test.edge, apex, test.face, select(0.0, outcome.time, is_first), unresolved));

        let may_pierce = crosses & has_three_vertices(test.face);
        let star = select(vec2(0u), shorter_star(star_spans[test.edge.x], star_spans[test.edge.y]), may_pierce);
        unresolved |= star.y > LONGEST_STAR;
        left |= apexes(test, star) & ~barred;
        if left == 0u {
            break;
        }
        let k = firstTrailingBit(left);
        left &= left - 1u;
        apex = pick(test.face, k);
        let far_edge = vec2(select(test.face.x, test.face.y, k == 0u), select(test.face.z, test.face.y, k == 2u));
        current = EdgeAndFace(far_edge, sorted3(vec3(test.edge, apex)));
    }
}

fn report_neighbours(a: vec3u, b: vec3u, is_rod: bool, test: u32) {
    let at = hinge_corners(a, b);
    let hinge = ascending(vec2(pick(a, at.x), pick(a, at.y)));
    let tips = ascending(vec2(pick(a, at.z), pick(b, at.w)));
    let v = array(load_vertex(hinge.x), load_vertex(hinge.y), load_vertex(tips.x), load_vertex(tips.y));
    let on_hinge = max(v[0].radius, v[1].radius);
    let reach = max(on_hinge, v[2].radius) + max(on_hinge, v[3].radius);
    let is_folded = may_be_folded(mat4x3(v[0].start, v[1].start, v[2].start, v[3].start), reach, is_rod);

    var hit = pose_hit(FACE_OVERLAP, hinge, tips.y, sorted3(vec3(hinge, tips.x)), 0.0, false);
    if is_rod {
        hit = pose_hit(ROD_OVERLAP, ascending(vec2(hinge.x, tips.y)), NONE, ascending(vec2(hinge.x, tips.x)).xyy, 0.0, false);
    }
    if test >= REPEAT_TEST {
        hit = pose_hit(FACE_OVERLAP, sorted3(a).xy, sorted3(a).z, sorted3(a), 0.0, test > REPEAT_TEST);
    }
    report(is_folded | (test >= REPEAT_TEST), hit);
}

#if FLAT
// The element that a face is, or half of which it stands in for.
fn element_of(name: u32, face: vec3u) -> u32 {
    var element = name & INDEX_MASK;
#if WIDE_CELLS
    let stands_in = (load_cell(element).folding.x & STANDS_IN) != 0u;
    let star = shorter_star(shorter_star(star_spans[face.x], star_spans[face.y]), star_spans[face.z]);
    // The branch protects the lanes that have left the loop, as in `elementary.wgsl`.
    var place = 0u;
    var finished = !stands_in;
    loop {
        if !finished {
            let other = stars[star.x + place];
            let cell = load_cell(other);
            let is_quad = cell.face_count == 0u && has_corners(cell, face);
            element = select(element, other, is_quad);
            place += 1u;
            finished = is_quad || place >= min(star.y, LONGEST_STAR);
        }
        if finished {
            break;
        }
    }
#end
    return element;
}

fn report_enclosed(test: EdgeAndFace, name: u32) {
    let is_inside = follow(test).verdict != CLEAR && load_vertex(test.edge.x).body != load_vertex(test.face.x).body;
    report(is_inside, pose_hit(VERTEX_SOLID, test.edge, element_of(name, test.face), test.face, 0.0, false));
}
#end

fn visit(index: u32) {
    let entry = input[index];
    let a = load_face(entry.x);
    let b = load_face(entry.y);
    let is_rod = are_rods(a, b);
    if entry.z >= FOLD_TEST {
        report_neighbours(a.vertices, b.vertices, is_rod, entry.z);
#if FLAT
    } else if entry.z >= 9u {
        report_enclosed(edge_and_face(a.vertices, b.vertices, entry.z), select(entry.y, entry.x, entry.z >= 16u));
#end
    } else {
        var test = edge_and_face(a.vertices, b.vertices, entry.z);
        if is_rod || FLAT {
            let other = test.face.xz;
            let swaps = other.x < test.edge.x;
            test = EdgeAndFace(select(test.edge, other, swaps), select(other, test.edge, swaps).xyy);
        }
        report_crossing(test, is_rod || FLAT, entry.w);
    }
}
