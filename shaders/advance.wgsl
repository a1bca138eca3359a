// Runs the elementary test on each pair of features.

#include each
#include points
#include elementary
#include order
#if LIST
#include report
#end

#bind var<storage, read> input: array<vec4u>;
#if VERTEX_TIMES
#bind var<storage, read_write> vertex_ranks: array<atomic<u32>>;
#end

#if VERTEX_TIMES
fn limit_vertices(vertices: vec4u, which: vec4<bool>, time: f32) {
#unroll i 4
    if which[i] {
        atomicMax(&vertex_ranks[vertices[i]], time_to_rank(time));
    }
#end
}
#end

#if SAFE_STEP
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
    let allowed = opaque4(max(room, vec4(0.0)) * (SAFE_SHARE / polygon.scale));
    let fraction = min4(select(allowed / max(closing, max(allowed, vec4(FLUSHED))), vec4(1.0), closing <= allowed));
    let stuck = min4(room) <= 0.0;
    let held = vec4(stuck) | ((approach > vec4(0.0)) & vec4(fraction < 1.0));
    limit_vertices(vertices, held, select(fraction, 0.0, stuck));
}
#end

#if LIST
fn with_geometry(hit: Hit, kind: u32, polygon: Polygon, outcome: Outcome) -> Hit {
    // A shorter feature repeats its last vertex, which gets no weight.
    var place = select(outcome.place, vec2(outcome.place.x + outcome.place.y, 0.0), kind == VERTEX_EDGE);
    place = select(place, vec2(0.0), kind == VERTEX_VERTEX);
    // Features that coincide have no axis; then oppose their motion, or failing that point up.
    var normal = outcome.axis;
    normal = select(normal, direction(corner(polygon.start - polygon.end, 0u)), dot(normal, normal) < 0.5);
    normal = select(normal, vec3(0.0, 0.0, 1.0), dot(normal, normal) < 0.5);
    let distance = select(outcome.distance, 0.0, outcome.distance < 0x1p-49) / polygon.scale;
    return Hit(hit.vertices, normal, hit.time, place, distance, hit.extra);
}
#end

fn visit(index: u32) {
    let entry = input[index];
    let kind = entry.x >> KIND_SHIFT;
    var vertices = vec4(entry.x & INDEX_MASK, entry.yzw);
#if !BARE
    vertices = canonical(vertices, kind);
#end
    let motion = load_motion(vertices);
    let polygon = make_polygon(motion, kind == EDGE_EDGE);
    let outcome = advance(polygon, window_end());
    let found = outcome.verdict != CLEAR;
    if found && time_to_rank(outcome.time) > atomicLoad(&counters[EARLIEST]) {
        atomicMax(&counters[EARLIEST], time_to_rank(outcome.time));
    }
#if SAFE_STEP
    limit_each(vertices, motion, polygon);
#else
#if VERTEX_TIMES
    limit_vertices(vertices, vec4(found), outcome.time);
#end
#end
#if LIST
    let hit = make_hit(kind, vertices, outcome.time, outcome.verdict == UNRESOLVED, select(0u, index, BARE));
    report(found, with_geometry(hit, kind, polygon, outcome));
#end
}
