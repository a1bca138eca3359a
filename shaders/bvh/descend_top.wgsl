// Takes the traversal from the root through the top levels. Their pairs are too few to overflow.

#include shared/one_workgroup
#include bvh/descent

// Levels take turns between the first TOP_PAIRS and the rest.
#bind var<storage, read_write> top_pairs: array<vec2u>;

var<workgroup> counts: array<atomic<u32>, TOP_DEPTHS + 1u>;
var<workgroup> visited: atomic<u32>;
// The depth of the pairs that are being made.
var<private> below: u32;

fn start_of(depth: u32) -> u32 {
    return (TOP_DEPTHS - 1u - depth) % 2u * TOP_PAIRS;
}

fn reserve_nodes(total: u32) -> u32 {
    let is_last = below == params.depths.y;
    var kept = 0u;
    if mate == 0u && !is_last {
        kept = atomicAdd(&counts[below], total);
    }
    return word_from(kept, 0u) + reserve_together(params.output, select(0u, total, is_last));
}

fn put_nodes(slot: u32, pair: vec2u) {
    if below < params.depths.y {
        top_pairs[start_of(below) + slot] = pair;
    } else if slot < arrayLength(&output) {
        output[slot] = pair;
    }
}

@compute @workgroup_size(LANES)
fn main(own: Invocation) {
    let lane = join_team(own);
    if lane == 0u {
        top_pairs[start_of(0u)] = vec2(0u);
        atomicStore(&counts[0], u32(!is_shut()));
    }
    var total = 0u;
    var own_visits = 0u;
    for (var depth = 0u; depth < params.depths.y; depth++) {
        workgroupBarrier();
        storageBarrier();
        below = depth + 1u;
        let count = atomicLoad(&counts[depth]);
        total += count;
        var index = lane;
        loop {
            var children = Children();
            if index < count {
                children = children_of(top_pairs[start_of(depth) + index]);
                own_visits += 1u;
            }
            write_children(children);
            index += LANES;
            if is_team_past(index, count) {
                break;
            }
        }
    }
    atomicAdd(&visited, own_visits);
    workgroupBarrier();
    atomicAdd(&counters[params.tally], work);
    // Its one item counts as visited only if no loop was cut short.
    if lane == 0u && atomicLoad(&visited) == total && below == params.depths.y {
        atomicAdd(&counters[params.visits], 1u);
    }
}
