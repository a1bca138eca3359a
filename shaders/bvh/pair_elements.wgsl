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

alias Pair = vec2u;

#bind var<storage, read> input: array<Pair>;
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
    let pair = input[index];
    let leaf = pair & vec2(INDEX_MASK);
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
    return Expansion(pair, mask);
}

fn entry(pair: vec2u, mask: u32) -> vec2u {
    let leaf = pair & vec2(INDEX_MASK);
    return child_pair(mask, nodes(links_at(leaf.x)), nodes(links_at(leaf.y))) & vec2(INDEX_MASK);
}

fn put(slot: u32, expansion: Expansion) {
    if slot < arrayLength(&output) {
        output[slot] = entry(expansion.pair, expansion.mask);
    }
}
