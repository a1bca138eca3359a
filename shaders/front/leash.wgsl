// How much of its leash a vertex needs in this query.

#include shared/points
#include shared/vertices
#include front/front

// The distance from a blend of two points to its computed value, relative to their largest coordinate.
const BLEND_ERROR: f32 = 6.0 * U;
// A new leash is this much longer, on the same scale, so that a point along the same line stays on it.
const SPARE: f32 = 20.0 * U;

// A vertex from the start of the step to the end of the window.
struct Path {
    start: vec3f,
    end: vec3f,
    // All that it needs with no separation, were it right at its anchor.
    radius: f32,
    magnitude: f32,
}

// As `window_end`, for kernels that every query shares. No time is noted before them unless the query prunes.
fn searched_window() -> f32 {
    return max(earliest_time(), params.least_window);
}

fn path_of(vertex: Vertex, window: f32) -> Path {
    let travel = largest3(opaque3(vertex.end - vertex.start));
    let magnitude = max3(max(abs(vertex.start), abs(vertex.end)));
    let is_cut = window < 1.0 && travel > 0.0;
    let end = opaque3(select(vertex.end, vertex.start * opaque(1.0 - window) + vertex.end * window, is_cut));
    // The elementary test's tolerance grows with the whole travel.
    let radius = vertex.radius + CULL_MARGIN * travel + select(0.0, BLEND_ERROR * magnitude, is_cut);
    return Path(vertex.start, end, radius, magnitude);
}

fn distance_between(a: vec3f, b: vec3f) -> f32 {
    let way = opaque3(a - b);
    let scale = opaque(unit_scale(largest3(way)));
    let scaled = opaque3(way * scale);
    return opaque(sqrt(max(dot(scaled, scaled), 1.0))) / scale;
}

fn moves(anchor: Anchor) -> bool {
    return any(bitcast<vec3u>(anchor.start) != bitcast<vec3u>(anchor.end));
}

fn anchor_at(anchor: Anchor, time: f32) -> vec3f {
    return opaque3(select(anchor.start, anchor.start * opaque(1.0 - time) + anchor.end * time, moves(anchor)));
}

// `times` are the anchors' own at the two ends of the path, the same for all vertices.
fn need_of(path: Path, anchor: Anchor, times: vec2f, separation: f32) -> f32 {
    let strayed = max(distance_between(path.start, anchor_at(anchor, times.x)), distance_between(path.end, anchor_at(anchor, times.y)));
    let error = select(0.0, BLEND_ERROR * max3(max(abs(anchor.start), abs(anchor.end))), moves(anchor));
    return opaque(opaque(strayed + error + path.radius + 0.5 * separation + FLUSHED) * (1.0 + 2.0 * CULL_MARGIN));
}

// What a leash has to spare is its skin. One broken leash costs a pass over the tree, so the few vertices that
// would break theirs first get up to this many times the usual most.
const STRETCH = 4.0;

// The most, in proportion to the elements around the vertex.
fn usual_skin(path: Path, record: VertexRecord) -> f32 {
    let size = distance_between(load_vertex(record.neighbour).start, path.start);
    return params.skin * max(size, params.front_separation + 2.0 * path.radius);
}

// How far the vertex goes in a query. The way from its anchor is a poorer guide, since that may lie ahead.
fn speed_of(path: Path, anchor: Anchor) -> f32 {
    let strayed = min(distance_between(path.start, anchor.start), distance_between(path.start, anchor.end));
    let age = f32(max((front.queries - anchor.birth) & BIRTH_MASK, 1u));
    let travel = distance_between(path.start, path.end);
    return select(travel, strayed / age, all(path.start == path.end) && anchor.leash > 0.0);
}
