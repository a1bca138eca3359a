// Chains each hit into its bucket.

#include each
#include buckets

#bind var<storage, read_write> hits: array<Hit>;

fn visit(index: u32) {
    if index < atomicLoad(&counters[HIT_QUEUE]) {
        let bucket = bucket_of(hits[index]);
        atomicAdd(&buckets[bucket].count, 1u);
        hits[index].next = atomicExchange(&buckets[bucket].head, index + 1u);
    }
}
