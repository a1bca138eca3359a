// Writes each hit out as the caller sees it.

#include each
#include points
#include polygon
#include nearest
#include hits
#include results

#bind var<storage, read> input: array<Hit>;

#if ORDERED
#include buckets

const LONGEST_BUCKET = 512u;

fn comes_before(a: Hit, b: Hit) -> bool {
    var before = a.extra < b.extra;
#unroll i 4
    before = select(a.vertices[i] < b.vertices[i], before, a.vertices[i] == b.vertices[i]);
#end
    return select(hash_of(a) < hash_of(b), before, hash_of(a) == hash_of(b));
}

fn place_of(hit: Hit, index: u32) -> u32 {
    let bucket = bucket_of(hit);
    var place = atomicLoad(&buckets[bucket].count);
    var next = atomicLoad(&buckets[bucket].head);
    for (var i = 0u; next != 0u && i < LONGEST_BUCKET; i++) {
        let other = input[next - 1u];
        place += u32(comes_before(other, hit));
        next = other.next;
    }
    if next != 0u {
        atomicStore(&counters[CUT_SHORT], 1u);
    }
    return place;
}
#else
fn place_of(hit: Hit, index: u32) -> u32 {
    return index;
}
#end

#if INVERSIONS
#bind var<storage, read_write> results: array<WgccdInversion>;

fn description(hit: Hit, kind: u32, vertices: vec4u) -> WgccdInversion {
    return WgccdInversion(hit.extra, hit.time);
}
#else
#if CROSSINGS
#bind var<storage, read_write> results: array<WgccdCrossing>;

fn description(hit: Hit, kind: u32, vertices: vec4u) -> WgccdCrossing {
    let bodies = vec2(load_vertex(vertices.x).body, load_vertex(vertices.w).body);
    if kind == VERTEX_SOLID {
        return WgccdCrossing(vec3(NONE), kind, vertices.xx, bodies, 0.0, hit.extra, 0u);
    }
    return WgccdCrossing(vertices.yzw, kind, vec2(vertices.x, hit.extra), bodies, hit.time, NONE, hit.unresolved);
}
#else
#bind var<storage, read_write> results: array<WgccdContact>;

fn description(hit: Hit, kind: u32, vertices: vec4u) -> WgccdContact {
    let motion = load_motion(vertices);
    let polygon = make_polygon(motion, kind == EDGE_EDGE);
    let best = nearest(blend(polygon.start, polygon.end, hit.time), Corners(), polygon.is_parallelogram);
    let x = best.place.x;
    let y = best.place.y;
    var weights = select(vec4(1.0, max(1.0 - x - y, 0.0), x, y), vec4(1.0 - x, x, 1.0 - y, y), kind == EDGE_EDGE);
    weights = select(weights, vec4(1.0, weights.y, x + y, 0.0), kind == VERTEX_EDGE);
    weights = select(weights, vec4(1.0, 1.0, 0.0, 0.0), kind == VERTEX_VERTEX);
    // Features that coincide have no axis; then oppose their motion, or failing that point up.
    var normal = best.axis;
    normal = select(normal, direction(corner(polygon.start - polygon.end, 0u)), dot(normal, normal) < 0.5);
    normal = select(normal, vec3(0.0, 0.0, 1.0), dot(normal, normal) < 0.5);
    let distance = select(best.distance, 0.0, best.distance < 0x1p-49) / polygon.scale;
    return WgccdContact(vertices, weights, normal, hit.time, motion.bodies, distance, kind, hit.unresolved, hit.extra);
}
#end
#end

fn visit(index: u32) {
    let hit = input[index];
    let vertices = vec4(hit.vertices.x & INDEX_MASK, hit.vertices.yzw);
    results[place_of(hit, index)] = description(hit, hit.vertices.x >> KIND_SHIFT, vertices);
}
