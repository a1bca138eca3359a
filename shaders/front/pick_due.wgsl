// Passes on the pairs of the front whose vertices need more than their gap.

#include shared/pair_loop
#include front/entries

#table needs
#bind var<storage, read_write> output: array<vec4u>;

fn expand(index: u32) -> Expansion {
    let entry = front_pairs[new_entries() + index];
    let v = entry & vec4(INDEX_MASK);
    // Positive floats order as their bits do.
    let need = vec4(needs(v.x).x, needs(v.y).x, needs(v.z).x, needs(v.w).x);
    let sides = select(vec2(need.x, max(need.y, need.z)), vec2(max(need.x, need.y), need.z), entry.x >> KIND_SHIFT == EDGE_EDGE);
    let is_due = bitcast<f32>(sides.x) + bitcast<f32>(max(sides.y, need.w)) >= gap_of(entry);
    return Expansion(pair_of(entry), u32(is_due));
}

fn put(slot: u32, pair: vec4u, bit: u32) {
    if slot < arrayLength(&output) {
        output[slot] = pair;
    }
}
