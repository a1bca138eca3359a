// Cones around the normals that triangles take during the step (Provot; Tang and others).

const RIGHT_ANGLE: f32 = 1.5707;
const ANY_ANGLE: f32 = 4.0;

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
    let sizes = bitcast<vec4f>(bounds[patch_sizes_at(node)]);
    var loaded = Patch(bitcast<vec4f>(bounds[normal_cone_at(node)]), sizes.x, sizes.y, sizes.z, vec4(0.0));
#if DUAL_CONES
    loaded.binormals = bitcast<vec4f>(bounds[binormal_cone_at(node)]);
#end
    return loaded;
}
