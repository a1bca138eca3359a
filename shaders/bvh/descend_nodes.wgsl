// Takes the traversal one level down.

#include shared/item_loop
#include bvh/descent

#bind var<storage, read> input: array<vec2u>;

fn reserve_nodes(count: u32) -> u32 {
    return reserve(params.output, count);
}

fn put_nodes(slot: u32, pair: vec2u) {
    if slot < arrayLength(&output) {
        output[slot] = pair;
    }
}

fn visit(index: u32) {
    descend(input[index]);
}
