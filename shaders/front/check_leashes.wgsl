// Finds how much of its leash each vertex needs, and counts those that need a new anchor.

#include shared/item_loop
#include shared/bodies
#include front/leash

// What each vertex needs, and 1 if it is fresh.
#table_mut needs

// A vertex that would break its leash within this many more queries, or within this share of its lifetime,
// joins a search that is made anyway.
const FORESIGHT = 2.0;
const FORESEEN_SHARE = 0.67;
// If none would within this many, the host sends the next query without a search.
const WARNING = 1.25;

fn is_later(revision: u32) -> bool {
    return bitcast<i32>(revision - front.revision) > 0;
}

fn visit(index: u32) {
    let record = load_record(index);
    let anchor = front.anchors[index];
    let window = searched_window();
    let path = path_of(load_vertex(index), window);
    // Any times will do, so these need no bound.
    let times = saturate((params.along.x + vec2(0.0, window) * params.along.y) / max(front.window, TINY));
    let need = need_of(path, anchor, times, params.separation);
    store_needs(index, vec4(bitcast<u32>(need), 0u, 0u, 0u));

    let in_use = record.body != NONE;
    let is_edited = is_later(record.revision) || (in_use && is_later(load_body(select(0u, record.body, in_use)).revision));
    // The pose that follows may ask for a larger separation, and should not need a search of its own.
    let wanted = need + 0.5 * max(params.front_separation - params.separation, 0.0);
    let travel = distance_between(path.start, path.end);
    let longest = 0.5 * params.front_separation + path.radius + 0.5 * STRETCH * usual_skin(path, record) + travel + 2.0 * SPARE * path.magnitude;
    let is_loose = anchor.leash > 3.0 * longest + 0x1p-90;
    let is_broken = is_lost() || is_edited || (in_use && (wanted > anchor.leash || (is_loose && params.skips_search == 0u)));
    work += u32(is_broken);

    // Anchors that move all go at once, so that they always share one step's time.
    let next = select(speed_of(path, anchor), 0.0, wanted + 2.0 * SPARE * path.magnitude > anchor.leash && travel == 0.0);
    let foresight = max(FORESIGHT, FORESEEN_SHARE * params.lifetime);
    let renews = is_broken || (in_use && (moves(anchor) || wanted + foresight * next > anchor.leash));
    front.anchors[index].birth = (anchor.birth & ~RENEW) | select(0u, RENEW, renews);
    if in_use && (is_loose || moves(anchor) || wanted + WARNING * next > anchor.leash) {
        atomicStore(&counters[STRAINED_LEASHES], 1u);
    }
    if index == 0u {
        atomicStore(&counters[FRONT_QUEUE], select(front.count, 0u, is_lost()));
    }
}
