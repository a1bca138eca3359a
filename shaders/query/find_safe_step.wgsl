// Finds how far all vertices may go together and how far each may go, and lists the pairs that may be the limit.
//
// A pair that keeps one cushion all the way limits nothing, so it can slide. Any other is stopped while
// it still has STOPPING_CUSHIONS.

#include query/feature_pairs
#include query/contact_report
#include query/vertex_times
#include narrow/cushion

// A pair at the start, along its best axis.
struct Start {
    axis: vec3f,
    place: vec2f,
    // For each corner: the height that is proved to be free, and one cushion at the start and at the end.
    room: vec4f,
    cushion: vec4f,
    last_cushion: vec4f,
}

fn start_of(polygon: Polygon, spare: Ends) -> Start {
    var at = at_start(polygon);
    let best = nearest_at_start(polygon);
    at.axis = best.axis;
    let room = opaque4(height(at, at.axis) - least_height(at, polygon.separation));
    let aim = HEIGHT_AIM * TERMS_PER_SLACK * abs(at.axis);
    return Start(at.axis, best.place, room, heights(spare.start, aim), heights(spare.end, aim));
}

// Holds back the vertices that approach along the starting axis, so that the axis still separates
// the pair when each of the four stops at a time of its own.
fn limit_each(pair: FeaturePair, start: Start) {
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
}

// The time at which a pair that is down to one cushion at `time` still had enough to stop with.
fn stopping_time(polygon: Polygon, start: Start, time: f32) -> f32 {
    let way = max(start.room - start.cushion, vec4(TINY));
    let share = saturate(min4(1.0 - f32(STOPPING_CUSHIONS - 1u) * start.cushion / way));
    // One that slides or parts at first is not held for a contact that comes later.
    let closes = -4.0 * time * dot(velocity_at(polygon, start.place), start.axis) > min4(way);
    return select(time, min(time * share, time), closes);
}

fn visit(index: u32) {
    var pair = load_pair(index);
    let spare = cushion(pair);
    let start = start_of(pair.polygon, spare);
    limit_each(pair, start);
    // A pair that starts with less than a cushion may go on if it gains the rest.
    let share = saturate(min4(0.5 * start.room / max(start.cushion, vec4(TINY))) - 0.5);
    pair.polygon = loosened(pair.polygon, spare.start * share, spare.end);
    var outcome = advance(pair.polygon, 1.0);
    outcome.time = stopping_time(pair.polygon, start, outcome.time);
    let found = outcome.verdict != CLEAR;
    note_time(select(1.0, outcome.time, found));
    report(found && outcome.time <= earliest_time(), make_hit(pair, outcome, 0u));
}
