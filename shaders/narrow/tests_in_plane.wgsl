// Which tests two faces have in two dimensions.
//
// In a set of tests, bits 0 to 8 are vertex i against edge j, bits 9 to 17 edge i against vertex j, and
// bit 18 two particles. For crossings, bits 0 to 8 are edge i against edge j, bits 9, 12 and 15 vertex i
// inside the second face, and bits 16 to 18 vertex j inside the first.

const PARTICLE_TEST = 18u;

// The tests all of whose corner pairs are set in one of the two matrices.
fn tests_within(matrices: u32) -> u32 {
#if CROSSINGS
    return either_half(and_next_column(and_next_row(matrices))) | against_wholes(matrices, matrices);
#else
    return either_half(and_next_column(matrices)) | (either_half(and_next_row(matrices)) << 9u)
        | ((either_half(matrices) & 1u) << PARTICLE_TEST);
#end
}

// The tests that these two faces represent, less those whose features share a vertex.
fn tests_between(a: Face, b: Face) -> u32 {
    let owns = vec2(a.owns, b.owns);
    let vertices = owns & vec2(OWNS_VERTICES);
    let edges = (owns & vec2(OWNS_EDGES)) >> vec2(3u);
    let is_whole = (owns & vec2(OWNS_FACE)) != vec2(0u);
#if CROSSINGS
    let guests = select(vec2(0u), vertices, is_whole.yx & (vec2(b.kind, a.kind) == vec2(TRIANGLE)));
    let tests = (as_column(edges.x) * edges.y) | (as_column(guests.x) << 9u) | (guests.y << 16u);
#else
    // A triangle against itself would have each test both ways.
    let backward = select(as_column(edges.x) * vertices.y, 0u, all(a.vertices == b.vertices) && a.owns == b.owns);
    let are_particles = a.kind == POINT && b.kind == POINT && all(is_whole);
    let tests = (as_column(vertices.x) * edges.y) | (backward << 9u) | (u32(are_particles) << PARTICLE_TEST);
#end
    return tests & tests_within(distinct_corners(a.vertices, b.vertices));
}

// What a test for a crossing is about. A vertex is an edge of no length, and an edge a face of no area.
fn edge_and_face(a: vec3u, b: vec3u, test: u32) -> EdgeAndFace {
    let backward = test >= 16u;
    let features = test_features(test);
    let vertex = select(pick(a, features.x), pick(b, features.y), backward);
    return EdgeAndFace(
        select(vec2(vertex), ascending(edge_of(a, features.x)), test < 9u),
        select(sorted3(select(b, a, backward)), ascending(edge_of(b, features.y)).xyy, test < 9u),
    );
}

// The four vertices of a test, with its kind above the first.
fn feature_pair(a: Face, b: Face, test: u32) -> vec4u {
    let features = test_features(test % 9u);
    let first = edge_of(a.vertices, features.x);
    let second = edge_of(b.vertices, features.y);
    let pair = select(vec4(first.x, second.xyy), vec4(second.x, first.xyy), test >= 9u);
    return pair | vec4(select(VERTEX_EDGE, VERTEX_VERTEX, test == PARTICLE_TEST) << KIND_SHIFT, 0u, 0u, 0u);
}
