// Writes each hit out as a caller's kernels see it, at its place in the order of `buckets`.

#include each
#include points
#include buckets
#include results

#bind var<storage, read> input: array<Hit>;
#bind var<storage, read> chain: array<u32>;

const LONGEST_BUCKET = 512u;

fn comes_before(a: Hit, b: Hit) -> bool {
    var before = a.extra < b.extra;
#unroll i 4
    before = select(a.vertices[i] < b.vertices[i], before, a.vertices[i] == b.vertices[i]);
#end
    return select(hash_of(a) < hash_of(b), before, hash_of(a) == hash_of(b));
}

fn place_of(hit: Hit) -> u32 {
    let bucket = bucket_of(hit);
    var place = atomicLoad(&buckets[bucket].count);
    var next = atomicLoad(&buckets[bucket].head);
    for (var i = 0u; next != 0u && i < LONGEST_BUCKET; i++) {
        place += u32(comes_before(input[next - 1u], hit));
        next = chain[next - 1u];
    }
    if next != 0u {
        atomicStore(&counters[CUT_SHORT], 1u);
    }
    return place;
}

#if INVERSIONS
#bind var<storage, read_write> results: array<WgccdInversion>;
#else
#if CROSSINGS
#bind var<storage, read_write> results: array<WgccdCrossing>;
#else
#bind var<storage, read_write> results: array<WgccdContact>;
#end
#end

fn visit(index: u32) {
    let hit = input[index];
    let vertices = hit.vertices & vec4(INDEX_MASK);
    let kind = hit.vertices.x >> KIND_SHIFT;
    let unresolved = hit.vertices.y >> KIND_SHIFT;
    let bodies = vec2(load_vertex(vertices.x).body, load_vertex(vertices.w).body);
#if INVERSIONS
    let entry = WgccdInversion(hit.extra, hit.time);
#else
#if CROSSINGS
    var entry = WgccdCrossing(vertices.yzw, kind, vec2(vertices.x, hit.extra), bodies, hit.time, NONE, unresolved);
    if kind == VERTEX_SOLID {
        entry = WgccdCrossing(vec3(NONE), kind, vertices.xx, bodies, 0.0, hit.extra, 0u);
    }
#else
    let x = hit.place.x;
    let y = hit.place.y;
    let weights = select(vec4(1.0, max(1.0 - x - y, 0.0), x, y), vec4(1.0 - x, x, 1.0 - y, y), kind == EDGE_EDGE);
    let entry = WgccdContact(vertices, weights, hit.normal, hit.time, bodies, hit.distance, kind, unresolved);
#end
#end
    results[place_of(hit)] = entry;
}
