// A contact as a caller's kernels see it.

#include shared/points
#include shared/results
#include query/contact_hit

fn entry_of(hit: ContactHit) -> WgccdContact {
    let named = hit.vertices & vec4(INDEX_MASK);
    let kind = hit.vertices.x >> KIND_SHIFT;
    let vertices = select(named, named.xxxx, kind == VERTEX_PLANE);
    let unresolved = hit.vertices.y >> KIND_SHIFT;
    let bodies = vec2(load_vertex(vertices.x).body, select(load_vertex(vertices.w).body, named.w, kind == VERTEX_PLANE));
    let x = hit.place.x;
    let y = hit.place.y;
    let weights = select(vec4(1.0, max(1.0 - x - y, 0.0), x, y), vec4(1.0 - x, x, 1.0 - y, y), kind == EDGE_EDGE);
    return WgccdContact(vertices, weights, hit.normal, hit.time, bodies, hit.distance, kind, unresolved);
}
