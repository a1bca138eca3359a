// The place of each hit in a list that stays on the GPU.

#include shared/item_loop
#include shared/results
#include output/hit_keys

#bind var<storage, read> chain: array<u32>;

const LONGEST_BUCKET = 512u;

fn comes_before(a: Key, b: Key) -> bool {
    var before = false;
#unroll i HIT_KEY_WORDS
    before = select(a[i] < b[i], before, a[i] == b[i]);
#end
    return select(hash_of(a) < hash_of(b), before, hash_of(a) == hash_of(b));
}

fn place_of(hit: u32) -> u32 {
    let key = load_key(hit);
    let bucket = bucket_of(key);
    var place = atomicLoad(&buckets[bucket].count);
    var next = atomicLoad(&buckets[bucket].head);
    for (var i = 0u; next != 0u && i < LONGEST_BUCKET; i++) {
        place += u32(comes_before(load_key(next - 1u), key));
        next = chain[next - 1u];
    }
    if next != 0u {
        atomicStore(&counters[CUT_SHORT], 1u);
    }
    return place;
}
