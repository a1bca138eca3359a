// Passes on the pairs of the front whose vertices need more than their gap.

#include shared/item_loop
#include front/entries

#table needs
#bind var<storage, read_write> output: array<vec4u>;

fn visit(index: u32) {
    let entry = front_pairs[new_entries() + index];
    let v = entry & vec4(INDEX_MASK);
    // Positive floats order as their bits do.
    let need = vec4(needs(v.x).x, needs(v.y).x, needs(v.z).x, needs(v.w).x);
    let sides = select(vec2(need.x, max(need.y, need.z)), vec2(max(need.x, need.y), need.z), entry.x >> KIND_SHIFT == EDGE_EDGE);
    let is_due = bitcast<f32>(sides.x) + bitcast<f32>(max(sides.y, need.w)) >= gap_of(entry);
    let slot = reserve(params.output, u32(is_due));
    if is_due && slot < arrayLength(&output) {
        output[slot] = pair_of(entry);
    }
}
