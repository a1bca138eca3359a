// Refits one level of the tree: the leaves from their elements, or inner nodes from their children.
// A slab is (low at the start, low at the end, high at the start, high at the end) along one axis.

#include each
#include filters

#bind var<storage, read> levels: array<u32>;
#bind var<storage, read> links: array<vec4u>;
// Each node's own volume, for its parent. `nodes` holds its children's, for traversal.
#bind var<storage, read_write> bounds: array<vec4u>;
#table_mut nodes

struct Volume {
    slabs: array<vec4f, AXES>,
    tag: vec4u,
    link: u32,
    // The expected tests of this subtree against another node, and against itself.
    costs: vec2f,
#if CONES
    surface: Patch,
#end
}

#if CONES
#include cones
#end

// Its chance of meeting another volume grows with this.
fn girth(volume: Volume) -> f32 {
    let x = volume.slabs[0].zw - volume.slabs[0].xy;
    let y = volume.slabs[1].zw - volume.slabs[1].xy;
    let z = volume.slabs[2].zw - volume.slabs[2].xy;
    return max(dot(x, y) + dot(y, z) + dot(z, x), 0x1p-100);
}

fn merge_slabs(a: vec4f, b: vec4f) -> vec4f {
    return vec4(min(a.xy, b.xy), max(a.zw, b.zw));
}

#if LEAVES
#include points
#include cells
#include bodies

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
#unroll corner CORNERS
    let vertex = load_vertex(cell.corners[corner]);
    radius = max(radius, vertex.radius);
    travel = max(travel, max3(abs(vertex.end - vertex.start)));
#unroll axis AXES
    var along = vec2(vertex.start[axis % 3u], vertex.end[axis % 3u]);
    if axis >= 3u {
        along = vec2(dot(vertex.start, SLAB_AXES[axis]), dot(vertex.end, SLAB_AXES[axis]));
    }
    volume.slabs[axis] = select(merge_slabs(volume.slabs[axis], along.xyxy), along.xyxy, corner == 0u);
#end
#if FILTERS
    if corner == 0u {
        volume.tag = bodies[vertex.body].tag;
    }
#end
#end
    var size = 0.0;
#unroll axis 3
    size = max(size, max4((volume.slabs[axis].zw - volume.slabs[axis].xy).xyxy));
#end
    let reach = radius + 0.5 * params.separation;
    let pad = opaque(reach + CULL_MARGIN * (2.0 * reach + size + travel) + FLUSHED);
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
    volume.link = element
        | select(0u, HAS_VERTEX, (owns & OWNS_VERTICES) != 0u)
        | select(0u, HAS_EDGE, (owns & OWNS_EDGES) != 0u)
        | select(0u, HAS_FACE, (owns & OWNS_FACE) != 0u)
        | select(0u, HAS_INTERIOR, cell.kind > TRIANGLE);
    return volume;
}
#else
fn child_volume(link: u32) -> Volume {
    let at = BOUNDS_STRIDE * (link & INDEX_MASK);
    var volume: Volume;
#unroll axis AXES
    volume.slabs[axis] = bitcast<vec4f>(bounds[at + axis]);
#end
#if FILTERS
    volume.tag = bounds[at + TAG_AT];
#end
#if CONES
    volume.surface = load_patch(link & INDEX_MASK);
#end
    volume.costs = select(bitcast<vec2f>(bounds[at + AXES].xy), vec2(1.0), (link & LEAF) != 0u);
    volume.link = link;
    return volume;
}
#end

fn visit(index: u32) {
    let node = levels[index];
    let children = links[node];
    let at = NODE_STRIDE * node;
    var whole: Volume;
    var child_links: vec4u;
    var spans: array<mat2x4f, AXES>;
    var girths: vec4f;
    var against_others: vec4f;
#unroll child 4
    // Children fill the slots from the first, which an empty slot borrows so that it stays finite.
    let present = children[child] != NONE;
    let volume = child_volume(select(children.x, children[child], present));
    child_links[child] = select(NONE, volume.link, present);
#unroll axis AXES
#if STANDING_VOLUMES
    spans[axis][0][child] = volume.slabs[axis].x;
    spans[axis][1][child] = volume.slabs[axis].z;
#else
    store_nodes(at + 1u + AXES * child + axis, bitcast<vec4u>(volume.slabs[axis]));
#end
    whole.slabs[axis] = select(merge_slabs(whole.slabs[axis], volume.slabs[axis]), volume.slabs[axis], child == 0u);
#end
#if FILTERS
    store_nodes(at + NODE_STRIDE - 4u + child, volume.tag);
    whole.tag = select(merge_tags(whole.tag, volume.tag), volume.tag, child == 0u);
#end
#if CONES
    if child == 0u {
        whole.surface = volume.surface;
    } else if present {
        whole.surface = merge_patches(whole.surface, volume.surface);
    }
#end
    girths[child] = girth(volume);
    against_others[child] = select(0.0, volume.costs.x, present);
    whole.costs.y += select(0.0, volume.costs.y, present) + against_others[child] * whole.costs.x;
    whole.costs.x += against_others[child];
#end
    store_nodes(at, child_links);
#unroll axis AXES
    bounds[BOUNDS_STRIDE * node + axis] = bitcast<vec4u>(whole.slabs[axis]);
#if STANDING_VOLUMES
    store_nodes(at + 1u + 2u * axis, bitcast<vec4u>(spans[axis][0]));
    store_nodes(at + 2u + 2u * axis, bitcast<vec4u>(spans[axis][1]));
#end
#end
#if FILTERS
    bounds[BOUNDS_STRIDE * node + TAG_AT] = whole.tag;
#end
#if CONES
    let surface = whole.surface;
    bounds[BOUNDS_STRIDE * node + PATCH_AT] = bitcast<vec4u>(surface.normals);
    bounds[BOUNDS_STRIDE * node + PATCH_AT + 1u] = bitcast<vec4u>(vec4(surface.altitude, surface.radius, surface.triangles, 0.0));
#end
#if DUAL_CONES
    bounds[BOUNDS_STRIDE * node + PATCH_AT + 2u] = bitcast<vec4u>(surface.binormals);
#end
#if !LEAVES
    whole.costs.x = 1.0 + dot(girths / girth(whole), against_others);
    bounds[BOUNDS_STRIDE * node + AXES] = vec4(bitcast<vec2u>(whole.costs), 0u, 0u);
    if params.detail != NONE {
        atomicStore(&counters[params.detail + index - params.first], bitcast<u32>(whole.costs.y));
    }
#end
}
