// Results that stay on the GPU are ordered by a hash of what they name, and then by the names.
// Buckets are runs of that order, so their number does not change it.

#include hits

struct Bucket {
    // The number of hits in it, and after `scan` the number before it.
    count: atomic<u32>,
    // One more than the index of its first hit.
    head: atomic<u32>,
}

#bind var<storage, read_write> buckets: array<Bucket>;

fn mix_in(state: u32, word: u32) -> u32 {
    let mixed = (state ^ word) * 0x9e3779b1u;
    return (mixed ^ (mixed >> 15u)) * 0x85ebca6bu;
}

fn hash_of(hit: Hit) -> u32 {
    return mix_in(mix_in(mix_in(mix_in(mix_in(1u, hit.vertices.x), hit.vertices.y), hit.vertices.z), hit.vertices.w), hit.extra);
}

// About four hits to a bucket.
fn bucket_bits() -> u32 {
    return clamp(firstLeadingBit(atomicLoad(&counters[HIT_QUEUE]) | 4u) - 1u, 1u, firstLeadingBit(arrayLength(&buckets)));
}

fn bucket_of(hit: Hit) -> u32 {
    return hash_of(hit) >> (32u - bucket_bits());
}
