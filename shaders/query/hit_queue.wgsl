// Appends to the queue of hits. Each query names its own record `Hit`, and all have HIT_WORDS words.

#bind var<storage, read_write> output: array<Hit>;

fn report(found: bool, hit: Hit) {
    let slot = reserve(params.output, u32(found));
    if found && slot < arrayLength(&output) {
        output[slot] = hit;
    }
}
