// Writes each contact out as a caller's kernels see it.

#include output/hit_order
#include shared/points
#include query/contact_hit

#bind var<storage, read> input: array<Hit>;
#bind var<storage, read_write> results: array<WgccdContact>;

fn visit(index: u32) {
    let hit = input[index];
    let vertices = hit.vertices & vec4(INDEX_MASK);
    let kind = hit.vertices.x >> KIND_SHIFT;
    let unresolved = hit.vertices.y >> KIND_SHIFT;
    let bodies = vec2(load_vertex(vertices.x).body, load_vertex(vertices.w).body);
    let x = hit.place.x;
    let y = hit.place.y;
    let weights = select(vec4(1.0, max(1.0 - x - y, 0.0), x, y), vec4(1.0 - x, x, 1.0 - y, y), kind == EDGE_EDGE);
    results[place_of(index)] = WgccdContact(vertices, weights, hit.normal, hit.time, bodies, hit.distance, kind, unresolved);
}
