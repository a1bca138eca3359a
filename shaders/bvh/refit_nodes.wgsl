// Refits one level of inner nodes from their children, and estimates what traversing each will cost.

#include bvh/refit

fn child_volume(link: u32) -> Volume {
    let node = link & INDEX_MASK;
    var volume: Volume;
#unroll axis AXES
    volume.slabs[axis] = bitcast<vec4f>(bounds[slab_at(node, axis)]);
#end
#if FILTERS
    volume.tag = bounds[tag_at(node)];
#end
#if CONES
    volume.surface = load_patch(node);
#end
    volume.costs = select(bitcast<vec2f>(bounds[costs_at(node)].xy), vec2(1.0), (link & LEAF) != 0u);
    volume.link = link;
#if FRONT
    volume.link |= bounds[costs_at(node)].z;
#end
    return volume;
}

fn visit(index: u32) {
    let node = levels[index];
    let costs = refit(node);
    bounds[costs_at(node)] = costs;
    if params.costs_slot != NONE {
        atomicStore(&counters[params.costs_slot + index - params.first], costs.y);
    }
}
