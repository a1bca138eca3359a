// Cones around the binormals of the mesh's rim: a unit axis and an angle. A negative angle is an empty cone.

const RIGHT_ANGLE: f32 = 1.5707;
const ANY_ANGLE: f32 = 4.0;

// The angle between two unit vectors, or else past a right angle. `acos` is too loose.
fn angle_between(a: vec3f, b: vec3f) -> f32 {
    let chord = sqrt(max(dot(a - b, a - b), TINY));
    return select(chord * (1.0 + 0.056 * chord * chord), ANY_ANGLE, min(dot(a, a), dot(b, b)) < 0.5);
}

fn merge_cones(a: vec4f, b: vec4f) -> vec4f {
    let toward_b = saturate(0.5 + 0.5 * (b.w - a.w) / angle_between(a.xyz, b.xyz));
    let axis = direction(mix(a.xyz, b.xyz, toward_b));
    let angle = max(angle_between(axis, a.xyz) + a.w, angle_between(axis, b.xyz) + b.w);
    return select(select(vec4(axis, min(angle, ANY_ANGLE)), a, b.w < 0.0), b, a.w < 0.0);
}
