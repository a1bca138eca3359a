// Turns pairs of faces into pairs of features, dropping those that some axis keeps apart.
// An axis that separates two features at both ends of the step separates them throughout.

#include shared/pair_loop
#include shared/points
#include shared/cells
#include narrow/face_tests
#include narrow/frame
#if CROSSINGS
#include narrow/folds
#include narrow/passing
#end

#if EXCLUSIONS
// The first EXCLUSION_HEAD of the vertices that each one ignores. `sift_features` looks for any others.
#table exclusion_heads

// The corner matrix of the vertices that those allow to meet.
fn not_excluded(a: vec3u, b: vec3u) -> u32 {
    var matrix = 0u;
#unroll i 3
    let ignored = exclusion_heads(a[i]);
    var differences = vec3(NONE);
#unroll k EXCLUSION_HEAD
    differences = min(differences, b ^ vec3(ignored[k]));
#end
    matrix |= row_bits(differences != vec3(0u)) << (3u * i);
#end
    return matrix;
}
#end

#bind var<storage, read> input: array<vec2u>;
#bind var<storage, read_write> output: array<vec4u>;

// Column c holds coordinate c of the three corners.
struct Triangle {
    start: mat3x3f,
    end: mat3x3f,
}

struct Faces {
    a: Triangle,
    b: Triangle,
    // The largest of those coordinates.
    size: f32,
    gap: f32,
    // A bit for each corner of each face that is not fresh.
    settled: vec2u,
}

fn load_faces(a: vec3u, b: vec3u) -> Faces {
    var vertices: array<Vertex, 6>;
    var frame: Frame;
#unroll i 6
    vertices[i] = relative(load_vertex(select(a, b, i >= 3u)[i % 3u]), &frame, i == 0u, i >= 3u);
#end
    return Faces(
        Triangle(
            transpose(mat3x3(vertices[0].start, vertices[1].start, vertices[2].start)),
            transpose(mat3x3(vertices[0].end, vertices[1].end, vertices[2].end)),
        ),
        Triangle(
            transpose(mat3x3(vertices[3].start, vertices[4].start, vertices[5].start)),
            transpose(mat3x3(vertices[3].end, vertices[4].end, vertices[5].end)),
        ),
        frame.size,
        culling_gap(frame),
        vec2(
            row_bits(!vec3(vertices[0].is_fresh, vertices[1].is_fresh, vertices[2].is_fresh)),
            row_bits(!vec3(vertices[3].is_fresh, vertices[4].is_fresh, vertices[5].is_fresh)),
        ),
    );
}

// A corner matrix. On software adapters two signs cost less to join than two comparisons.
fn above_at_both_ends(a: mat2x3f, b: mat2x3f) -> u32 {
    var matrix = 0u;
#unroll bit 9
    const i = 2u - bit / 3u;
    const j = 2u - bit % 3u;
    matrix = (matrix << 1u) | ((bitcast<u32>(b[0][j] - a[0][i]) & bitcast<u32>(b[1][j] - a[1][i])) >> 31u);
#end
    return matrix;
}

// The tests cleared by an axis, given the corners' heights along it.
fn cleared_by_heights(a_start: vec3f, a_end: vec3f, b_start: vec3f, b_end: vec3f, gap: f32) -> u32 {
    var matrices = 0u;
    if SWEPT || STILL {
#unroll i 3
        let above = vec3(min(a_start[i], a_end[i]) - gap) > max(b_start, b_end);
        let below = vec3(max(a_start[i], a_end[i]) + gap) < min(b_start, b_end);
        matrices |= (row_bits(above) | (row_bits(below) << 16u)) << (3u * i);
#end
    } else {
        let b = mat2x3(b_start, b_end);
        matrices = above_at_both_ends(mat2x3(a_start - gap, a_end - gap), b)
            | (above_at_both_ends(-1.0 * mat2x3(a_start + gap, a_end + gap), -1.0 * b) << 16u);
    }
    return tests_within(matrices);
}

fn cleared_by(faces: Faces, axis: vec3f) -> u32 {
    let n = direction(axis);
    return cleared_by_heights(faces.a.start * n, faces.a.end * n, faces.b.start * n, faces.b.end * n, faces.gap);
}

fn side(corners: mat3x3f, i: u32) -> vec3f {
    let by_corner = transpose(corners);
    return by_corner[(i + 1u) % 3u] - by_corner[i];
}

fn cleared(faces: Faces) -> u32 {
    var tests = 0u;
#unroll c 3
    tests |= cleared_by_heights(faces.a.start[c], faces.a.end[c], faces.b.start[c], faces.b.end[c], faces.gap);
#end
    let a = faces.a.start + faces.a.end;
    let b = faces.b.start + faces.b.end;
#if FLAT
#unroll i 3
    tests |= cleared_by(faces, cross(side(a, i), vec3(0.0, 0.0, 1.0))) | cleared_by(faces, cross(side(b, i), vec3(0.0, 0.0, 1.0)));
#end
#else
    tests |= cleared_by(faces, cross(side(a, 0u), side(a, 1u)));
    tests |= cleared_by(faces, cross(side(b, 0u), side(b, 1u)));
#end
    tests |= cleared_by(faces, vec3(1.0) * (a - b));
#if EDGE_AXES
#unroll i 9
    tests |= cleared_by(faces, cross(side(a, i / 3u), side(b, i % 3u)));
#end
#end
    return tests;
}

#if CROSSINGS
fn corner_at(corners: mat3x3f, i: u32) -> vec3f {
    let by_corner = transpose(corners);
    return select(select(by_corner[0], by_corner[1], i == 1u), by_corner[2], i == 2u);
}

// The gap covers the rounding of the frame, and all that `find_crossings` allows for.
fn is_unfolded(faces: Faces, a: Face, b: Face) -> bool {
    let at = hinge_corners(a.vertices, b.vertices);
    let points = mat4x3(
        corner_at(faces.a.start, at.x), corner_at(faces.a.start, at.y), corner_at(faces.a.start, at.z), corner_at(faces.b.start, at.w),
    );
    return !may_be_folded(points, faces.gap, a.kind == SEGMENT);
}
#end

fn expand(index: u32) -> Expansion {
    let pair = input[index];
    let a = load_face(pair.x);
    let b = load_face(pair.y);
    var tests = tests_between(a, b);
#if EXCLUSIONS
    tests &= tests_within(not_excluded(a.vertices, b.vertices));
#end
#if CROSSINGS
    tests |= u32(are_hinged(a, b)) << FOLD_TEST;
#end
    let faces = load_faces(a.vertices, b.vertices);
#if FRONT
    tests &= ~tests_within(as_column(faces.settled.x) * faces.settled.y);
#end
#if SEPARATING_AXES
    tests &= ~cleared(faces);
#if CROSSINGS
#if !FLAT
    tests &= ~edges_passing_by(faces.a.start, faces.b.start, faces.size, faces.gap);
#end
#if !RINGS
    tests &= ~(u32(is_unfolded(faces, a, b)) << FOLD_TEST);
#end
#end
#end
    return Expansion(pair.xyxy, tests);
}

fn put(slot: u32, pair: vec4u, test: u32) {
    if slot < arrayLength(&output) {
#if NAME_TESTS
        output[slot] = vec4(pair.xy, test, 0u);
#else
        output[slot] = feature_pair(load_face(pair.x), load_face(pair.y), test);
#end
    }
}
