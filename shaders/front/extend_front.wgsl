// Adds the pairs that a search of the anchors has left to the front, each with its gap.

#include shared/pair_loop
#include shared/points
#include narrow/polygon
#include narrow/nearest
#include narrow/spelling
#include front/entries

#bind var<storage, read> input: array<vec4u>;

// The elementary test's reach, and the rounding of a height.
const GAP_MARGIN: f32 = CULL_MARGIN;

fn expand(index: u32) -> Expansion {
    let pair = input[index];
    let kind = pair.x >> KIND_SHIFT;
    let vertices = vec4(pair.x & INDEX_MASK, pair.yzw);
    // Its separation is the sum of the leashes.
    let polygon = rough_polygon(vertices, kind == EDGE_EDGE);
    let axis = direction(nearest(0.5 * (polygon.start + polygon.end), Corners(), polygon.is_parallelogram).axis);
    let height = opaque(min4(min(heights(polygon.start, axis), heights(polygon.end, axis))));
    let gap = opaque(height - opaque(GAP_MARGIN * polygon.size + 0x1p-100));
    // The host may read them, and orders them as they are.
    let spelled = canonical(vertices, kind) | vec4(kind << KIND_SHIFT, 0u, 0u, 0u);
    return Expansion(entry_of(spelled, gap / polygon.scale), u32(gap <= polygon.separation));
}

fn put(slot: u32, kept: Expansion) {
    add_entry(slot, kept.pair);
}
