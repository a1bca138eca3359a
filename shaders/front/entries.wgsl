// The front's pairs, each with a lower bound on the distance between its anchors. A search copies
// those that it keeps to the other half of their buffer.

#include front/front

#bind var<storage, read_write> front_pairs: array<vec4u>;

fn front_room() -> u32 {
    return arrayLength(&front_pairs) / 2u;
}

fn old_entry(index: u32) -> vec4u {
    return front_pairs[front.side * front_room() + index];
}

// Where this query's entries start.
fn new_entries() -> u32 {
    return (front.side ^ u32(atomicLoad(&counters[BROKEN_LEASHES]) != 0u)) * front_room();
}

fn add_entry(slot: u32, entry: vec4u) {
    if slot < front_room() {
        front_pairs[new_entries() + slot] = entry;
    }
}

// The gap's upper 16 bits go above the second and third vertices, which rounds it down.
fn entry_of(pair: vec4u, gap: f32) -> vec4u {
    let bits = select(0u, bitcast<u32>(gap), gap > 0.0);
    return pair | (vec4(0u, bits, bits << 8u, 0u) & vec4(~INDEX_MASK));
}

fn gap_of(entry: vec4u) -> f32 {
    return bitcast<f32>((entry.y & ~INDEX_MASK) | ((entry.z >> INDEX_BITS) << 16u));
}

// As the queues of feature pairs have it.
fn pair_of(entry: vec4u) -> vec4u {
    return entry & vec4(NONE, vec3(INDEX_MASK));
}
