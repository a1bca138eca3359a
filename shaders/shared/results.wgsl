// The results of a wgccd query, as they lie in its buffers.

// Trust a query's results in full only when `status == WGCCD_COMPLETE`. With any other status the
// times are still safe, and the list may lack entries.
const WGCCD_COMPLETE = 1u;
// Too many candidates: all times are 0. The host can grow the query.
const WGCCD_WORK_OVERFLOW = 2u;
// Too many results: the times are right and the list is partial. The host can grow the query.
const WGCCD_LIST_OVERFLOW = 4u;
// `bad_vertex` is not finite or is too large: all times are 0.
const WGCCD_BAD_VERTEX = 8u;
// The scene changed after recording, or the query has moved to other buffers: all times are 0.
const WGCCD_STALE = 16u;

const WGCCD_VERTEX_FACE = 0u;
const WGCCD_EDGE_EDGE = 1u;
const WGCCD_VERTEX_EDGE = 2u;
const WGCCD_VERTEX_VERTEX = 3u;
const WGCCD_EDGE_FACE = 4u;
const WGCCD_VERTEX_SOLID = 5u;
const WGCCD_ROD_ROD = 6u;
const WGCCD_FACE_OVERLAP = 7u;
const WGCCD_ROD_OVERLAP = 8u;
const WGCCD_VERTEX_PLANE = 9u;

// The workgroup size that `WgccdSummary.workgroups` assumes.
const WGCCD_WORKGROUP_SIZE = 64u;

struct WgccdSummary {
    // Arguments for an indirect dispatch with one invocation for each entry of the list.
    workgroups: array<u32, 3>,
    status: u32,
    // Entries in the list.
    count: u32,
    // The first time of contact, or the safe fraction of the step; 1 if nothing touches.
    time: f32,
    // Only with WGCCD_BAD_VERTEX.
    bad_vertex: u32,
    // For the engine's own use.
    retired: u32,
}

struct WgccdContact {
    // Vertex then face, or edge then edge. A shorter feature repeats its last vertex with weight 0.
    // With a plane all four are the vertex, and the second body is the plane.
    vertices: vec4<u32>,
    // Barycentric coordinates of the nearest points; each feature's sum to 1.
    weights: vec4<f32>,
    // Unit, from the second feature toward the first.
    normal: vec3<f32>,
    time: f32,
    bodies: vec2<u32>,
    // Between the features at `time`.
    distance: f32,
    kind: u32,
    // 1 if the test gave up: the pair is apart before `time` and may not touch.
    unresolved: u32,
}

// The summary buffer of a first-time query or a safe step can be bound as this too.
struct WgccdLimitedSummary {
    summary: WgccdSummary,
    // The pair that sets the time.
    limit: WgccdContact,
    // 0 for a clear step, or if so many pairs had one time that the limit was not kept. It means
    // nothing unless the status is WGCCD_COMPLETE.
    has_limit: u32,
}

// One intersection, by `kind`:
//   WGCCD_EDGE_FACE     `edge` meets `face`.
//   WGCCD_VERTEX_SOLID  A vertex (both ends of `edge`) is inside the solid `element`.
//   WGCCD_ROD_ROD       The segment `edge` meets the segment `face.xy`.
//   WGCCD_FACE_OVERLAP  The face of `edge` and `wgccd_apex` shares a vertex with `face`, and meets it elsewhere too.
//   WGCCD_ROD_OVERLAP   The segment `edge` is doubled back over its neighbour `face.xy`.
//   WGCCD_VERTEX_PLANE  A vertex (both ends of `edge`) is on or behind the plane that is the second body.
struct WgccdCrossing {
    face: vec3<u32>,
    kind: u32,
    edge: vec2<u32>,
    bodies: vec2<u32>,
    // The share of the edge, from its first vertex, that is clear of the face.
    along: f32,
    element: u32,
    unresolved: u32,
}

// Of a WGCCD_FACE_OVERLAP, the vertex that makes a face with `edge`.
fn wgccd_apex(crossing: WgccdCrossing) -> u32 {
    return crossing.element;
}

struct WgccdInversion {
    element: u32,
    time: f32,
}

// Where a vertex is after its fraction of the step, in the arithmetic that a safe step allows for.
fn wgccd_step(start: vec3<f32>, end: vec3<f32>, fraction: f32) -> vec3<f32> {
    // The bound is never reached. It stops a compiler from multiplying out the difference.
    return start + fraction * min(end - start, vec3(0x1p60f));
}
