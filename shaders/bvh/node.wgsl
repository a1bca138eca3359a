// Where each part of a node lies. Nothing else knows these offsets; src/pipeline/config.rs has the two sizes.
//
// A slab is (low at the start, low at the end, high at the start, high at the end) along one axis.
// A node has two records of 16-byte words:
//
// - In `nodes`, for traversal, it describes its four children: their links, their volumes and, with
//   filters, their tags. Moving volumes are a slab for each child and axis. Standing volumes are, for
//   each axis, the four lows and then the four highs. With rings, a leaf also has its elements' corners.
// - In `bounds`, for its parent's refit, it describes itself: a slab for each axis, or two in a word if they stand;
//   its costs, HAS_FRESH and the apex of its hull; with filters its tag, with slivers its hull, and with cones its patch.

fn merge_slabs(a: vec4f, b: vec4f) -> vec4f {
    return vec4(min(a.xy, b.xy), max(a.zw, b.zw));
}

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

fn child_corners_at(node: u32, corner: u32) -> u32 {
    return NODE_STRIDE * (node + 1u) - 4u * u32(FILTERS) - CORNERS + corner;
}

fn marked_corner(vertex: u32, has_clear_ring: bool) -> u32 {
    return 2u * vertex + u32(!has_clear_ring);
}

fn child_tag_at(node: u32, child: u32) -> u32 {
    return NODE_STRIDE * (node + 1u) - 4u + child;
}

const SLABS_PER_WORD = 1u + u32(STANDING_VOLUMES);
const COSTS_WORD = (AXES + SLABS_PER_WORD - 1u) / SLABS_PER_WORD;
const TAG_WORD = COSTS_WORD + 1u;
// Six words.
const HULL_WORD = TAG_WORD + u32(FILTERS);
// Two words.
const PATCH_WORD = HULL_WORD + 6u * u32(SLIVERS);
const BINORMAL_WORD = PATCH_WORD + 2u;
