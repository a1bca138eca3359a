// Which elements of two leaves have vertices in common, as masks of child pairs.

#include bvh/overlap
#if !RINGS
#include shared/cells
#end

// Each corner of a leaf's four elements, as `marked_corner` gives it.
alias LeafCorners = array<vec4u, CORNERS>;

fn leaf_corners(leaf: u32) -> LeafCorners {
    var corners: LeafCorners;
#if RINGS
#unroll k CORNERS
    corners[k] = nodes(child_corners_at(leaf, k));
#end
#else
    let links = nodes(links_at(leaf));
#unroll child 4
    let cell = load_cell(select(links.x, links[child], links[child] != NONE) & INDEX_MASK);
#unroll k CORNERS
    corners[k][child] = marked_corner(cell.corners[k], false);
#end
#end
#end
    return corners;
}

struct Neighbours {
    // The pairs with a vertex in common, with two, and with one whose ring is clear.
    adjacent: u32,
    hinged: u32,
    cleared: u32,
}

fn neighbours_of(leaves: vec2u) -> Neighbours {
    let own = leaf_corners(leaves.x);
    let others = leaf_corners(leaves.y);
    var found: Neighbours;
#unroll i 4
    var counts = vec4(0u);
    var least = vec4(NONE);
#unroll corner CORNERS
    // 0 where the other element has this vertex and its ring is clear, and 1 where it is not clear.
    var differences = vec4(NONE);
#unroll k CORNERS
    differences = min(differences, others[k] ^ vec4(own[corner][i] & ~1u));
#end
    counts += vec4u(differences <= vec4(1u)) * u32(corner == 0u || own[corner][i] != own[0][i]);
    least = min(least, differences);
#end
    found.adjacent |= bits_of(least <= vec4(1u)) << (4u * i);
    found.hinged |= bits_of(counts > vec4(1u)) << (4u * i);
    found.cleared |= bits_of(least == vec4(0u)) << (4u * i);
#end
    return found;
}
