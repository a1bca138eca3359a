// Geometry as seen along an axis. In the plane, a vec4f is a point or a vector at the start of the step and then at its end.

#include shared/rounding

// The rounding of a height in the plane, relative to the largest coordinate about the centre.
const PLANE_ERROR: f32 = 128.0 * U;

// Two directions across a unit axis. The odd numbers keep the rays of regular grids out of doubt.
fn plane_across(axis: vec3f) -> mat2x3f {
    let right = direction(cross(axis, select(vec3(0.93, 0.31, 0.19), vec3(0.17, 0.91, 0.37), abs(axis.x) > 0.7)));
    return mat2x3(opaque3(right), opaque3(cross(axis, right)));
}

// The least Bernstein coefficient of the cross product of two vectors.
fn least_turn(a: vec4f, b: vec4f) -> f32 {
    let between = 0.5 * (a.x * b.w - a.y * b.z + a.z * b.y - a.w * b.x);
    return min3(opaque3(vec3(a.x * b.y - a.y * b.x, between, a.z * b.w - a.w * b.z)));
}

fn squared_length(a: vec4f) -> f32 {
    return larger(larger(dot(a.xy, a.xy), dot(a.zw, a.zw)), TINY);
}

// Whether the triangle with these two sides faces the axis, with every altitude above the gap.
fn is_upright(a: vec4f, b: vec4f, gap: f32) -> bool {
    let longest = larger(larger(squared_length(a), squared_length(b)), squared_length(opaque4(b - a)));
    return least_turn(a, b) > opaque(gap * sqrt(longest));
}
