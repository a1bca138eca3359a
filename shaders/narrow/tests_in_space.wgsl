// Which tests two faces have in three dimensions.
//
// In a set of tests, bits 0 to 8 are edge i against edge j, bits 9, 12 and 15 feature i of the first
// face against the whole second, and bits 16 to 18 feature j of the second against the whole first.
// That feature is a vertex, or for crossings an edge.

// The tests all of whose corner pairs are set in one of the two matrices.
fn tests_within(matrices: u32) -> u32 {
    let edge_rows = and_next_row(matrices);
#if CROSSINGS
    let rows = edge_rows;
    let columns = and_next_column(matrices);
    let edges = 0u;
#else
    let rows = matrices;
    let columns = matrices;
    let edges = either_half(and_next_column(edge_rows));
#end
    return edges | against_wholes(rows, columns);
}

// The ends of the segment `a` that no larger pair covers against the segment `b`. Both the other
// end and the vertex that they fold through must be in `b`.
fn folding_ends(a: Face, b: Face) -> u32 {
    let wanted = vec3(a.vertices.yx, a.folding.y);
    let held = row_bits((wanted == b.vertices.xxx) | (wanted == b.vertices.yyy));
    // For a loop of three, the host has looked for a covering face.
    let covered = (b.folding.x & SIDE_OF_FACE) != 0u && any(a.vertices.xy == a.folding.yy);
    return select(0u, (a.folding.x / FIRST_END_FOLDS) & held & 3u, held >= 4u && b.kind == SEGMENT && !covered);
}

// The features of `a` that are tested against the whole of `b`.
fn against_whole(a: Face, b: Face) -> u32 {
#if CROSSINGS
    let features = select(0u, (a.owns & OWNS_EDGES) >> 3u, b.kind >= TRIANGLE);
#else
    // Only a particle or a folding end is tested against a segment or a particle.
    let loose = select(0u, u32(a.kind == POINT) | (u32(RODS) * folding_ends(a, b)), (a.owns & OWNS_FACE) != 0u);
    let features = select(loose, a.owns & OWNS_VERTICES, b.kind >= TRIANGLE);
#end
    return select(0u, features, (b.owns & OWNS_FACE) != 0u);
}

// The tests that these two faces represent, less those whose features share a vertex.
fn tests_between(a: Face, b: Face) -> u32 {
    let edges = as_column((a.owns & OWNS_EDGES) >> 3u) * ((b.owns & OWNS_EDGES) >> 3u);
    let backward = select(against_whole(b, a), 0u, a.kind == POINT);
    var forward = against_whole(a, b);
#if CROSSINGS
    // Two rods have one test: the first edge of one against the whole other.
    forward |= u32(are_rods(a, b) & ((a.owns & b.owns & OWNS_FACE) != 0u));
#end
    return (edges | (as_column(forward) << 9u) | (backward << 16u)) & tests_within(distinct_corners(a.vertices, b.vertices));
}

// What a test for a crossing is about.
fn edge_and_face(a: vec3u, b: vec3u, test: u32) -> EdgeAndFace {
    let backward = test >= 16u;
    let features = test_features(test);
    return EdgeAndFace(ascending(select(edge_of(a, features.x), edge_of(b, features.y), backward)), sorted3(select(b, a, backward)));
}

// The four vertices of a test, with its kind above the first.
fn feature_pair(a: Face, b: Face, test: u32) -> vec4u {
    let features = test_features(test);
    let first = edge_of(a.vertices, features.x);
    let second = edge_of(b.vertices, features.y);
    let backward = test >= 16u;
    let whole = select(b.kind, a.kind, backward);
    let kind = select(select(VERTEX_FACE, VERTEX_EDGE, whole == SEGMENT), VERTEX_VERTEX, whole == POINT);
    let vertex = select(first.x, second.x, backward) | (kind << KIND_SHIFT);
    let vertex_test = vec4(vertex, select(b.vertices, a.vertices, backward));
    return select(vertex_test, vec4(first.x | (EDGE_EDGE << KIND_SHIFT), first.y, second), test < 9u);
}
