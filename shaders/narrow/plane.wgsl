// A vertex and the pass's plane. Only heights matter, so they are a pair of two points on a line.

#include shared/exemptions
#include bvh/filters
#include narrow/polygon

// The rounding of the normal, of a vertex's offset and of their product, relative to the product's terms.
const ELEVATION_ERROR: f32 = 5.0 * U;

fn meets_plane(vertex: u32) -> bool {
    let body = load_vertex(vertex).body;
    let tag = load_body(select(body, params.plane_body, body == NO_BODY)).tag;
    let is_allowed = may_meet(load_body(params.plane_body).tag, array(tag, tag, tag, tag)) != 0u;
    return body != NO_BODY && is_allowed && (ignored_planes(vertex) & params.plane_bits) == 0u;
}

// Each is for the start and the end of the step, and is measured from where the plane starts.
struct Heights {
    value: vec2f,
    error: vec2f,
    cushion: vec2f,
}

fn heights_of(vertex: Vertex) -> Heights {
    let offsets = mat2x3(opaque3(vertex.start - params.plane_point), opaque3(vertex.end - params.plane_point));
    // A part of the normal may have been flushed.
    let weights = abs(params.plane_normal) + 0x1p-100;
    let terms = weights * mat2x3(abs(offsets[0]), abs(offsets[1]));
    let slack = weights * slack_of(vertex.start, vertex.end, vertex.rounded);
    let value = params.plane_normal * offsets;
    let error = ELEVATION_ERROR * terms + 1.01 * (slack + params.plane_error) + 4.0 * FLUSHED;
    // The error of a height is the error of a large pair, so the cushion must outweigh it too.
    let share = f32(CUSHION_OF_POSITION) * params.drift_unit;
    // A plane that moves is rounded anew for the next step, in which the vertex may move as well.
    let pressed = share * (weights * mat2x3(abs(vertex.start), abs(vertex.end))) + 2.0 * params.plane_error;
    let is_pressed = params.plane_move != 0.0 && share > 0.0;
    let cushion = select(weights * cushion_of(vertex.start, vertex.end), pressed, is_pressed) + share * terms;
    return Heights(vec2(opaque(value.x), opaque(value.y)), vec2(opaque(error.x), opaque(error.y)), cushion);
}

// Of the vertex and of the plane.
fn on_line(vertex: vec2f, plane: vec2f) -> Ends {
    return Ends(Corners(vec4(0.0), vec4(0.0), vec4(vertex.x, plane.xxx)), Corners(vec4(0.0), vec4(0.0), vec4(vertex.y, plane.yyy)));
}

fn pair_with_plane(index: u32) -> FeaturePair {
    let vertex = load_vertex(index);
    let heights = heights_of(vertex);
    let plane = vec2(0.0, params.plane_move);
    let motion = PairMotion(
        // A vertex behind the plane touches it.
        on_line(vec2(max(heights.value.x, 0.0), heights.value.y), plane),
        on_line(heights.error, (U + (DRIFT_OF_RESULT + DRIFT_OF_WAY) * params.drift_unit) * abs(plane)),
        on_line(heights.cushion, vec2(0.0)),
        thickness_of(vertex.body) + thickness_of(params.plane_body),
    );
    return FeaturePair(VERTEX_PLANE, vec4(index), motion, make_polygon(motion, false));
}
