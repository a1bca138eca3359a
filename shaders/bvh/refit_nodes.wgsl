// Refits one level of inner nodes.

#include shared/item_loop
#include bvh/inner_node

fn visit(index: u32) {
    refit_inner(params.depths.x, params.first, index - params.first);
}
