// Writes each inversion out as a caller's kernels see it.

#include output/hit_order
#include query/inversion_hit

#bind var<storage, read> input: array<Hit>;
#bind var<storage, read_write> results: array<WgccdInversion>;
#bind var<storage, read_write> unresolved_flags: array<u32>;

fn visit(index: u32) {
    let hit = input[index];
    let place = place_of(index);
    results[place] = WgccdInversion(hit.element, hit.time);
    unresolved_flags[place] = hit.unresolved;
}
