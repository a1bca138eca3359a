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
    var slots = vec2(
        reserve_nodes(countOneBits(mask & ~both_leaves)), reserve(params.side_output, countOneBits(mask & both_leaves)),
    );
    loop {
        let children = child_pair(mask, a, b);
        let are_leaves = (children.x & children.y & LEAF) != 0u;
        if mask != 0u && !are_leaves {
            put_nodes(slots.x, children);
        }
        if mask != 0u && are_leaves && slots.y < arrayLength(&side_output) {
            side_output[slots.y] = children;
        }
        slots += vec2(u32(!are_leaves), u32(are_leaves));
        mask &= mask - 1u;
        if mask == 0u {
            break;
        }
    }
}
