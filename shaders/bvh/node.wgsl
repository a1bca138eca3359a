// Where each part of a node lies. Nothing else knows these offsets; src/pipeline/config.rs has the two sizes.
//
// A slab is (low at the start, low at the end, high at the start, high at the end) along one axis.
// A node has two records of 16-byte words:
//
// - In `nodes`, for traversal, it describes its four children: their links, their volumes and, with
//   filters, their tags. Moving volumes are a slab for each child and axis. Standing volumes are, for
//   each axis, the four lows and then the four highs.
// - In `bounds`, for its parent's refit, it describes itself: a slab for each axis, its costs and
//   HAS_FRESH, with filters its tag, and with cones its patch.

fn links_at(node: u32) -> u32 {
    return NODE_STRIDE * node;
}

fn child_slab_at(node: u32, child: u32, axis: u32) -> u32 {
    return NODE_STRIDE * node + 1u + AXES * child + axis;
}

fn child_lows_at(node: u32, axis: u32) -> u32 {
    return NODE_STRIDE * node + 1u + 2u * axis;
}

fn child_highs_at(node: u32, axis: u32) -> u32 {
    return child_lows_at(node, axis) + 1u;
}

fn child_tag_at(node: u32, child: u32) -> u32 {
    return NODE_STRIDE * (node + 1u) - 4u + child;
}

fn slab_at(node: u32, axis: u32) -> u32 {
    return BOUNDS_STRIDE * node + axis;
}

fn costs_at(node: u32) -> u32 {
    return slab_at(node, AXES);
}

fn tag_at(node: u32) -> u32 {
    return costs_at(node) + 1u;
}

// Two words.
fn patch_at(node: u32) -> u32 {
    return tag_at(node) + u32(FILTERS);
}

fn binormal_cone_at(node: u32) -> u32 {
    return patch_at(node) + 2u;
}
