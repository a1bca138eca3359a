// Passes on some of the last front's pairs. The earliest contact among them bounds how far a search must look.

#include shared/item_loop
#include front/entries

#bind var<storage, read_write> output: array<vec4u>;

const LEAST_STRIDE = 16u;

fn visit(index: u32) {
    let place = index * max(front.count / FRONT_SAMPLE + 1u, LEAST_STRIDE);
    // After an edit they may no longer be pairs.
    let is_pair = !is_lost() && front.revision == params.revision && place < front.count;
    let slot = reserve(params.output, u32(is_pair));
    if is_pair && slot < arrayLength(&output) {
        output[slot] = pair_of(old_entry(place));
    }
}
