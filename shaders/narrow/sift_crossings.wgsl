// Drops the tests of a pose in which a vertex ignores one on the other side, or whose features are near at rest.

#include shared/item_loop
#include shared/cells
#include narrow/face_tests
#if EXCLUSIONS
#include shared/exclusions
#end
#if SKIPS_AT_REST
#include shared/points
#include narrow/rest

// Whether an end of the edge is near the face, or the edge near one of its sides.
fn has_pair_near_at_rest(test: EdgeAndFace) -> bool {
    var found = false;
    for (var k = 0u; k < 5u; k++) {
        let pair = select(vec4(select(test.edge.x, test.edge.y, k == 4u), test.face), vec4(test.edge, edge_of(test.face, k)), k < 3u);
        found |= is_near_at_rest(canonical(pair, select(VERTEX_FACE, EDGE_EDGE, k < 3u)), k < 3u);
    }
    return found;
}
#end

#bind var<storage, read> input: array<vec4u>;
// The last word gets a bit for each vertex of the face, in ascending order, that ignores one of that
// same face. No overlap at such a vertex counts.
#bind var<storage, read_write> output: array<vec4u>;

fn ignoring(vertices: vec3u, others: vec3u) -> u32 {
#if EXCLUSIONS
    return row_bits(vec3(excludes_any(vertices.x, others), excludes_any(vertices.y, others), excludes_any(vertices.z, others)));
#else
    return 0u;
#end
}

fn visit(index: u32) {
    let entry = input[index];
    let a = load_face(entry.x).vertices;
    let b = load_face(entry.y).vertices;
    let test = edge_and_face(a, b, entry.z);
    let is_whole = entry.z >= FOLD_TEST;
    var keep = ignoring(select(test.edge.xyy, a, is_whole), select(test.face, b, is_whole)) == 0u;
#if SKIPS_AT_REST
    keep &= is_whole || !has_pair_near_at_rest(test);
#end
    let barred = ignoring(test.face, test.face);
    let slot = reserve(params.output, u32(keep));
    if keep && slot < arrayLength(&output) {
        output[slot] = vec4(entry.xyz, barred);
    }
}
