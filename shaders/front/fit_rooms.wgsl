// Replaces each leaf's volume with its room, and gives it a new room if it has left the old one.

#include shared/item_loop
#include front/front
#include front/rooms
#include bvh/node

#bind var<storage, read_write> bounds: array<vec4u>;

// A room lasts for this many steps like the present one, unless that makes it too large.
const STEPS_AHEAD = 32.0;

fn visit(index: u32) {
    let leaf = levels[index];
    let old = rooms[leaf];
    var slabs: array<vec4f, AXES>;
    var size = 0.0;
#unroll axis AXES
    slabs[axis] = bitcast<vec4f>(bounds[slab_at(leaf, axis)]);
    size = max(size, slabs[axis].z - slabs[axis].x);
#end
    var room = Room(old.slabs, vec2(parents[leaf].y, params.epoch), old.cover, 1u);
    var stays = front.whole != 0u && all(room.stamps == old.stamps);
#unroll axis AXES
    let slab = slabs[axis];
    let swept = vec2(min(slab.x, slab.y), max(slab.z, slab.w));
    let travel = max(abs(slab.y - slab.x), abs(slab.w - slab.z));
    let spare = opaque(min(STEPS_AHEAD * travel + 0.05 * size, 0.5 * size));
    room.slabs[axis] = vec2(min(swept.x, swept.x - spare), max(swept.y, swept.y + spare));
    let had = old.slabs[axis];
    // A room left over from fast motion shrinks again.
    stays &= had.x <= swept.x && swept.y <= had.y && had.y - had.x <= swept.y - swept.x + 2.0 * size;
#end
    if stays {
        room = Room(old.slabs, old.stamps, old.cover, 0u);
    }
    rooms[leaf] = room;
#unroll axis AXES
    bounds[slab_at(leaf, axis)] = bitcast<vec4u>(room.slabs[axis].xxyy);
#end
}
