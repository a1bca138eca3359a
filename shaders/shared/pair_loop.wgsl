// For a kernel that turns each of its pairs into some entries of a queue, or into none. Its `expand` gives
// the pair with a mask of those, and its `put` writes the one for a bit.
//
// Holding the masks of several pairs evens out what there is to write, and saves atomics.

#include shared/team_loop

const AT_ONCE = HELD_PAIRS;

struct Expansion {
    // A pair that takes two words repeats them.
    pair: vec4u,
    mask: u32,
}

// A held mask has the number of its bits above it, since software adapters are slow to count them.
const COUNT_SHIFT = 24u;

alias Held = array<Expansion, HELD_PAIRS>;

fn write_all(held: Held, count: u32) {
    let row = row_of(count);
    let first_slot = reserve_together(params.output, row.total);
    var place = mate;
    loop {
        let origin = origin_of(row, place);
        var rank = origin.rank;
        var taken = Expansion();
#unroll k HELD_PAIRS
        let lies_further = rank >= taken.mask >> COUNT_SHIFT;
        rank -= select(0u, taken.mask >> COUNT_SHIFT, lies_further);
        taken.pair = select(taken.pair, words_from(held[k].pair, origin.source), lies_further);
        taken.mask = select(taken.mask, word_from(held[k].mask, origin.source), lies_further);
#end
        if place < row.total {
            put(first_slot + place, taken.pair, nth_bit(taken.mask, rank));
        }
        place += TEAM;
        if is_team_past(place, row.total) {
            break;
        }
    }
}

// In a team each lane holds a run of items. The entries then keep their order, and the first load fetches for all four.
fn held_item(first: u32, k: u32) -> u32 {
    return select(first + k * STRIP, first - mate + HELD_PAIRS * mate + k, SUBGROUPS);
}

fn visit_some(first: u32, end: u32) {
    var held = Held();
    var count = 0u;
    var round = 0u;
    // Every lane makes all the rounds, since Mesa's software GL goes on computing for one that has left.
    loop {
        let index = held_item(first, HELD_PAIRS - 1u - round);
        var expansion = Expansion();
        if index < end {
            expansion = expand(index * params.thinning);
            visited += 1u;
        }
        let own = countOneBits(expansion.mask);
        held = Held(Expansion(expansion.pair, expansion.mask | (own << COUNT_SHIFT)), held[0], held[1], held[2]);
        count += own;
        round += 1u;
        if round == HELD_PAIRS {
            break;
        }
    }
    write_all(held, count);
}
