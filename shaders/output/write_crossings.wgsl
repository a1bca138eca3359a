// Writes each crossing out as a caller's kernels see it.

#include output/hit_order
#include shared/points
#include query/crossing_hit

#bind var<storage, read> input: array<Hit>;
#bind var<storage, read_write> results: array<WgccdCrossing>;

fn visit(index: u32) {
    let hit = input[index];
    let bodies = vec2(load_vertex(hit.edge.x).body, select(load_vertex(hit.face[0]).body, hit.solid_or_apex, hit.kind == VERTEX_PLANE));
    let face = select(vec3(hit.face[0], hit.face[1], hit.face[2]), vec3(NONE), hit.kind == VERTEX_SOLID || hit.kind == VERTEX_PLANE);
    results[place_of(index)] = WgccdCrossing(face, hit.kind, hit.edge, bodies, hit.along, hit.solid_or_apex, hit.unresolved);
}
