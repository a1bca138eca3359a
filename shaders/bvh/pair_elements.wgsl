// Turns pairs of leaves into the pairs of elements whose volumes meet.

#include shared/pair_loop
#include bvh/overlap
#if SLIVERS
#include bvh/hulls
#end
#if ORPHANS
#include bvh/neighbours
#end
#if CROSSINGS
#include bvh/neighbours
#end
#if RINGS
#include bvh/neighbours
#end

#bind var<storage, read> input: array<vec2u>;
#bind var<storage, read_write> output: array<vec2u>;

// The element pairs that represent some feature pair of this query.
fn compatible(leaves: vec2u, a: vec4u, b: vec4u) -> u32 {
#if CROSSINGS
    // A vertex may lie inside a solid that represents no feature at all, and two faces may be folded
    // over an edge that neither represents.
    return pairs_of(having(a, HAS_EDGE), having(b, HAS_FACE)) | pairs_of(having(a, HAS_FACE), having(b, HAS_EDGE))
        | pairs_of(having(a, HAS_VERTEX), having(b, HAS_INTERIOR))
        | pairs_of(having(a, HAS_INTERIOR), having(b, HAS_VERTEX))
        | (pairs_of(having(a, HAS_FACE), having(b, HAS_FACE)) & neighbours_of(leaves).hinged)
        | select(0u, pairs_of(having(a, HAS_EDGE), having(b, HAS_EDGE)), FLAT);
#else
#if FLAT
    return pairs_of(having(a, HAS_VERTEX), having(b, HAS_EDGE)) | pairs_of(having(a, HAS_EDGE), having(b, HAS_VERTEX));
#else
    return pairs_of(having(a, HAS_VERTEX), having(b, HAS_FACE)) | pairs_of(having(a, HAS_FACE), having(b, HAS_VERTEX))
        | pairs_of(having(a, HAS_EDGE), having(b, HAS_EDGE));
#end
#end
}

fn expand(index: u32) -> Expansion {
    let leaf = input[index] & vec2(INDEX_MASK);
    let a = nodes(links_at(leaf.x));
    let b = nodes(links_at(leaf.y));
    var mask = pairs_of(present(a), present(b));
    if leaf.x == leaf.y {
        // A solid has pairs of its own.
        mask &= ABOVE_DIAGONAL | (DIAGONAL & pairs_of(15u, having(a, HAS_INTERIOR)));
    }
#if FRONT
    mask &= fresh_pairs(a, b);
#end
#if SLIVERS
    mask = select(mask, 0u, hulls_are_apart(leaf.x, leaf.y));
#end
    work += countOneBits(mask);
    mask &= volumes_meet(leaf.x, leaf.y) & allowed(leaf.x, leaf.y);
#if REPRESENTATIVES
    mask &= compatible(leaf, a, b);
#end
#if ORPHANS
    mask &= ~neighbours_of(leaf).adjacent;
#end
#if RINGS
    mask &= ~neighbours_of(leaf).cleared;
#end
    return Expansion(leaf.xyxy, mask);
}

fn put(slot: u32, leaves: vec4u, bit: u32) {
    if slot < arrayLength(&output) {
        output[slot] = child_pair(bit, nodes(links_at(leaves.x)), nodes(links_at(leaves.y))) & vec2(INDEX_MASK);
    }
}
