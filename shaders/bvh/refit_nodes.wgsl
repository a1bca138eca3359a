// Refits one level of inner nodes.

#include shared/sparse_loop
#include bvh/inner_node

fn is_outdated(index: u32) -> bool {
    let node = levels[index];
    let children = links[node];
    var is_fresh = has_fresh(node);
#unroll child 4
    is_fresh |= has_fresh(select(children.x, children[child], children[child] != NONE) & INDEX_MASK);
#end
    return is_fresh;
}

fn visit(index: u32) {
    refit_inner(params.depths.x, params.first, index - params.first);
}
