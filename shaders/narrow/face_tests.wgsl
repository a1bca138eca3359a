// The tests between two faces, as bits of one word.
//
// In a corner matrix, bit 3 i + j speaks of corner i of the first face and corner j of the second.

#include narrow/spelling
#if FLAT
#include narrow/tests_in_plane
#else
#include narrow/tests_in_space
#end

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

fn row_bits(flags: vec3<bool>) -> u32 {
    let bits = select(vec3(0u), vec3(1u, 2u, 4u), flags);
    return bits.x | bits.y | bits.z;
}

fn as_column(row: u32) -> u32 {
    return (row | (row << 2u) | (row << 4u)) & FIRST_COLUMN;
}

// The corner matrix of the vertices that differ.
fn distinct_corners(a: vec3u, b: vec3u) -> u32 {
    return row_bits(a.xxx != b) | (row_bits(a.yyy != b) << 3u) | (row_bits(a.zzz != b) << 6u);
}

// Bits 9, 12 and 15 for the full rows of a matrix in `rows`, and 16 to 18 for the full columns of one in `columns`.
fn against_wholes(rows: u32, columns: u32) -> u32 {
    return ((either_half(rows & (rows >> 1u) & (rows >> 2u)) & FIRST_COLUMN) << 9u)
        | ((either_half(columns & (columns >> 3u) & (columns >> 6u)) & FIRST_ROW) << 16u);
}

fn are_rods(a: Face, b: Face) -> bool {
    return (a.kind == SEGMENT) & (b.kind == SEGMENT) & (a.vertices.x != a.vertices.y) & (b.vertices.x != b.vertices.y);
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
