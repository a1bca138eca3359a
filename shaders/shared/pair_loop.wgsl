// The entry point of a kernel that turns each of its pairs into some entries of a queue, or into none. Its
// `expand` gives a `Pair` with a mask of those, and its `put` writes the one for the lowest bit.
//
// Lanes wait for the one with the most to write. Holding the masks of several pairs evens that out, and saves atomics.

#include shared/items

struct Expansion {
    pair: Pair,
    mask: u32,
}

const HELD = 4u;

// A stack. Its top is first, and its empty places are last.
alias Held = array<Expansion, HELD>;

fn write_all(stack: Held, count: u32) {
    var held = stack;
    var slot = reserve(params.output, count);
    loop {
        if held[0].mask != 0u {
            put(slot, held[0]);
        }
        slot += 1u;
        held[0].mask &= held[0].mask - 1u;
        if held[0].mask == 0u {
            held = Held(held[1], held[2], held[3], Expansion());
        }
        if held[0].mask == 0u {
            break;
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(own: Invocation) {
    let items = items_of(own.group, own.lane);
    var index = items.first;
    if index >= items.end {
        return;
    }
    var visited = 0u;
    loop {
        var held = Held();
        var count = 0u;
        var round = 0u;
        // Every lane makes all the rounds, since Mesa's software GL goes on computing for one that has left.
        loop {
            if index < items.end {
                let expansion = expand(index * params.thinning);
                count += countOneBits(expansion.mask);
                if expansion.mask != 0u {
                    held = Held(expansion, held[0], held[1], held[2]);
                }
                visited += 1u;
                index += STRIP;
            }
            round += 1u;
            if round == HELD {
                break;
            }
        }
        write_all(held, count);
        if index >= items.end {
            break;
        }
    }
    count_visits(visited);
}
