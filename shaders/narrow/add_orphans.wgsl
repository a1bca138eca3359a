// Adds the O-Set, the pairs of features that only adjacent elements have, to those to be tested.

#include shared/item_loop
#include shared/points
#include shared/bodies
#include narrow/polygon

// An unused entry is all zeros, which no pair is.
#bind var<storage, read> orphans: array<vec4u>;
#bind var<storage, read_write> output: array<vec4u>;

fn visit(index: u32) {
    let pair = orphans[index];
    var wanted = any(pair != vec4(0u));
#if FRONT
    wanted &= load_vertex(pair.x & INDEX_MASK).is_fresh | load_vertex(pair.y).is_fresh | load_vertex(pair.z).is_fresh
        | load_vertex(pair.w).is_fresh;
#end
#if FILTERS
    // Adjacent elements are of one body.
    let flags = TAG_SELF_COLLIDES | TAG_MOVES;
    wanted = wanted && (load_body(load_vertex(pair.y).body).tag.w & flags) == flags;
#end
#if SEPARATING_AXES
#if !SWEPT
    let polygon = rough_polygon(vertices_of(pair), pair.x >> KIND_SHIFT == EDGE_EDGE);
    wanted &= !(separates(polygon, middle_normal(polygon)) | separates(polygon, vec4(1.0) * polygon.start));
#end
#end
    let slot = reserve(params.output, u32(wanted));
    if wanted && slot < arrayLength(&output) {
        output[slot] = pair;
    }
}
