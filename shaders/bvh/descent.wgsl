// Takes pairs of nodes a level down. Pairs of two leaves go to the side output. The kernel says with
// `reserve_nodes`, which a team calls together, and with `put_nodes` where the others go.

#include bvh/overlap
#if SLIVERS
#include bvh/hulls
#end
#if CONES
#include narrow/verdicts
#include bvh/bounds
#include narrow/cones
#end

#bind var<storage, read_write> output: array<vec2u>;
#bind var<storage, read_write> side_output: array<vec2u>;

// The links of two nodes, and a mask of the pairs that go on.
struct Children {
    a: vec4u,
    b: vec4u,
    mask: u32,
}

fn children_of(pair: vec2u) -> Children {
    let node = pair & vec2(INDEX_MASK);
    var a = nodes(links_at(node.x));
    var b = nodes(links_at(node.y));
    var mask = pairs_of(present(a), present(b)) & select(0xffffu, DIAGONAL | ABOVE_DIAGONAL, pair.x == pair.y);
#if CONES
    if pair.x == pair.y && is_culled(node.x) {
        mask = 0u;
        atomicAdd(&counters[PATCHES_CULLED], 1u);
        atomicAdd(&counters[TRIANGLES_CULLED], load_patch(node.x).triangles);
    }
#end
#if FRONT
    mask &= fresh_pairs(a, b);
#end
#if SLIVERS
    mask = select(mask, 0u, hulls_are_apart(node.x, node.y));
#end
    work += countOneBits(mask);
    mask &= volumes_meet(node.x, node.y) & allowed(node.x, node.y);
    // A leaf waits, whole, for the other side to reach its leaves.
    if (pair.x & LEAF) != 0u {
        a = vec4(pair.x);
        mask = (mask | (mask >> 4u) | (mask >> 8u) | (mask >> 12u)) & 15u;
    }
    if (pair.y & LEAF) != 0u {
        b = vec4(pair.y);
        mask = (mask | (mask >> 1u) | (mask >> 2u) | (mask >> 3u)) & 0x1111u;
    }
    return Children(a, b, mask);
}

fn write_children(own: Children) {
    let both_leaves = pairs_of(having(own.a, LEAF), having(own.b, LEAF));
    // Most levels have only one sort, so each has a loop of its own.
#unroll sort 2
    const are_leaves = sort == 1u;
    let mask = own.mask & select(~both_leaves, both_leaves, are_leaves);
    let row = row_of(countOneBits(mask));
    var first_slot: u32;
    if are_leaves {
        first_slot = reserve_together(params.side_output, row.total);
    } else {
        first_slot = reserve_nodes(row.total);
    }
    var place = mate;
    loop {
        let origin = origin_of(row, place);
        let bit = nth_bit(word_from(mask, origin.source), origin.rank);
        let pair = child_pair(bit, words_from(own.a, origin.source), words_from(own.b, origin.source));
        if place < row.total && !are_leaves {
            put_nodes(first_slot + place, pair);
        }
        if place < row.total && are_leaves && first_slot + place < arrayLength(&side_output) {
            side_output[first_slot + place] = pair;
        }
        place += TEAM;
        if is_team_past(place, row.total) {
            break;
        }
    }
#end
}
