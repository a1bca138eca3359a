// What a kernel needs to fill a queue, and to know whether it should.

#include shared/params
#include shared/rounding

var<private> work: u32;
// For kernels that do not prune: the earliest time so far, which is noted once at the end.
var<private> own_time: f32 = 1.0;

// Room for `count` entries. The counter runs past the capacity, which is how an overflow is seen.
fn reserve(queue: u32, count: u32) -> u32 {
    var slot = 0u;
    if count > 0u {
        slot = atomicAdd(&counters[queue], count);
    }
    return slot;
}

// Whether the pass is to do nothing but count its items as visited.
fn is_shut() -> bool {
    return params.gate != NONE && atomicLoad(&counters[select(params.gate, 0u, params.gate == NONE)]) == 0u;
}

// Of an entry in a queue of feature pairs, which has its kind above the first.
fn vertices_of(entry: vec4u) -> vec4u {
    return vec4(entry.x & INDEX_MASK, entry.yzw);
}
