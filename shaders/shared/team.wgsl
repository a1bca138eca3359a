// A team is the lanes that write to a queue together, each taking an equal share whoever made the entries.
// It is a subgroup if the adapter gains by that, and otherwise one lane. All its lanes must call these at once.

#include shared/queues

const TEAM = select(1u, SUBGROUP_SIZE, SUBGROUPS);

// Which lane of its team this is.
var<private> mate: u32;

struct Invocation {
    @builtin(workgroup_id) group: vec3u,
#if SUBGROUPS
    @builtin(subgroup_id) team: u32,
    @builtin(subgroup_invocation_id) mate: u32,
#else
    @builtin(local_invocation_index) team: u32,
#end
}

// Comes before all else. Returns the lane's number in its workgroup.
fn join_team(own: Invocation) -> u32 {
#if SUBGROUPS
    mate = own.mate;
#end
    return TEAM * own.team + mate;
}

fn words_from(words: vec4u, source: u32) -> vec4u {
#if SUBGROUPS
    return subgroupShuffle(words, source);
#else
    return words;
#end
}

fn word_from(word: u32, source: u32) -> u32 {
    return words_from(vec4(word), source).x;
}

// Whether the lanes, whose places follow on each other, are all at `end` or beyond.
fn is_team_past(place: u32, end: u32) -> bool {
    return place - mate >= end;
}

// As `reserve`, once for the team.
fn reserve_together(queue: u32, total: u32) -> u32 {
    return word_from(reserve(queue, select(0u, total, mate == 0u)), 0u);
}

// The team's entries in a row, lane after lane.
struct Row {
    before_own: u32,
    total: u32,
}

fn row_of(count: u32) -> Row {
    var sum = count;
#if SUBGROUPS
#unroll k SUBGROUP_BITS
    sum += select(0u, word_from(sum, (mate - (1u << k)) % TEAM), mate >= (1u << k));
#end
#end
    return Row(sum - count, word_from(sum, TEAM - 1u));
}

// The lane that made an entry of the row, and which of its entries that is.
struct Origin {
    source: u32,
    rank: u32,
}

fn origin_of(row: Row, place: u32) -> Origin {
    var source = 0u;
#if SUBGROUPS
#unroll k SUBGROUP_BITS
    let further = source + (TEAM >> (k + 1u));
    source = select(source, further, word_from(row.before_own, further) <= place);
#end
#end
    return Origin(source, place - word_from(row.before_own, source));
}

// The place of the set bit that has `rank` others below it.
fn nth_bit(mask: u32, rank: u32) -> u32 {
    let twos = mask - ((mask >> 1u) & 0x55555555u);
    let fours = (twos & 0x33333333u) + ((twos >> 2u) & 0x33333333u);
    let eights = (fours + (fours >> 4u)) & 0x0f0f0f0fu;
    // How many are set in each run of 16 bits, of 8, and so on.
    let counts = array(eights + (eights >> 8u), eights, fours, twos, mask);
    var left = rank;
    var place = 0u;
#unroll k 5
    const width = 16u >> k;
    let below = (counts[k] >> place) & ((1u << min(width, 8u)) - 1u);
    place += select(0u, width, left >= below);
    left -= select(0u, below, left >= below);
#end
    return place;
}
