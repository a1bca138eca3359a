// Refits the leaves from their elements.

#include shared/sparse_loop
#include bvh/refit
#include shared/points
#include shared/cells
#include shared/bodies
#if CONES
#include narrow/triangle_patch
#end

const HAS_CORNERS = RINGS;

// The three coordinate axes, then five of the six face diagonals.
const SLAB_AXES = array(
    vec3f(1, 0, 0), vec3f(0, 1, 0), vec3f(0, 0, 1), vec3f(1, 1, 0),
    vec3f(1, 0, 1), vec3f(0, 1, 1), vec3f(1, -1, 0), vec3f(1, 0, -1),
);

fn child_volume(link: u32) -> Volume {
    let element = link & INDEX_MASK;
    let cell = load_cell(element);
    var volume: Volume;
#if CONES
    volume.surface = triangle_patch(cell, link >> INDEX_BITS);
#end
    var radius = 0.0;
    var travel = 0.0;
    var ends: array<mat2x3f, 3>;
#unroll corner CORNERS
    let vertex = load_vertex(cell.corners[corner]);
    if corner < 3u {
        ends[corner % 3u] = mat2x3(vertex.start, vertex.end);
        volume.corners[corner % 3u] = marked_corner(cell.corners[corner], vertex.has_clear_ring);
    }
    radius = max(radius, vertex.radius);
    volume.link |= select(0u, HAS_FRESH, FRONT && vertex.is_fresh);
    travel = max(travel, largest3(vertex.end - vertex.start));
#unroll axis AXES
    var along = vec2(vertex.start[axis % 3u], vertex.end[axis % 3u]);
    if axis >= 3u {
        along = vec2(dot(vertex.start, SLAB_AXES[axis]), dot(vertex.end, SLAB_AXES[axis]));
    }
    volume.slabs[axis] = select(merge_slabs(volume.slabs[axis], along.xyxy), along.xyxy, corner == 0u);
#end
#if FILTERS
    if corner == 0u {
        volume.tag = load_body(vertex.body).tag;
    }
#end
#end
    var size = 0.0;
#unroll axis 3
    size = max(size, max4((volume.slabs[axis].zw - volume.slabs[axis].xy).xyxy));
#end
    let reach = radius + 0.5 * params.separation;
    let pad = opaque(reach + CULL_MARGIN * (2.0 * reach + size + travel) + FLUSHED);
#if SLIVERS
    let whole = mat3x4(volume.slabs[0], volume.slabs[1], volume.slabs[2]);
    volume.hull = element_hull(ends, vec3(cell.corners[0], cell.corners[1], cell.corners[2]), whole, cell.kind > TRIANGLE, pad);
#end
#unroll axis AXES
    var slab = opaque4(volume.slabs[axis]);
#if STANDING_VOLUMES
    // The whole sweep. In a pose the two ends are the same already.
    slab = merge_slabs(slab, slab.yxwz);
#end
    // The second term pays for rounding a diagonal's sum, and for the padding's own addition.
    let widen = opaque4(select(1.0, 1.5, axis >= 3u) * pad + 3.0 * U * abs(slab));
    volume.slabs[axis] = slab + vec4(-widen.xy, widen.zw);
#end
    var owns = 0u;
#unroll i FACE_WORDS
    owns |= cell.faces[i] | (cell.faces[i] >> 16u);
#end
    owns = select(owns, OWNS_ALL, cell.kind < TRIANGLE);
    volume.link |= element
        | select(0u, HAS_VERTEX, (owns & OWNS_VERTICES) != 0u)
        | select(0u, HAS_EDGE, (owns & OWNS_EDGES) != 0u)
        | select(0u, HAS_FACE, (owns & OWNS_FACE) != 0u)
        | select(0u, HAS_INTERIOR, cell.kind > select(TRIANGLE, SEGMENT, FLAT));
    return volume;
}

fn is_outdated(index: u32) -> bool {
    let leaf = levels[index];
    let elements = links[leaf];
    var is_fresh = has_fresh(leaf);
#unroll child 4
    let cell = load_cell(select(elements.x, elements[child], elements[child] != NONE) & INDEX_MASK);
#unroll corner CORNERS
    is_fresh |= load_vertex(cell.corners[corner]).is_fresh;
#end
#end
    return is_fresh;
}

fn visit(index: u32) {
    let leaf = levels[index];
    let costs = refit(leaf);
    if FRONT || SLIVERS {
        store_bound(leaf, COSTS_WORD, vec4(0u, 0u, costs.zw));
    }
}
