// Refits an inner node from its children, and estimates what traversing it will cost.

#include bvh/refit

const HAS_CORNERS = false;

fn child_volume(link: u32) -> Volume {
    let node = link & INDEX_MASK;
    var volume: Volume;
    volume.slabs = load_slabs(node);
#if FILTERS
    volume.tag = load_bound(node, TAG_WORD);
#end
#if SLIVERS
    volume.hull = load_hull(node);
#end
#if CONES
    volume.surface = load_patch(node);
#end
    let costs = load_bound(node, COSTS_WORD);
    volume.costs = select(bitcast<vec2f>(costs.xy), vec2(1.0), (link & LEAF) != 0u);
    volume.link = link | select(0u, costs.z, FRONT);
    return volume;
}

// The node is at `place` in the level that starts at `first`. The top levels report their costs.
fn refit_inner(depth: u32, first: u32, place: u32) {
    let node = levels[first + place];
    let costs = refit(node);
    store_bound(node, COSTS_WORD, costs);
    if depth < WATCHED_DEPTHS {
        atomicStore(&counters[COSTS + ((1u << (2u * depth)) - 1u) / 3u + place], costs.y);
    }
}
