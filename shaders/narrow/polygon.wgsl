// One feature less the other is a moving triangle or parallelogram. The pair is in contact when the
// origin is within its separation. Its sides join corners 0-1, 0-2, 1-3 and 2-3; a triangle repeats
// corner 2 as corner 3.

// Column c holds coordinate c of the four corners.
alias Corners = mat3x4f;

struct Polygon {
    start: Corners,
    end: Corners,
    is_parallelogram: bool,
    // These three are scaled like the corners. The separation is rounded up.
    separation: f32,
    size: f32,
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
    return max4(max(max(abs(a[0]), abs(a[1])), abs(a[2])));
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

// The four vertices of a pair, laid out like corners.
struct PairMotion {
    start: Corners,
    end: Corners,
    radii: vec4f,
    bodies: vec2u,
}

fn load_motion(vertices: vec4u) -> PairMotion {
    let a = load_vertex(vertices.x);
    let b = load_vertex(vertices.y);
    let c = load_vertex(vertices.z);
    let d = load_vertex(vertices.w);
    return PairMotion(
        transpose(mat4x3(a.start, b.start, c.start, d.start)),
        transpose(mat4x3(a.end, b.end, c.end, d.end)),
        vec4(a.radius, b.radius, c.radius, d.radius),
        vec2(a.body, d.body),
    );
}

fn make_polygon(motion: PairMotion, is_parallelogram: bool) -> Polygon {
    let start = differences(motion.start, is_parallelogram);
    let end = differences(motion.end, is_parallelogram);
    let radii = max4(of_first(motion.radii, is_parallelogram) + of_second(motion.radii, is_parallelogram));
    let separation = opaque(opaque(params.separation + radii + FLUSHED) * (1.0 + 5.0 * U));
    let size = max(largest(start), largest(end));
    let scale = unit_scale(max(size, separation));
    return Polygon(
        opaque_corners(start * scale), opaque_corners(end * scale), is_parallelogram,
        opaque(separation * scale), opaque(size * scale), scale,
    );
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
