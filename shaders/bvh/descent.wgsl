// Takes one pair of nodes a level down. Pairs of two leaves go to the side output. The kernel says
// with `reserve_nodes` and `put_nodes` where the others go.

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

fn descend(pair: vec2u) {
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
    let both_leaves = pairs_of(having(a, LEAF), having(b, LEAF));
    // Most levels have only one sort, so each has a loop of its own.
    var left = mask & ~both_leaves;
    var slot = reserve_nodes(countOneBits(left));
    loop {
        if left != 0u {
            put_nodes(slot, child_pair(left, a, b));
        }
        slot += 1u;
        left &= left - 1u;
        if left == 0u {
            break;
        }
    }
    left = mask & both_leaves;
    slot = reserve(params.side_output, countOneBits(left));
    loop {
        if left != 0u && slot < arrayLength(&side_output) {
            side_output[slot] = child_pair(left, a, b);
        }
        slot += 1u;
        left &= left - 1u;
        if left == 0u {
            break;
        }
    }
}
