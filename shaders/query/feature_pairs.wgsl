// Calls the kernel's `test_pair` for each pair that culling has left, or for each vertex and a plane.

#include shared/item_loop
#include shared/points
#include narrow/elementary
#if NO_CLOSER
#include narrow/no_closer
#end

fn test_as_asked(given: FeaturePair) {
    var pair = given;
#if NO_CLOSER
    pair.polygon.separation = separation_kept(pair);
#end
    test_pair(pair);
}

#if PLANE
#include narrow/plane

fn visit(vertex: u32) {
    if meets_plane(vertex) {
        test_as_asked(pair_with_plane(vertex));
    }
}
#else
#include narrow/spelling

#bind var<storage, read> input: array<vec4u>;

fn visit(index: u32) {
    let entry = input[index];
    let kind = entry.x >> KIND_SHIFT;
    test_as_asked(make_pair(kind, canonical(vertices_of(entry), kind)));
}
#end
