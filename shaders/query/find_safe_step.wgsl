// Finds the first time of contact, and a fraction of the step for each vertex.

#include query/feature_pairs
#include query/vertex_times

// Holds back the vertices that approach along the starting axis, so that the axis still separates
// the pair when each of the four stops at a time of its own.
fn limit_each(vertices: vec4u, motion: PairMotion, polygon: Polygon) {
    let edges = polygon.is_parallelogram;
    let start = moment(polygon, 0.0, nearest(polygon.start, Corners(), edges).axis);
    let room = opaque4(height(start, start.axis) - least_height(start, polygon.separation));
    let moves = opaque_corners(motion.end - motion.start);
    let toward = opaque4(heights(moves, start.axis)) * vec4(-1.0, select(1.0, -1.0, edges), 1.0, 1.0);
    let approach = opaque4(max(toward + opaque4(5.0 * U * heights(magnitudes(moves), abs(start.axis))), vec4(0.0)));
    let closing = of_first(approach, edges) + of_second(approach, edges);
    let allowed = opaque4(max(room, vec4(0.0)) * (params.time_share / polygon.scale));
    let fraction = min4(select(allowed / max(closing, max(allowed, vec4(FLUSHED))), vec4(1.0), closing <= allowed));
    let stuck = min4(room) <= 0.0;
    let held = vec4(stuck) | ((approach > vec4(0.0)) & vec4(fraction < 1.0));
    limit_vertices(vertices, held, select(fraction, 0.0, stuck));
}

fn visit(index: u32) {
    let pair = load_pair(index);
    let outcome = advance(pair.polygon, 1.0);
    note_time(select(outcome.time, 1.0, outcome.verdict == CLEAR));
    limit_each(pair.vertices, pair.motion, pair.polygon);
}
