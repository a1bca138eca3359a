// The dual-cone test (Heo, Seong, Kim, Otaduy, Hong, Tang and Yoon). It sees only the mesh's own
// rim, not the cuts between subtrees, so it can pass a patch that touches itself.

#include shared/item_loop
#include narrow/verdicts
#include bvh/bounds

#bind var<storage, read> connected: array<u32>;

#include narrow/cones

fn visit(index: u32) {
    let node = connected[index];
    let surface = load_patch(node);
    let rim = surface.binormals;
    let rim_is_simple = rim.w < 0.0 || (rim.w < RIGHT_ANGLE && abs(dot(cone_axis(surface), rim.xyz)) < cos(rim.w));
    atomicStore(&verdicts[node], u32(surface.altitude * cone_cosine(surface) > 0.0 && rim_is_simple));
}
