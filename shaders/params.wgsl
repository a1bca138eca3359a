// What every kernel is told about its dispatch, and the counters that all of them share.

struct Params {
    // Items `first .. end` are visited; a queue's own count may end them sooner.
    first: u32,
    end: u32,
    // Counter slots of the queues read and written, and of the kernel's work count.
    input: u32,
    output: u32,
    side_output: u32,
    tally: u32,
    // Always 0, which no compiler can know.
    zero: u32,
    separation: f32,
    // Of the start and end positions, in words.
    offsets: vec2u,
    strides: vec2u,
    start_count: u32,
    // Of the scene when the query was recorded, for the kernels that look.
    version: u32,
    // Where `refit` reports its costs, the epoch for `loosen`, or the visits that `finish` expects.
    detail: u32,
    // 1 if the host will repeat the pass should its input have overflowed.
    is_retried: u32,
}

#bind var<uniform> params: Params;
#bind var<storage, read_write> counters: array<atomic<u32>>;

// Times are stored as their distance below 1 in bits, so that cleared memory means "no contact".
const ONE_BITS = 0x3f800000u;

fn time_to_rank(time: f32) -> u32 {
    return ONE_BITS - (bitcast<u32>(time) & 0x7fffffffu);
}

fn rank_to_time(rank: u32) -> f32 {
    return bitcast<f32>(ONE_BITS - rank);
}

// The part of the step that can still change the answer.
fn window_end() -> f32 {
#if PRUNE
    return rank_to_time(atomicLoad(&counters[EARLIEST]));
#else
    return 1.0;
#end
}
