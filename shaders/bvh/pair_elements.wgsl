// Turns pairs of leaves into the pairs of elements whose volumes meet.

#include shared/pair_loop
#include bvh/overlap
#if SLIVERS
#include bvh/hulls
#end
#if ORPHANS
#include shared/cells
#end
#if CROSSINGS
#include shared/cells
#end

#bind var<storage, read_write> output: array<vec2u>;

#if CROSSINGS
// The element pairs that have two vertices in common.
fn hinged_pairs(a: vec4u, b: vec4u) -> u32 {
    var others: array<vec4u, CORNERS>;
#unroll j 4
    let cell = load_cell(select(b.x, b[j], b[j] != NONE) & INDEX_MASK);
#unroll k CORNERS
    others[k][j] = cell.corners[k];
#end
#end
    var mask = 0u;
#unroll i 4
    let cell = load_cell(select(a.x, a[i], a[i] != NONE) & INDEX_MASK);
    var counts = vec4(0u);
#unroll corner CORNERS
    var differences = vec4(NONE);
#unroll k CORNERS
    differences = min(differences, others[k] ^ vec4(cell.corners[corner]));
#end
    counts += vec4u(differences == vec4(0u)) * u32(corner == 0u || cell.corners[corner] != cell.corners[0]);
#end
    mask |= bits_of(counts > vec4(1u)) << (4u * i);
#end
    return mask;
}
#end

// The element pairs that represent some feature pair of this query.
fn compatible(a: vec4u, b: vec4u) -> u32 {
#if CROSSINGS
    // A vertex may lie inside a solid that represents no feature at all, and two faces may be folded
    // over an edge that neither represents.
    return pairs_of(having(a, HAS_EDGE), having(b, HAS_FACE)) | pairs_of(having(a, HAS_FACE), having(b, HAS_EDGE))
        | pairs_of(having(a, HAS_VERTEX), having(b, HAS_INTERIOR))
        | pairs_of(having(a, HAS_INTERIOR), having(b, HAS_VERTEX))
        | (pairs_of(having(a, HAS_FACE), having(b, HAS_FACE)) & hinged_pairs(a, b))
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

#if ORPHANS
fn adjacent_pairs(a: vec4u, b: vec4u) -> u32 {
    var others: array<Cell, 4>;
#unroll j 4
    others[j] = load_cell(select(b.x, b[j], b[j] != NONE) & INDEX_MASK);
#end
    var mask = 0u;
#unroll i 4
    let cell = load_cell(select(a.x, a[i], a[i] != NONE) & INDEX_MASK);
#unroll j 4
    mask |= select(0u, 1u << (4u * i + j), adjacent(cell, others[j]));
#end
#end
    return mask;
}
#end

fn expand(pair: vec2u) -> u32 {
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
    mask &= compatible(a, b);
#end
#if ORPHANS
    mask &= ~adjacent_pairs(a, b);
#end
    return mask;
}

fn entry(pair: vec2u, mask: u32) -> vec2u {
    let leaf = pair & vec2(INDEX_MASK);
    return child_pair(mask, nodes(links_at(leaf.x)), nodes(links_at(leaf.y))) & vec2(INDEX_MASK);
}
