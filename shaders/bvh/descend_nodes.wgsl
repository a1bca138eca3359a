// Takes the traversal one level down.

#include shared/team_loop
#include bvh/descent

#bind var<storage, read> input: array<vec2u>;

const AT_ONCE = 1u;

fn reserve_nodes(total: u32) -> u32 {
    return reserve_together(params.output, total);
}

fn put_nodes(slot: u32, pair: vec2u) {
    if slot < arrayLength(&output) {
        output[slot] = pair;
    }
}

fn visit_some(index: u32, end: u32) {
    var children = Children();
    if index < end {
        children = children_of(input[index * params.thinning]);
        visited += 1u;
    }
    write_children(children);
}
