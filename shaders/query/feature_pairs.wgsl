// The queue of feature pairs that culling has left, as the elementary test takes them.

#include shared/item_loop
#include shared/points
#include narrow/elementary
#include narrow/spelling

#bind var<storage, read> input: array<vec4u>;

fn load_pair(index: u32) -> FeaturePair {
    let entry = input[index];
    let kind = entry.x >> KIND_SHIFT;
    return make_pair(kind, canonical(vec4(entry.x & INDEX_MASK, entry.yzw), kind));
}
