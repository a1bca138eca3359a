// Keeps the pairs of the last front that have no fresh vertex. The search finds the others anew.

#include shared/item_loop
#include front/entries

#table needs

fn visit(index: u32) {
    let entry = old_entry(index);
    let v = entry & vec4(INDEX_MASK);
    add_entry((needs(v.x).y | needs(v.y).y | needs(v.z).y | needs(v.w).y) == 0u, entry);
}
