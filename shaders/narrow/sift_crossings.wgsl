// Drops the tests of a pose in which a vertex ignores one on the other side.

#include shared/item_loop
#include shared/cells
#include shared/exclusions
#include narrow/face_tests

#bind var<storage, read> input: array<vec4u>;
// The last word gets a bit for each vertex of the face, in ascending order, that ignores one of that
// same face. No overlap at such a vertex counts.
#bind var<storage, read_write> output: array<vec4u>;

fn ignoring(vertices: vec3u, others: vec3u) -> u32 {
    return row_bits(vec3(excludes_any(vertices.x, others), excludes_any(vertices.y, others), excludes_any(vertices.z, others)));
}

fn visit(index: u32) {
    let entry = input[index];
    let a = load_face(entry.x).vertices;
    let b = load_face(entry.y).vertices;
    let test = edge_and_face(a, b, entry.z);
    let is_whole = entry.z >= FOLD_TEST;
    let keep = ignoring(select(test.edge.xyy, a, is_whole), select(test.face, b, is_whole)) == 0u;
    let barred = ignoring(test.face, test.face);
    let slot = reserve(params.output, u32(keep));
    if keep && slot < arrayLength(&output) {
        output[slot] = vec4(entry.xyz, barred);
    }
}
