// Lists the vertices that may be on a plane, or behind it.

#include shared/item_loop
#include shared/points
#include narrow/plane
#include query/crossing_hit
#include query/hit_queue

fn visit(vertex: u32) {
    let heights = heights_of(load_vertex(vertex));
    let hit = pose_hit(VERTEX_PLANE, vec2(vertex), params.plane_body, vec3(vertex), 0.0, false);
    report(meets_plane(vertex) && heights.value.x <= heights.error.x, hit);
}
