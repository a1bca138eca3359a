// Chains each hit into its bucket.

#include shared/item_loop
#include output/hit_keys

// For each hit, one more than the index of the next in its bucket.
#bind var<storage, read_write> chain: array<u32>;

fn visit(index: u32) {
    if index < atomicLoad(&counters[HIT_QUEUE]) {
        let bucket = bucket_of(load_key(index));
        atomicAdd(&buckets[bucket].count, 1u);
        chain[index] = atomicExchange(&buckets[bucket].head, index + 1u);
    }
}
