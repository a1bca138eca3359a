// Tests edges against faces in one pose: an edge is a vertex that moves from one end to the other.

#include shared/item_loop
#include shared/points
#include shared/cells
#include narrow/face_tests
#include narrow/elementary
#include narrow/spelling
#include query/crossing_hit
#include query/hit_queue
#if EXCLUSIONS
#include shared/exclusions
#end

#bind var<storage, read> input: array<vec4u>;

fn visit(index: u32) {
    let entry = input[index];
    let a = load_face(entry.x).vertices;
    let b = load_face(entry.y).vertices;
    let backward = entry.z >= 16u;
    let features = test_features(entry.z);
    let ends = select(edge_of(a, features.x), edge_of(b, features.y), backward);
    let edge = vec2(min(ends.x, ends.y), max(ends.x, ends.y));
    let face = sorted3(select(b, a, backward));

    var points = array(load_vertex(edge.x), load_vertex(face.x), load_vertex(face.y), load_vertex(face.z));
    let far = load_vertex(edge.y);
    points[0].end = far.start;
    points[0].rounded |= far.rounded;
    let motion = motion_of(points);
    let outcome = advance(make_polygon(motion, false), 1.0);
    var found = outcome.verdict != CLEAR;
#if EXCLUSIONS
    found = found && !excludes_any(edge.x, face) && !excludes_any(edge.y, face);
#end
    let unresolved = u32(outcome.verdict == UNRESOLVED);
    report(found, CrossingHit(edge, NONE, array(face.x, face.y, face.z), EDGE_FACE, outcome.time, unresolved, array<u32, 3>()));
}
