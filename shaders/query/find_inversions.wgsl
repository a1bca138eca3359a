// Finds the solids that go flat or turn inside out: the first time that the volume spanned by the
// three edges at some corner reaches zero. That volume is a cubic in time. In two dimensions the third
// edge stands upright, and is as long as the others.

#include shared/item_loop
#include shared/points
#include shared/cells
#include query/inversion_hit
#include query/hit_queue

// The rounding of a Bernstein coefficient, relative to the sum of its terms' magnitudes.
const VOLUME_ERROR: f32 = 24.0 * U;
const MAX_STEPS = 160u;
const SHORTEST_STEP: f32 = 0x1p-22;
// The height at which a corner counts as flat, relative to its size.
const FLAT_HEIGHT: f32 = 1e-4;

// The three neighbours of a corner.
fn neighbours(kind: u32, corner: u32) -> vec3u {
    let ring = select(4u, 3u, kind == PRISM);
    let level = corner / ring * ring;
    let around = level + (vec2(corner) + vec2(1u, ring - 1u)) % ring;
    let across = select((corner + ring) % (2u * ring), 4u, kind == PYRAMID);
    return select(vec3(around, across), vec3(1u, 2u, 3u), kind == TETRAHEDRON);
}

// The three edges at one time, and the magnitudes that their rounding scales with.
struct Edges {
    at: mat3x3f,
    terms: mat3x3f,
}

fn edges_at(start: mat3x3f, end: mat3x3f, time: f32) -> Edges {
    let rest = opaque(1.0 - time);
    var edges: Edges;
#unroll i 3
    edges.at[i] = opaque3(start[i] * rest + end[i] * time);
    edges.terms[i] = abs(start[i]) * rest + abs(end[i]) * time;
#end
    return edges;
}

// The volume with each edge taken from its own time, and the most that rounding and moving the
// ends of the edges by `slack` can change it.
fn volume(a: Edges, b: Edges, c: Edges, slack: f32) -> vec2f {
    let u = a.terms[0] + slack;
    let v = b.terms[1] + slack;
    let w = c.terms[2] + slack;
    let vw = v.yzx * w.zxy + v.zxy * w.yzx;
    let areas = vw + u.yzx * (v.zxy + w.zxy) + u.zxy * (v.yzx + w.yzx);
    let error = VOLUME_ERROR * dot(u, vw) + 1.01 * slack * (areas.x + areas.y + areas.z) + 0x1p-100;
    return vec2(opaque(dot(a.at[0], opaque3(cross(b.at[1], c.at[2])))), error);
}

fn keeps_sign(a: Edges, b: Edges, sign: f32, slack: f32) -> bool {
    let first = volume(a, a, a, slack);
    let early = volume(b, a, a, slack) + volume(a, b, a, slack) + volume(a, a, b, slack);
    let late = volume(a, b, b, slack) + volume(b, a, b, slack) + volume(b, b, a, slack);
    let last = volume(b, b, b, slack);
    return all(sign * opaque4(vec4(first.x, early.x, late.x, last.x)) > opaque4(vec4(first.y, early.y, late.y, last.y)));
}

// Whether the corner is no higher than `height` over its widest side, or no wider than that.
fn is_flat(edges: Edges, slack: f32, height: f32) -> bool {
    let u = edges.at[0];
    let v = edges.at[1];
    let w = edges.at[2];
    // By largest components, which are within a factor of two of the lengths.
    let widest = max3(max(max(abs(cross(u, v)), abs(cross(v, w))), abs(cross(w, u))));
    let longest = max3(max(max(abs(u), abs(v)), abs(w)));
    let spanned = volume(edges, edges, edges, slack);
    return abs(spanned.x) + spanned.y <= height * widest || 2.0 * widest + 8.0 * slack * (longest + slack) < height * longest;
}

// A corner is proved open before `time`, which is 1 if it stays so.
struct Stop {
    time: f32,
    is_flat: bool,
}

fn open_until(origin: u32, others: vec3u) -> Stop {
    let base = load_vertex(origin);
    var start: mat3x3f;
    var end: mat3x3f;
    var size = 0.0;
    var radius = 0.0;
#unroll i 3
    let vertex = load_vertex(others[i]);
    start[i] = opaque3(vertex.start - base.start);
    end[i] = opaque3(vertex.end - base.end);
    size = max(size, max3(max(abs(start[i]), abs(end[i]))));
    radius = max(radius, vertex.radius);
#end
#if FLAT
    start[2] = vec3(0.0, 0.0, size);
    end[2] = start[2];
#end
    let reach = radius + base.radius + FLUSHED;
    let scale = opaque(unit_scale(max(size, reach)));
    start *= scale;
    end *= scale;
    let slack = opaque(reach * scale);
    var now = edges_at(start, end, 0.0);
    let sign = select(1.0, -1.0, volume(now, now, now, slack).x < 0.0);
    var time = 0.0;
    var step = 1.0;
    var steps = 0u;
    // The branch protects the lanes that have left the loop, as in `elementary.wgsl`.
    var finished = params.zero != 0u;
    loop {
        if !finished {
            let until = opaque(min(time + step, 1.0));
            let next = edges_at(start, end, until);
            if keeps_sign(now, next, sign, slack) {
                time = until;
                now = next;
                step *= 1.5;
            } else {
                step *= 0.25;
            }
            steps += 1u;
            finished = time == 1.0 || step < SHORTEST_STEP || steps >= MAX_STEPS;
        }
        if finished {
            break;
        }
    }
    return Stop(time, is_flat(now, slack, FLAT_HEIGHT * size * scale));
}

fn visit(element: u32) {
    var cell = load_cell(element);
    var corners = select(4u, 1u, cell.kind == TETRAHEDRON);
    corners = select(select(corners, 6u, cell.kind == PRISM), 8u, cell.kind == HEXAHEDRON);
#if FLAT
    let is_quad = cell.corners[3] != cell.corners[0];
    corners = select(0u, select(1u, 4u, is_quad), cell.kind == TRIANGLE && (cell.folding.x & STANDS_IN) == 0u);
#else
    corners = select(0u, corners, cell.kind > TRIANGLE);
#end
    // A collapsed corner, as in a wedge written as a hexahedron, spans no volume to lose.
    var time = 1.0;
    var flat_at = 1.0;
    for (var corner = 0u; corner < corners; corner++) {
#if FLAT
        let at = select(vec3(1u, 2u, 2u), (corner + vec3(1u, 3u, 3u)) % 4u, is_quad);
#else
        let at = neighbours(cell.kind, corner);
#end
        let origin = cell.corners[corner];
        let others = vec3(cell.corners[at.x], cell.corners[at.y], cell.corners[at.z]);
        if all(others != vec3(origin)) && all((others != others.yzx) | vec3(false, FLAT, false)) {
            let stop = open_until(origin, others);
            time = min(time, stop.time);
            flat_at = min(flat_at, select(1.0, stop.time, stop.is_flat));
        }
    }
    note_time(time);
    report(time < 1.0, InversionHit(element, time, array<u32, 4>(), u32(time < flat_at), array<u32, 5>()));
}
