// Writes both records of a node from its children's volumes, which the kernel's `child_volume` gives.
// Its HAS_CORNERS says whether those come with corners to store.

#include shared/params
#include shared/rounding
#include bvh/bounds
#include bvh/filters
#if SLIVERS
#include bvh/hulls
#end

#bind var<storage, read> levels: array<u32>;
#bind var<storage, read> links: array<vec4u>;
#table_mut nodes

struct Volume {
    slabs: Slabs,
    tag: vec4u,
    link: u32,
    corners: vec3u,
    // The expected tests of this subtree against another node, and against itself.
    costs: vec2f,
#if SLIVERS
    hull: Hull,
#end
#if CONES
    surface: Patch,
#end
}

#if CONES
#include narrow/cones
#end

// Its chance of meeting another volume grows with this.
fn girth(volume: Volume) -> f32 {
    let x = volume.slabs[0].zw - volume.slabs[0].xy;
    let y = volume.slabs[1].zw - volume.slabs[1].xy;
    let z = volume.slabs[2].zw - volume.slabs[2].xy;
    return max(dot(x, y) + dot(y, z) + dot(z, x), 0x1p-100);
}

// As of its last refit. A node that had a fresh vertex then is refitted again, which takes the mark off.
fn has_fresh(node: u32) -> bool {
    return (load_bound(node, COSTS_WORD).z & HAS_FRESH) != 0u;
}

// Returns the word of the node's costs.
fn refit(node: u32) -> vec4u {
    let children = links[node];
    var whole: Volume;
    var child_links: vec4u;
    var spans: array<mat2x4f, AXES>;
    var girths: vec4f;
    var against_others: vec4f;
    var worlds: vec4u;
    var corners: array<vec4u, 3>;
#unroll child 4
    // Children fill the slots from the first, which an empty slot borrows so that it stays finite.
    let present = children[child] != NONE;
    let volume = child_volume(select(children.x, children[child], present));
    whole.link |= volume.link & HAS_FRESH;
    child_links[child] = select(NONE, volume.link, present);
#unroll k 3
    corners[k][child] = volume.corners[k];
#end
#unroll axis AXES
#if STANDING_VOLUMES
    spans[axis][0][child] = volume.slabs[axis].x;
    spans[axis][1][child] = volume.slabs[axis].z;
#else
    store_nodes(child_slab_at(node, child, axis), bitcast<vec4u>(volume.slabs[axis]));
#end
    whole.slabs[axis] = select(merge_slabs(whole.slabs[axis], volume.slabs[axis]), volume.slabs[axis], child == 0u);
#end
#if FILTERS
    store_nodes(child_tag_at(node, child), volume.tag);
    whole.tag = select(merge_tags(whole.tag, volume.tag), volume.tag, child == 0u);
#end
#if SLIVERS
    if child == 0u {
        whole.hull = volume.hull;
    } else {
        whole.hull = merge_hulls(whole.hull, volume.hull);
    }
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
    var earlier = whole.costs.x;
#if FILTERS
    // Children in different environments cost nothing against each other, however they overlap.
    worlds[child] = volume.tag.z;
    let are_apart = ((worlds ^ volume.tag.zzzz) & known_bits(worlds) & known_bits(volume.tag.zzzz)) != vec4(0u);
    earlier -= dot(against_others, vec4f(are_apart));
#end
    whole.costs.y += select(0.0, volume.costs.y, present) + against_others[child] * earlier;
    whole.costs.x += against_others[child];
#end
    store_nodes(links_at(node), child_links);
    if HAS_CORNERS {
#unroll k 3
        store_nodes(child_corners_at(node, k), corners[k]);
#end
    }
    store_slabs(node, whole.slabs);
#if STANDING_VOLUMES
#unroll axis AXES
    store_nodes(child_lows_at(node, axis), bitcast<vec4u>(spans[axis][0]));
    store_nodes(child_highs_at(node, axis), bitcast<vec4u>(spans[axis][1]));
#end
#end
#if FILTERS
    store_bound(node, TAG_WORD, whole.tag);
#end
#if CONES
    let surface = whole.surface;
    let words = patch_words(surface);
    store_bound(node, PATCH_WORD, words[0]);
    store_bound(node, PATCH_WORD + 1u, words[1]);
#end
#if DUAL_CONES
    store_bound(node, BINORMAL_WORD, bitcast<vec4u>(surface.binormals));
#end
    var apex = NONE;
#if SLIVERS
    store_hull(node, whole.hull);
    apex = whole.hull.apex;
#end
    let costs = vec2(1.0 + dot(girths / girth(whole), against_others), whole.costs.y);
    return vec4(bitcast<vec2u>(costs), whole.link, apex);
}
