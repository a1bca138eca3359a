// Each node's record of itself. If that is too much for one binding, its words take turns among four.

#include bvh/node

#bind var<storage, read_write> bounds: array<vec4u>;
#if SPLIT_BOUNDS
#bind var<storage, read_write> bounds_1: array<vec4u>;
#bind var<storage, read_write> bounds_2: array<vec4u>;
#bind var<storage, read_write> bounds_3: array<vec4u>;

fn place_in_part(node: u32, word: u32) -> u32 {
    return (BOUNDS_STRIDE + 3u) / 4u * node + word / 4u;
}
#end

// `word` is a constant wherever these are called, so the branches cost nothing.
fn load_bound(node: u32, word: u32) -> vec4u {
#if SPLIT_BOUNDS
    let at = place_in_part(node, word);
    var value: vec4u;
    if word % 4u == 0u {
        value = bounds[at];
    } else if word % 4u == 1u {
        value = bounds_1[at];
    } else if word % 4u == 2u {
        value = bounds_2[at];
    } else {
        value = bounds_3[at];
    }
    return value;
#else
    return bounds[BOUNDS_STRIDE * node + word];
#end
}

fn store_bound(node: u32, word: u32, value: vec4u) {
#if SPLIT_BOUNDS
    let at = place_in_part(node, word);
    if word % 4u == 0u {
        bounds[at] = value;
    } else if word % 4u == 1u {
        bounds_1[at] = value;
    } else if word % 4u == 2u {
        bounds_2[at] = value;
    } else {
        bounds_3[at] = value;
    }
#else
    bounds[BOUNDS_STRIDE * node + word] = value;
#end
}

alias Slabs = array<vec4f, AXES>;

fn load_slabs(node: u32) -> Slabs {
    var slabs: Slabs;
    var word: vec4f;
#unroll axis AXES
    if axis % SLABS_PER_WORD == 0u {
        word = bitcast<vec4f>(load_bound(node, axis / SLABS_PER_WORD));
    }
    slabs[axis] = select(word, select(word.xxyy, word.zzww, axis % 2u == 1u), STANDING_VOLUMES);
#end
    return slabs;
}

fn store_slabs(node: u32, slabs: Slabs) {
#unroll axis AXES
    if axis % SLABS_PER_WORD == 0u {
        let word = select(slabs[axis], vec4(slabs[axis].xz, slabs[(axis + 1u) % AXES].xz), STANDING_VOLUMES);
        store_bound(node, axis / SLABS_PER_WORD, bitcast<vec4u>(word));
    }
#end
}
