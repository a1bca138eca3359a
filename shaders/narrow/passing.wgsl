// Edges that pass beside a face. A line through a face has all three of its sides turning the same way about it.

#include narrow/face_tests

// The lines of a triangle's sides, a column for each coordinate.
struct Lines {
    ways: mat3x3f,
    moments: mat3x3f,
    // No less than the length of each way.
    lengths: vec3f,
}

fn lines_of(corners: mat3x3f, scale: f32) -> Lines {
    let p = mat3x3(opaque3(corners[0] * scale), opaque3(corners[1] * scale), opaque3(corners[2] * scale));
    let w = mat3x3(opaque3(p[0].yzx - p[0]), opaque3(p[1].yzx - p[1]), opaque3(p[2].yzx - p[2]));
    let moments = mat3x3(opaque3(p[1] * w[2] - p[2] * w[1]), opaque3(p[2] * w[0] - p[0] * w[2]), opaque3(p[0] * w[1] - p[1] * w[0]));
    return Lines(w, moments, opaque3(abs(w[0]) + abs(w[1]) + abs(w[2])));
}

// The tests of an edge of one triangle against the other that the edge's line clears by more than the gap.
// Column c of each has coordinate c of its corners, and none is larger than `size`.
fn edges_passing_by(first: mat3x3f, second: mat3x3f, size: f32, gap: f32) -> u32 {
    let scale = opaque(unit_scale(larger(size, gap)));
    let a = lines_of(first, scale);
    let b = lines_of(second, scale);
    let reach = opaque(gap * scale);
    // The corner matrices of the sides that surely turn left about each other, and right.
    var turns = 0u;
#unroll i 3
    let turn = opaque3(b.moments * transpose(a.ways)[i] + b.ways * transpose(a.moments)[i]);
    let doubt = opaque3(reach * a.lengths[i] * b.lengths + 0x1p-100);
    turns |= (row_bits(turn > doubt) | (row_bits(turn < -doubt) << 16u)) << (3u * i);
#end
    let rows = turns | (turns >> 1u) | (turns >> 2u);
    let columns = turns | (turns >> 3u) | (turns >> 6u);
    return ((rows & (rows >> 16u) & FIRST_COLUMN) << 9u) | ((columns & (columns >> 16u) & FIRST_ROW) << 16u);
}
