// Takes the traversal one level down. Pairs of two leaves go to the side output.

#include each
#include overlap
#if CONES
#include marks
#include bounds
#include cones
#end
#if FRONT
#include marks
#include bounds

// A bit for each child whose rooms meet the leaf's. What is found apart here is not tested again
// while the leaf stays in its room, so its elements' own volumes must not decide.
fn meeting_room(leaf: u32, children: vec4u) -> u32 {
    var mask = 15u;
#unroll axis AXES
    let room = bitcast<vec4f>(bounds[BOUNDS_STRIDE * leaf + axis]);
#unroll j 4
    let child = select(children.x, children[j], children[j] != NONE) & INDEX_MASK;
    let other = bitcast<vec4f>(bounds[BOUNDS_STRIDE * child + axis]);
    mask &= ~(u32(max(room.x, other.x) > min(room.z, other.z)) << j);
#end
#end
    return mask;
}
#end

#bind var<storage, read> input: array<vec2u>;
#bind var<storage, read_write> output: array<vec2u>;
#bind var<storage, read_write> side_output: array<vec2u>;

fn visit(index: u32) {
    let pair = input[index];
    let node = pair & vec2(INDEX_MASK);
    var a = nodes(NODE_STRIDE * node.x);
    var b = nodes(NODE_STRIDE * node.y);
    var mask = pairs_of(present(a), present(b)) & select(0xffffu, DIAGONAL | ABOVE_DIAGONAL, pair.x == pair.y);
#if CONES
    if pair.x == pair.y && is_culled(node.x) {
        mask = 0u;
        atomicAdd(&counters[PATCHES_CULLED], 1u);
        atomicAdd(&counters[TRIANGLES_CULLED], u32(load_patch(node.x).triangles));
    }
#end
    work += countOneBits(mask);
    var meeting = overlapping(node.x, node.y);
#if FRONT
    let first_waits = (pair.x & LEAF) != 0u;
    let in_room = meeting_room(select(node.y, node.x, first_waits), select(a, b, first_waits));
    let waiting = select(pairs_of(in_room, 15u), pairs_of(15u, in_room), first_waits);
    meeting = select(meeting, waiting, ((pair.x | pair.y) & LEAF) != 0u);
    let moved = vec2(atomicLoad(&marks[node.x].moved), atomicLoad(&marks[node.y].moved)) & vec2(15u);
    mask &= pairs_of(moved.x, 15u) | pairs_of(15u, moved.y);
#end
    mask &= meeting & allowed(node.x, node.y);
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
    var inner = mask & ~both_leaves;
    var leaves = mask & both_leaves;

    var slot = reserve(params.output, countOneBits(inner));
    loop {
        if inner != 0u && slot < arrayLength(&output) {
            output[slot] = child_pair(inner, a, b);
        }
        slot += 1u;
        inner &= inner - 1u;
        if inner == 0u {
            break;
        }
    }
    slot = reserve(params.side_output, countOneBits(leaves));
    loop {
        if leaves != 0u && slot < arrayLength(&side_output) {
            side_output[slot] = child_pair(leaves, a, b);
        }
        slot += 1u;
        leaves &= leaves - 1u;
        if leaves == 0u {
            break;
        }
    }
}
