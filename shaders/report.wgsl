// Appends to the queue of hits.

#include hits

#bind var<storage, read_write> output: array<Hit>;

fn report(found: bool, vertices: vec4u, time: f32, unresolved: bool, extra: u32) {
    let slot = reserve(params.output, u32(found));
    if found && slot < arrayLength(&output) {
        output[slot] = Hit(vertices, time, u32(unresolved), extra, 0u);
    }
}
