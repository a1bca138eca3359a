// Chains each hit into its bucket.

#include each
#include buckets

#bind var<storage, read> hits: array<Hit>;
// For each hit, one more than the index of the next in its bucket.
#bind var<storage, read_write> chain: array<u32>;

fn visit(index: u32) {
    if index < atomicLoad(&counters[HIT_QUEUE]) {
        let bucket = bucket_of(hits[index]);
        atomicAdd(&buckets[bucket].count, 1u);
        chain[index] = atomicExchange(&buckets[bucket].head, index + 1u);
    }
}
