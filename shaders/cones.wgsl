// Cones around the normals that triangles take during the step (Provot; Tang and others).

const RIGHT_ANGLE: f32 = 1.5707;
const ANY_ANGLE: f32 = 4.0;
// The rounding of a cross product of two edges, relative to the square of their largest coordinate.
const NORMAL_ERROR: f32 = 32.0 * U;

// `normals` and `binormals` are a unit axis and an angle; a negative angle is an empty cone.
struct Patch {
    normals: vec4f,
    // No triangle is ever thinner than this times the cosine of the cone's angle, and no vertex has
    // a larger radius.
    altitude: f32,
    radius: f32,
    triangles: f32,
    binormals: vec4f,
}

// Never below the angle between two unit vectors, or else past a right angle. `acos` is too loose.
fn angle_between(a: vec3f, b: vec3f) -> f32 {
    let difference = opaque3(a - b);
    let chord = sqrt(max(dot(difference, difference), TINY)) + 32.0 * U;
    return select(chord * (1.0 + 0.056 * chord * chord), ANY_ANGLE, min(dot(a, a), dot(b, b)) < 0.5);
}

fn merge_cones(a: vec4f, b: vec4f) -> vec4f {
    let toward_b = saturate(0.5 + 0.5 * (b.w - a.w) / angle_between(a.xyz, b.xyz));
    let axis = direction(mix(a.xyz, b.xyz, toward_b));
    let angle = max(angle_between(axis, a.xyz) + a.w, angle_between(axis, b.xyz) + b.w);
    return select(select(vec4(axis, min(angle, ANY_ANGLE)), a, b.w < 0.0), b, a.w < 0.0);
}

fn merge_patches(a: Patch, b: Patch) -> Patch {
    var merged = Patch(
        merge_cones(a.normals, b.normals), min(a.altitude, b.altitude), max(a.radius, b.radius),
        a.triangles + b.triangles, a.binormals,
    );
#if DUAL_CONES
    merged.binormals = merge_cones(a.binormals, b.binormals);
#end
    return merged;
}

fn load_patch(node: u32) -> Patch {
    let at = BOUNDS_STRIDE * node + PATCH_AT;
    let sizes = bitcast<vec4f>(bounds[at + 1u]);
    var loaded = Patch(bitcast<vec4f>(bounds[at]), sizes.x, sizes.y, sizes.z, vec4(0.0));
#if DUAL_CONES
    loaded.binormals = bitcast<vec4f>(bounds[at + 2u]);
#end
    return loaded;
}

#if LEAVES
// `rim` has a bit for each edge that no other triangle shares.
fn triangle_patch(cell: Cell, rim: u32) -> Patch {
    let a = load_vertex(cell.corners[0]);
    let b = load_vertex(cell.corners[1]);
    let c = load_vertex(cell.corners[2]);
    var edges = mat4x3(opaque3(b.start - a.start), opaque3(c.start - a.start), opaque3(b.end - a.end), opaque3(c.end - a.end));
    let size = max3(max(max(abs(edges[0]), abs(edges[1])), max(abs(edges[2]), abs(edges[3]))));
    let scale = opaque(unit_scale(size));
#unroll i 4
    edges[i] = opaque3(edges[i] * scale);
#end
    // The normal is quadratic in time, so it is a positive blend of these three.
    let normals = mat3x3(
        opaque3(cross(edges[0], edges[1])),
        opaque3(0.5 * (cross(edges[0], edges[3]) + cross(edges[2], edges[1]))),
        opaque3(cross(edges[2], edges[3])),
    );
    let squares = vec3(dot(normals[0], normals[0]), dot(normals[1], normals[1]), dot(normals[2], normals[2]));
    let least = sqrt(max(min3(squares), TINY));
    let error = NORMAL_ERROR * max(size * scale, 1.0) * max(size * scale, 1.0);
    let lengths = inverseSqrt(max(squares, vec3(TINY)));
    let axis = direction(normals[0] * lengths.x + normals[2] * lengths.z);
    var angle = 0.0;
#unroll i 3
    angle = max(angle, angle_between(axis, normals[i] * lengths[i]));
#end
    angle = select(ANY_ANGLE, angle + 1.6 * error / least, cell.kind == TRIANGLE && least > 2.0 * error);

    let third = mat2x3(edges[1] - edges[0], edges[3] - edges[2]);
    var longest = max(max(dot(third[0], third[0]), dot(third[1], third[1])), 1.0);
#unroll i 4
    longest = max(longest, dot(edges[i], edges[i]));
#end
    let altitude = opaque(0.99 * max(least - error, 0.0) * inverseSqrt(longest)) / scale;
    var result = Patch(vec4(axis, angle), altitude, max(max(a.radius, b.radius), c.radius), 1.0, vec4(-1.0));
#if DUAL_CONES
#unroll i 6
    let ends = select(mat3x3(edges[0], third[0], -edges[1])[i / 2u], mat3x3(edges[2], third[1], -edges[3])[i / 2u], i % 2u == 1u);
    let binormals = vec4(direction(cross(ends, axis)), select(-1.0, angle, (rim & (1u << (i / 2u))) != 0u));
    result.binormals = merge_cones(result.binormals, binormals);
#end
#end
    return result;
}
#end
