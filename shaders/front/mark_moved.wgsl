// Marks the way from the root to each leaf that has a new room, or a different culled patch above it.

#include shared/item_loop
#include front/rooms
#include shared/marks

fn visit(index: u32) {
    let leaf = levels[index];
    var cover = NONE;
#if CONES
    for (var up = parents[leaf].x; up != NONE; up = parents[up & INDEX_MASK].x) {
        cover = select(cover, up & INDEX_MASK, is_culled(up & INDEX_MASK));
    }
#end
    let moved = rooms[leaf].moved != 0u || rooms[leaf].cover != cover;
    rooms[leaf].cover = cover;
    atomicStore(&marks[leaf].moved, select(SETTLED, 15u, moved));
    var up = select(NONE, parents[leaf].x, moved);
    while up != NONE {
        // Whoever marks a node first goes on to its parent.
        let before = atomicOr(&marks[up & INDEX_MASK].moved, 1u << (up >> INDEX_BITS));
        up = select(NONE, parents[up & INDEX_MASK].x, before == 0u);
    }
}
