// What every kernel is told about its dispatch, and the counters that all of them share.

struct Params {
    // Items `first .. end` are visited; a queue's own count may end them sooner.
    first: u32,
    end: u32,
    // Only one item in this many is visited.
    thinning: u32,
    // 1 if the host will repeat the pass should its input have overflowed.
    is_retried: u32,
    // Counter slots, or NONE: of the queues read and written, of the items visited and of the work done.
    input: u32,
    output: u32,
    side_output: u32,
    visits: u32,
    tally: u32,
    // Always 0, which no compiler can know.
    zero: u32,
    separation: f32,
    // Of the scene when the query was recorded, for the kernels that look.
    version: u32,

    // For `gather_points`. The offsets and strides of the start and end positions are in words.
    offsets: vec2u,
    strides: vec2u,
    start_count: u32,
    // 1 if the fourth word of each start position has a bit for each coordinate that was rounded.
    has_rounding: u32,

    // For the kernels that read positions. 1 if thickness counts.
    is_thick: u32,
    // The unit of rounding of the positions that the caller will make from a fraction, or 0.
    drift_unit: f32,
    // What that rounding comes to at the origin that the host has taken off.
    origin_drift: f32,
    // Which hits the host will test again: NO_HITS, DOUBTFUL_HITS or ALL_HITS.
    retested: u32,
    // Pruning stops short of this time.
    least_window: f32,

    // How far a plane goes along its normal.
    plane_move: f32,
    // A counter slot, or NONE. The pass does nothing if that counter is 0.
    gate: u32,
    // For the front. It is of no use once the epoch has changed, and the revision counts edits.
    epoch: u32,
    revision: u32,
    // The separation that new leashes allow for, and the most that they have to spare, in sizes of an element.
    front_separation: f32,
    skin: f32,
    // 1 if the passes that search the tree are left out, so that a broken leash is a fault.
    skips_search: u32,
    // When in the anchors' own step this one starts, and how long it is there.
    along: vec2f,
    // For `publish_summary`: the items in all passes over fixed ranges, and the hits that the host
    // can read from their queue.
    expected_visits: u32,
    host_room: u32,
    // The share of the way to a contact that the results give.
    time_share: f32,
    // The number that the host expects the last stage to echo, and that of its last upload.
    ticket: u32,
    receipt: u32,
    // For `publish_summary`: they differ if these parameters are left from an earlier recording.
    stamp: u32,
    due_stamp: u32,

    // For a pass over a plane. It passes over the vertices that have one of these bits.
    plane_bits: u32,
    plane_normal: vec3f,
    plane_body: u32,
    // A point at the start, and how far that can be from the plane.
    plane_point: vec3f,
    plane_error: f32,
    // Where the excused pairs of patches start among the exemptions, and how many there are.
    patch_pairs: vec2u,
    // For a pass over levels of the tree: the depth of the first, and one more than that of the last.
    depths: vec2u,
    // For the front: the queries for which a leash is stretched to last.
    lifetime: f32,
    // 1 if no leash is checked, and every vertex gets a new anchor.
    renews_all: u32,
    // The counter slot from which invocations draw their turns, or NONE, and the runs that the items are cut into.
    turns: u32,
    runs: u32,
    // How far the separation is below that of new leashes.
    unused_separation: f32,
    // 1 if the tree and the anchors' points are as the last search of the front left them.
    is_partial: u32,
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

fn earliest_time() -> f32 {
    return rank_to_time(atomicLoad(&counters[EARLIEST]));
}

// Lowers the query's first time to this one.
fn note_time(time: f32) {
    if time_to_rank(time) > atomicLoad(&counters[EARLIEST]) {
        atomicMax(&counters[EARLIEST], time_to_rank(time));
    }
}
