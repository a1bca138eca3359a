// Writes each contact out as a caller's kernels see it.

#include output/hit_order
#include output/contact_entry

#bind var<storage, read> input: array<Hit>;
#bind var<storage, read_write> results: array<WgccdContact>;

fn visit(index: u32) {
    results[place_of(index)] = entry_of(input[index]);
}
