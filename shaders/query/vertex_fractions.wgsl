// A fraction of the step for each vertex, whatever the others do.

#include query/vertex_times
#include narrow/cushion

// Holds back the vertices that approach along the starting axis, so that the axis still separates
// the pair when each of the four stops at a time of its own. Returns their fraction.
fn limit_each(pair: FeaturePair, start: Start) -> f32 {
    let edges = pair.polygon.is_parallelogram;
    let moves = opaque_corners(pair.motion.positions.end - pair.motion.positions.start);
    let toward = opaque4(heights(moves, start.axis)) * vec4(-1.0, select(1.0, -1.0, edges), 1.0, 1.0);
    // A vertex's slack may grow on its way, by no more than it has at the end.
    let error = opaque4(heights(5.0 * U * magnitudes(moves) + 1.01 * pair.motion.slack.end, abs(start.axis)));
    let approach = opaque4(max(toward + error, vec4(0.0)));
    let closing = of_first(approach, edges) + of_second(approach, edges);
    let free = opaque4(max(start.room - start.last_cushion, vec4(0.0)) * (params.time_share / pair.polygon.scale));
    let spare = max(start.room - f32(STOPPING_CUSHIONS) * start.cushion, vec4(0.0));
    let allowed = opaque4(spare * (params.time_share / pair.polygon.scale));
    let fraction = min4(select(allowed / max(closing, max(allowed, vec4(FLUSHED))), vec4(1.0), closing <= max(free, allowed)));
    let stuck = min4(start.room) <= 0.0;
    let held = vec4(stuck) | ((approach > vec4(0.0)) & vec4(fraction < 1.0));
    limit_vertices(pair.vertices, held, select(fraction, 0.0, stuck));
    return select(fraction, 0.0, stuck);
}
