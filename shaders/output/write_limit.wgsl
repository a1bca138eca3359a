// Puts the earliest hit after the summary, in one workgroup. Of hits at one time, the lowest pair is first.

#include shared/params
#include output/contact_entry

#bind var<storage, read> input: array<ContactHit>;
#bind var<storage, read_write> summary: WgccdLimitedSummary;

// Keeps the loop within a driver's budget.
const MOST_HITS = 1u << 18u;

var<workgroup> bests: array<u32, WORKGROUP>;

fn earlier(a: u32, b: u32) -> u32 {
    let names = vec4(NONE, vec3(INDEX_MASK));
    let first = input[a].vertices & names;
    let second = input[b].vertices & names;
    var before = false;
#unroll i 4
    before = select(first[3u - i] < second[3u - i], before, first[3u - i] == second[3u - i]);
#end
    return select(b, a, select(input[a].time < input[b].time, before, input[a].time == input[b].time));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32) {
    let count = min(min(atomicLoad(&counters[HIT_QUEUE]), arrayLength(&input)), MOST_HITS);
    bests[lane] = 0u;
    for (var hit = lane; hit < count; hit += WORKGROUP) {
        bests[lane] = earlier(hit, bests[lane]);
    }
    workgroupBarrier();
    storageBarrier();
    if lane == 0u {
        for (var other = 1u; other < WORKGROUP; other++) {
            bests[0] = earlier(bests[other], bests[0]);
        }
        let hit = input[bests[0]];
        summary.has_limit = u32(count > 0u && time_to_rank(hit.time) == atomicLoad(&counters[EARLIEST]));
        summary.limit = entry_of(hit);
        // These hits make no list.
        atomicStore(&counters[HIT_QUEUE], 0u);
    }
}
