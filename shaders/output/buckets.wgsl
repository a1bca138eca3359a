// Results that stay on the GPU are ordered by a hash of their hits, and then by the hits' words.
// Buckets are runs of that order, so their number does not change it.

struct Bucket {
    // The number of hits in it, and after `scan_buckets` the number before it.
    count: atomic<u32>,
    // One more than the index of its first hit.
    head: atomic<u32>,
}

#bind var<storage, read_write> buckets: array<Bucket>;

// About four hits to a bucket.
fn bucket_bits() -> u32 {
    return clamp(firstLeadingBit(atomicLoad(&counters[HIT_QUEUE]) | 4u) - 1u, 1u, firstLeadingBit(arrayLength(&buckets)));
}
