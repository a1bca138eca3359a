// Adds the pairs that a search of the anchors has left to the front, each with its gap.

#include shared/pair_loop
#include shared/points
#include narrow/polygon
#include narrow/spelling
#include front/entries

#bind var<storage, read> input: array<vec4u>;
// If all anchors are new, the pairs that are due.
#bind var<storage, read_write> side_output: array<vec4u>;

// The elementary test's reach, and the rounding of a height.
const GAP_MARGIN: f32 = CULL_MARGIN;

// Toward the polygon's nearest point, found without care. A poor axis only makes a gap smaller.
fn rough_axis(corners: Corners, is_parallelogram: bool) -> vec3f {
    let base = corner(corners, 0u);
    let sides = mat2x3(corner(corners, 1u) - base, corner(corners, 2u) - base);
    let normal = cross(sides[0], sides[1]);
    let squares = larger2(vec2(dot(sides[0], sides[0]), dot(sides[1], sides[1])), vec2(TINY));
    let mixed = dot(sides[0], sides[1]);
    let along = base * sides;
    let area = dot(normal, normal);
    let free = (along.yx * mixed - along * squares.yx) / larger(area, TINY);
    let y = saturate(-(along.y + saturate(free.x) * mixed) / squares.y);
    let x = saturate(-(along.x + y * mixed) / squares.x);
    let far = saturate((along.x - along.y + squares.x - mixed) / larger(squares.x - 2.0 * mixed + squares.y, TINY));
    let place = select(vec2(x, y), vec2(1.0 - far, far), !is_parallelogram & (x + y > 1.0));
    let is_inside = all(free > vec2(0.0)) & all(select(vec2(free.x + free.y), free, is_parallelogram) < vec2(1.0));
    // Across a small gap the point is mostly rounding, and the normal is not.
    return select(base + sides * place, normal * dot(base, normal), is_inside & (area > U * squares.x * squares.y));
}

fn expand(index: u32) -> Expansion {
    let pair = input[index];
    let kind = pair.x >> KIND_SHIFT;
    let vertices = vertices_of(pair);
    // Its separation is the sum of the leashes.
    let polygon = rough_polygon(vertices, kind == EDGE_EDGE);
    let axis = opaque3(direction(rough_axis(polygon.start + polygon.end, polygon.is_parallelogram)));
    let height = opaque(min4(min(heights(polygon.start, axis), heights(polygon.end, axis))));
    let gap = opaque(height - opaque(GAP_MARGIN * polygon.size + 0x1p-100));

    // Each new leash has half of `unused_separation` that this query does not need.
    let is_due = (params.renews_all != 0u) & (gap <= opaque(polygon.separation - params.unused_separation * polygon.scale));
    let slot = reserve(params.side_output, u32(is_due));
    if is_due && slot < arrayLength(&side_output) {
        side_output[slot] = pair;
    }
    // The host may read the front, and orders it as it is.
    let spelled = canonical(vertices, kind) | vec4(kind << KIND_SHIFT, 0u, 0u, 0u);
    return Expansion(entry_of(spelled, gap / polygon.scale), u32(gap <= polygon.separation));
}

fn put(slot: u32, entry: vec4u, bit: u32) {
    add_entry(slot, entry);
    // If no pass visits the front, this count is what shows an overflow.
    work += u32(slot < front_room());
}
