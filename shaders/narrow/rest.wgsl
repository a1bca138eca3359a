// Whether a pair is near at rest, for bodies that leave such pairs out.

#include shared/exemptions
#include narrow/polygon
#include narrow/nearest

// Covers the rounding of the differences, and how far `nearest` can be above the true distance.
const REST_TOLERANCE: f32 = 48.0 * U;

// The pair must have its one spelling, so that the answer does not depend on who asks.
fn is_near_at_rest(vertices: vec4u, is_parallelogram: bool) -> bool {
    let base = rest_of(vertices.x);
    var points: mat4x3f;
#unroll i 4
    let rest = rest_of(vertices[i]);
    points[i] = opaque3(opaque3(rest[0] - base[0]) + opaque3(rest[1] - base[1]));
#end
    let corners = differences(transpose(points), is_parallelogram);
    let scale = unit_scale(largest(corners));
    let distance = nearest(opaque_corners(corners * scale), Corners(), is_parallelogram).distance;
    let body = load_vertex(vertices.x).body;
    let reach = load_body(body).skip_within;
    let beyond = (distance - REST_TOLERANCE * max(largest(corners) * scale, 1.0)) / scale;
    return body == load_vertex(vertices.w).body && reach >= 0.0 && beyond <= reach;
}
