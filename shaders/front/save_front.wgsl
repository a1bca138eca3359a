// Saves the queue of leaf pairs as the next query's front.

#include shared/item_loop
#include front/front

#bind var<storage, read> version: u32;
#bind var<storage, read> input: array<vec2u>;

fn visit(index: u32) {
    let count = atomicLoad(&counters[LEAF_QUEUE]);
    if index < count {
        front.pairs[index] = input[index];
    }
    if index == 0u {
        // A stale recording has walked only part of the tree.
        var whole = count <= params.end && version == params.version;
        for (var queue = FIRST_QUEUE; queue < LEAF_QUEUE; queue += 2u) {
            whole &= atomicLoad(&counters[queue]) == atomicLoad(&counters[queue + 1u]);
        }
        front.count = select(0u, count, whole);
        front.whole = u32(whole);
        atomicStore(&counters[FRONT_SIZE], select(0u, count, whole));
    }
}
