// Turns the buckets' counts into their first places, in one workgroup.

#include shared/params
#include output/buckets

const LANES = 256u;

var<workgroup> totals: array<u32, LANES>;

@compute @workgroup_size(LANES)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = 1u << bucket_bits();
    let share = (count + LANES - 1u) / LANES;
    let first = min(lane * share, count);
    let end = min(first + share, count);
    var total = 0u;
    for (var i = first; i < end; i++) {
        total += atomicLoad(&buckets[i].count);
    }
    totals[lane] = total;
    workgroupBarrier();
    var place = 0u;
    for (var i = 0u; i < min(lane, count); i++) {
        place += totals[i];
    }
    for (var i = first; i < end; i++) {
        place += atomicExchange(&buckets[i].count, place);
    }
}
