// One feature less the other is a moving triangle or parallelogram. The pair is in contact when the
// origin is within its separation. Its sides join corners 0-1, 0-2, 1-3 and 2-3; a triangle repeats
// corner 2 as corner 3.

#include shared/slack

// The rounding of a corner's height, relative to the sum of its terms' magnitudes.
const HEIGHT_ERROR: f32 = 7.25 * U;
// A slack counts as terms whose rounding would be as large.
const TERMS_PER_SLACK: f32 = 1.0 / (7.25 * U);

// Column c holds coordinate c of the four corners.
alias Corners = mat3x4f;

struct Polygon {
    start: Corners,
    end: Corners,
    // The magnitudes that the rounding of each corner scales with, its slack included.
    start_terms: Corners,
    end_terms: Corners,
    is_parallelogram: bool,
    // These are scaled like the corners. The separation is rounded up.
    separation: f32,
    size: f32,
    // How far the slack can reach.
    blur: f32,
    scale: f32,
}

fn heights(corners: Corners, axis: vec3f) -> vec4f {
    return corners[0] * axis.x + corners[1] * axis.y + corners[2] * axis.z;
}

fn dots(a: Corners, b: Corners) -> vec4f {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

fn times(a: Corners, factors: vec4f) -> Corners {
    return Corners(a[0] * factors, a[1] * factors, a[2] * factors);
}

fn magnitudes(a: Corners) -> Corners {
    return Corners(abs(a[0]), abs(a[1]), abs(a[2]));
}

fn opaque_corners(a: Corners) -> Corners {
    return Corners(opaque4(a[0]), opaque4(a[1]), opaque4(a[2]));
}

fn largest(a: Corners) -> f32 {
    return larger(larger(largest3(corner(a, 0u)), largest3(corner(a, 1u))), larger(largest3(corner(a, 2u)), largest3(corner(a, 3u))));
}

fn corner(a: Corners, k: u32) -> vec3f {
    return vec3(a[0][k], a[1][k], a[2][k]);
}

// The vertex that each corner takes from the first feature, and from the second.
fn of_first(v: vec4f, is_parallelogram: bool) -> vec4f {
    return select(v.xxxx, v.xyxy, is_parallelogram);
}

fn of_second(v: vec4f, is_parallelogram: bool) -> vec4f {
    return select(v.yzww, v.zzww, is_parallelogram);
}

fn differences(positions: Corners, is_parallelogram: bool) -> Corners {
    var result: Corners;
#unroll c 3
    result[c] = opaque4(of_first(positions[c], is_parallelogram) - of_second(positions[c], is_parallelogram));
#end
    return result;
}

fn sums(values: Corners, is_parallelogram: bool) -> Corners {
    var result: Corners;
#unroll c 3
    result[c] = of_first(values[c], is_parallelogram) + of_second(values[c], is_parallelogram);
#end
    return result;
}

// Something of each of a pair's four vertices at each end of the step, laid out like corners.
struct Ends {
    start: Corners,
    end: Corners,
}

fn ends_of(each: array<mat2x3f, 4>) -> Ends {
    return Ends(
        transpose(mat4x3(each[0][0], each[1][0], each[2][0], each[3][0])),
        transpose(mat4x3(each[0][1], each[1][1], each[2][1], each[3][1])),
    );
}

struct PairMotion {
    positions: Ends,
    slack: Ends,
    cushions: Ends,
    // Of both sides together.
    thickness: f32,
}

fn motion_of(vertices: array<Vertex, 4>) -> PairMotion {
    var positions: array<mat2x3f, 4>;
    var slack: array<mat2x3f, 4>;
    var cushions: array<mat2x3f, 4>;
#unroll i 4
    positions[i] = mat2x3(vertices[i].start, vertices[i].end);
#if SLACK
    slack[i] = slack_of(vertices[i].start, vertices[i].end, vertices[i].rounded);
    cushions[i] = cushion_of(vertices[i].start, vertices[i].end);
#end
#end
#if SLACK
    let thickness = thickness_of(vertices[0].body) + thickness_of(vertices[3].body);
#else
    let thickness = vertices[0].radius + vertices[3].radius;
#end
    return PairMotion(ends_of(positions), ends_of(slack), ends_of(cushions), thickness);
}

fn load_motion(vertices: vec4u) -> PairMotion {
    return motion_of(array(load_vertex(vertices.x), load_vertex(vertices.y), load_vertex(vertices.z), load_vertex(vertices.w)));
}

// The polygon with this much more slack at its corners, already scaled.
fn loosened(polygon: Polygon, start: Corners, end: Corners) -> Polygon {
    var looser = polygon;
    looser.start_terms += start * TERMS_PER_SLACK;
    looser.end_terms += end * TERMS_PER_SLACK;
    looser.blur += SLACK_REACH * max(largest(start), largest(end));
    return looser;
}

fn make_polygon(motion: PairMotion, is_parallelogram: bool) -> Polygon {
    var start = differences(motion.positions.start, is_parallelogram);
    var end = differences(motion.positions.end, is_parallelogram);
    let separation = opaque(opaque(params.separation + motion.thickness + FLUSHED) * (1.0 + 5.0 * U));
    let size = max(largest(start), largest(end));
#if SLACK
    let slack = Ends(sums(motion.slack.start, is_parallelogram), sums(motion.slack.end, is_parallelogram));
    let scale = unit_scale(max(max(size, separation), max(largest(slack.start), largest(slack.end))));
#else
    let scale = unit_scale(max(size, separation));
#end
    start = opaque_corners(start * scale);
    end = opaque_corners(end * scale);
    let polygon = Polygon(
        start, end, magnitudes(start), magnitudes(end), is_parallelogram,
        opaque(separation * scale), opaque(size * scale), 0.0, scale,
    );
#if SLACK
    return loosened(polygon, opaque_corners(slack.start * scale), opaque_corners(slack.end * scale));
#else
    return polygon;
#end
}

struct FeaturePair {
    kind: u32,
    vertices: vec4u,
    motion: PairMotion,
    polygon: Polygon,
}

fn make_pair(kind: u32, vertices: vec4u) -> FeaturePair {
    let motion = load_motion(vertices);
    return FeaturePair(kind, vertices, motion, make_polygon(motion, kind == EDGE_EDGE));
}

fn blend(start: Corners, end: Corners, time: f32) -> Corners {
    return opaque_corners(start * opaque(1.0 - time) + end * time);
}

// For culling, which goes by the vertices' radii.
fn rough_polygon(vertices: vec4u, is_parallelogram: bool) -> Polygon {
    let radii = vec4(
        load_vertex(vertices.x).radius, load_vertex(vertices.y).radius, load_vertex(vertices.z).radius, load_vertex(vertices.w).radius,
    );
    let thickness = max4(of_first(radii, is_parallelogram) + of_second(radii, is_parallelogram));
    return make_polygon(PairMotion(load_motion(vertices).positions, Ends(), Ends(), thickness), is_parallelogram);
}

// Whether the axis keeps the pair out of the running for the whole step.
fn separates(polygon: Polygon, axis: vec3f) -> bool {
    let n = direction(axis);
    let start = heights(polygon.start, n);
    let end = heights(polygon.end, n);
    let gap = opaque(polygon.separation + CULL_MARGIN * (polygon.separation + polygon.size) + 0x1p-100);
    return all((start > vec4(gap)) & (end > vec4(gap))) | all((start < vec4(-gap)) & (end < vec4(-gap)));
}

// The polygon's normal halfway through the step.
fn middle_normal(polygon: Polygon) -> vec3f {
    let middle = polygon.start + polygon.end;
    return direction(cross(corner(middle, 1u) - corner(middle, 0u), corner(middle, 2u) - corner(middle, 0u)));
}
