// The tests between two faces, as bits of one word.
//
// In a corner matrix, bit 3 i + j speaks of corner i of the first face and corner j of the second.
// In a set of tests, bits 0 to 8 are edge i against edge j, bits 9, 12 and 15 feature i of the first
// face against the whole second, and bits 16 to 18 feature j of the second against the whole first.
// That feature is a vertex, or for crossings an edge.

#include narrow/spelling

// A pose has more tests: of neighbours that may be folded flat, and of a face that is listed twice.
// One more than that is for a face whose search was cut short.
const FOLD_TEST = 19u;
const REPEAT_TEST = 20u;

const FIRST_COLUMN = 0x49u;
const FIRST_ROW = 0x7u;
// Two matrices fit in a word, the second from bit 16.
const BOTH = 0x10001u;

fn and_next_row(m: u32) -> u32 {
    return m & (((m >> 3u) & (0x3fu * BOTH)) | ((m << 6u) & (0x1c0u * BOTH)));
}

fn and_next_column(m: u32) -> u32 {
    return m & (((m >> 1u) & (0xdbu * BOTH)) | ((m << 2u) & (0x124u * BOTH)));
}

fn either_half(m: u32) -> u32 {
    return (m | (m >> 16u)) & 0x1ffu;
}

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
    return edges
        | ((either_half(rows & (rows >> 1u) & (rows >> 2u)) & FIRST_COLUMN) << 9u)
        | ((either_half(columns & (columns >> 3u) & (columns >> 6u)) & FIRST_ROW) << 16u);
}

fn row_bits(flags: vec3<bool>) -> u32 {
    let bits = select(vec3(0u), vec3(1u, 2u, 4u), flags);
    return bits.x | bits.y | bits.z;
}

fn as_column(row: u32) -> u32 {
    return (row | (row << 2u) | (row << 4u)) & FIRST_COLUMN;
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

fn are_rods(a: Face, b: Face) -> bool {
    return (a.kind == SEGMENT) & (b.kind == SEGMENT) & (a.vertices.x != a.vertices.y) & (b.vertices.x != b.vertices.y);
}

// The tests that these two faces represent, less those whose features share a vertex.
fn tests_between(a: Face, b: Face) -> u32 {
    let edges = as_column((a.owns & OWNS_EDGES) >> 3u) * ((b.owns & OWNS_EDGES) >> 3u);
    let backward = select(against_whole(b, a), 0u, a.kind == POINT);
    let distinct = row_bits(a.vertices.xxx != b.vertices) | (row_bits(a.vertices.yyy != b.vertices) << 3u)
        | (row_bits(a.vertices.zzz != b.vertices) << 6u);
    var forward = against_whole(a, b);
#if CROSSINGS
    // Two rods have one test: the first edge of one against the whole other.
    forward |= u32(are_rods(a, b) & ((a.owns & b.owns & OWNS_FACE) != 0u));
#end
    return (edges | (as_column(forward) << 9u) | (backward << 16u)) & tests_within(distinct);
}

// Which corner or edge of the first face, and of the second, a test is about.
fn test_features(test: u32) -> vec2u {
    let cell = select(test, test - 9u, test >= 9u);
    let row = (cell * 11u) >> 5u;
    return vec2(row, select(cell - 3u * row, test - 16u, test >= 16u));
}

// Both ascend.
struct EdgeAndFace {
    edge: vec2u,
    face: vec3u,
}

fn ascending(v: vec2u) -> vec2u {
    return vec2(min(v.x, v.y), max(v.x, v.y));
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
