// How far a true vertex can be from the one that kernels see, in each coordinate. Columns are for the
// start and the end, and between them the bound is their blend.

#include shared/bodies

// Rounding to the nearest f32, with room for the arithmetic here.
const INPUT_ERROR: f32 = 0.505 * U;
// Of the result of `start + fraction * (end - start)`, and of the way that it went.
const DRIFT_OF_RESULT: f32 = 1.5;
const DRIFT_OF_WAY: f32 = 3.0;
// From the largest coordinate of a slack to its length, and the share by which the elementary test aims wide.
const SLACK_REACH: f32 = 2.25;

fn thickness_of(body: u32) -> f32 {
    let counts = body != NO_BODY && params.is_thick != 0u;
    return select(0.0, load_body(select(0u, body, counts)).thickness, counts);
}

fn moving_coordinates(start: vec3f, end: vec3f) -> vec3<bool> {
    return bitcast<vec3u>(start) != bitcast<vec3u>(end);
}

fn slack_of(start: vec3f, end: vec3f, rounded: u32) -> mat2x3f {
    let rounding = select(vec3(0.0), vec3(INPUT_ERROR), (vec3(rounded) & vec3(1u, 2u, 4u)) != vec3(0u));
    let drift = select(vec3(0.0), vec3(params.drift_unit), moving_coordinates(start, end));
    let share = opaque3(rounding + DRIFT_OF_RESULT * drift);
    let way = DRIFT_OF_WAY * drift * abs(opaque3(end - start));
    return mat2x3(share * abs(start) + params.origin_drift, share * abs(end) + way + params.origin_drift);
}

// The vertex's part of the room that a safe step leaves for the rounding of the next.
fn cushion_of(start: vec3f, end: vec3f) -> mat2x3f {
    let share = select(0.0, f32(CUSHION_OF_POSITION) * params.drift_unit, any(moving_coordinates(start, end)));
    return mat2x3(share * abs(start), share * abs(end));
}
