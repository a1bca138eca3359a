// Writes each inversion out as a caller's kernels see it.

#include output/hit_order
#include query/inversion_hit

#bind var<storage, read> input: array<Hit>;
#bind var<storage, read_write> results: array<WgccdInversion>;

fn visit(index: u32) {
    let hit = input[index];
    results[place_of(index)] = WgccdInversion(hit.element, hit.time);
}
