// The entry point of a kernel that turns each pair into some smaller ones. Its `expand` gives a mask of
// those, and its `entry` makes the one for the lowest bit.
//
// Lanes wait for the one with the most to write. Holding the masks of several pairs evens that out, and saves atomics.

#include shared/items

#bind var<storage, read> input: array<vec2u>;

const HELD = 4u;

// A stack of pairs, each with its mask. Its top is first, and its empty places are last.
alias Held = array<vec3u, HELD>;

fn write_all(stack: Held, count: u32) {
    var held = stack;
    var slot = reserve(params.output, count);
    loop {
        if held[0].z != 0u && slot < arrayLength(&output) {
            output[slot] = entry(held[0].xy, held[0].z);
        }
        slot += 1u;
        held[0].z &= held[0].z - 1u;
        if held[0].z == 0u {
            held = Held(held[1], held[2], held[3], vec3(0u));
        }
        if held[0].z == 0u {
            break;
        }
    }
}

@compute @workgroup_size(WORKGROUP)
fn main(own: Invocation) {
    let items = items_of(own.group, own.groups, own.lane);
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
                let pair = input[index * params.thinning];
                let mask = expand(pair);
                count += countOneBits(mask);
                if mask != 0u {
                    held = Held(vec3(pair, mask), held[0], held[1], held[2]);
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
