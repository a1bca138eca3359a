// Keeps the pairs of the last front that have no fresh vertex. The search finds the others anew.

#include shared/pair_loop
#include front/entries

#table needs

fn expand(index: u32) -> Expansion {
    let entry = old_entry(index);
    let v = entry & vec4(INDEX_MASK);
    return Expansion(entry, u32((needs(v.x).y | needs(v.y).y | needs(v.z).y | needs(v.w).y) == 0u));
}

fn put(slot: u32, entry: vec4u, bit: u32) {
    add_entry(slot, entry);
}
