// Starts the queue of leaf pairs with those of the front that still hold.

#include shared/item_loop
#include front/front
#include shared/marks

#bind var<storage, read_write> output: array<vec2u>;

fn visit(index: u32) {
    let pair = front.pairs[index];
    let holds = index < front.count && atomicLoad(&marks[pair.x & INDEX_MASK].moved) == SETTLED
        && atomicLoad(&marks[pair.y & INDEX_MASK].moved) == SETTLED;
    let slot = reserve(params.output, u32(holds));
    if holds && slot < arrayLength(&output) {
        output[slot] = pair;
    }
}
