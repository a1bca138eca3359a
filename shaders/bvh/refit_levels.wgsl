// Refits a run of small levels of inner nodes, from the deepest up.

#include shared/one_workgroup
#include bvh/inner_node

#bind var<storage, read> level_spans: array<vec2u>;

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    let is_open = !is_shut();
    var visited = 0u;
    for (var depth = params.depths.y; depth > params.depths.x; depth--) {
        let span = level_spans[depth - 1u];
        for (var place = lane; place < select(0u, span.y, is_open); place += LANES) {
            refit_inner(depth - 1u, span.x, place);
            visited += 1u;
        }
        storageBarrier();
    }
    atomicAdd(&counters[params.visits], select(u32(lane == 0u) * (params.end - params.first), visited, is_open));
}
