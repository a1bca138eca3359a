// Each node's record of itself, as the refit left it.

#include bvh/node

#bind var<storage, read> bounds: array<vec4u>;

fn load_slab(node: u32, axis: u32) -> vec4f {
    return bitcast<vec4f>(bounds[slab_at(node, axis)]);
}
