// Neighbours that may be folded flat: two faces on one edge, or two segments at one vertex.

// The corners of `a` that `b` has too, as bits.
fn shared_corners(a: vec3u, b: vec3u) -> u32 {
    return row_bits((a == b.xxx) | (a == b.yyy) | (a == b.zzz));
}

fn has_three_vertices(face: vec3u) -> bool {
    return all(face != face.yzx);
}

// Whether they represent two faces with one edge in common, or two segments with one vertex.
fn are_hinged(a: Face, b: Face) -> bool {
    let corners = shared_corners(a.vertices, b.vertices);
    let faces = has_three_vertices(a.vertices) & has_three_vertices(b.vertices) & (countOneBits(corners) == 2u);
    return (faces | (are_rods(a, b) & (corners != 0u) & (corners != 7u))) & ((a.owns & b.owns & OWNS_FACE) != 0u);
}

// The corners of `a` at the two ends of the hinge, then the corner of `a` and of `b` that is off it.
fn hinge_corners(a: vec3u, b: vec3u) -> vec4u {
    let corners = shared_corners(a, b);
    return vec4(firstTrailingBit(corners), firstLeadingBit(corners), firstTrailingBit(~vec2(corners, shared_corners(b, a))));
}

// A vector that the true one is within `error` of, apart from one rounding of each coordinate.
struct Blurred {
    value: vec3f,
    error: f32,
}

// The rounding of a dot or cross product and of its factors, relative to the product of their 1-norms.
const PRODUCT_ERROR: f32 = 8.0 * U;

// The most that the dot product, or the cross product, is from that of the true vectors.
fn product_error(a: Blurred, b: Blurred) -> f32 {
    let norms = vec2(dot(abs(a.value), vec3(1.0)), dot(abs(b.value), vec3(1.0)));
    let blur = a.error * norms.y + b.error * norms.x + a.error * b.error;
    return opaque(PRODUCT_ERROR * norms.x * norms.y + 1.01 * blur + 0x1p-100);
}

// The normal of a face on the hinge. A segment stands for itself.
fn wing(hinge: Blurred, arm: Blurred, is_rod: bool) -> Blurred {
    return Blurred(
        opaque3(select(cross(hinge.value, arm.value), arm.value, is_rod)), select(product_error(hinge, arm), arm.error, is_rod),
    );
}

// Folded wings point the same way, or vanish. `points` are in the order of `hinge_corners`, and the
// difference of any from the first is within `reach` of the true one.
fn may_be_folded(points: mat4x3f, reach: f32, is_rod: bool) -> bool {
    let arms = mat3x3(opaque3(points[1] - points[0]), opaque3(points[2] - points[0]), opaque3(points[3] - points[0]));
    let error = opaque(reach + 4.0 * FLUSHED);
    let scale = opaque(unit_scale(max(max3(max(max(abs(arms[0]), abs(arms[1])), abs(arms[2]))), error)));
    let blur = opaque(error * scale);
    let hinge = Blurred(opaque3(arms[0] * scale), blur);
    let a = wing(hinge, Blurred(opaque3(arms[1] * scale), blur), is_rod);
    let b = wing(hinge, Blurred(opaque3(arms[2] * scale), blur), is_rod);
    let doubt = product_error(a, b);
    return (opaque(dot(a.value, b.value)) >= -doubt) & (largest3(opaque3(cross(a.value, b.value))) <= doubt);
}
