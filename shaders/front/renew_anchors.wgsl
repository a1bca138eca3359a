// Begins a search: sets the anchors that are due, and lays all out as the points that the tree is to bound.

#include shared/item_loop
#include front/leash

#table_mut needs
#table_mut anchor_points

// An anchor stands still if a leash can last this many queries, and is made to last at most that many.
const FEWEST_QUERIES = 3.0;
const MOST_QUERIES = 16.0;

fn new_anchor(path: Path, old: Anchor, record: VertexRecord) -> Anchor {
    let speed = select(speed_of(path, old), distance_between(path.start, path.end), front.epoch != params.epoch);
    let usual = usual_skin(path, record);
    // A pose shows no way ahead, so a long leash would only bring many pairs and soon break.
    let stretched = select(0.0, min(params.lifetime * speed, STRETCH * usual), any(path.start != path.end));
    let allowed = max(min(MOST_QUERIES * speed, usual), stretched);
    let is_slow = FEWEST_QUERIES * speed <= allowed;
    // The tally is SHORT_LEASHES.
    work += u32(!is_slow);
    let skin = select(0.0, allowed, is_slow);
    var anchor = Anchor(path.start, 0.0, path.end, front.turn & ~RENEW);
    // A vertex tends to go on as it does, so its anchor lies ahead.
    let way = path.end - path.start;
    let lead = select(0.0, 0.5 * skin, any(way != vec3(0.0)));
    if is_slow {
        anchor.start = opaque3(path.start + 0.5 * way + lead * direction(way));
        anchor.end = anchor.start;
    }
    let need = need_of(path, anchor, vec2(0.0, 1.0), max(params.front_separation, params.separation));
    anchor.leash = need + opaque(skin - lead + SPARE * path.magnitude + need / 1024.0);
    return anchor;
}

fn visit(index: u32) {
    let vertex = load_vertex(index);
    let path = path_of(vertex, searched_window());
    var anchor = front.anchors[index];
    let is_fresh = ((anchor.turn & RENEW) | params.renews_all) != 0u;
    if is_fresh {
        anchor = new_anchor(path, anchor, load_record(index));
        front.anchors[index] = anchor;
        store_needs(index, vec4(bitcast<u32>(need_of(path, anchor, vec2(0.0, 1.0), params.separation)), 1u, 0u, 0u));
    }
    store_anchor_points(2u * index, bitcast<vec4u>(vec4(anchor.start, anchor.leash)));
    store_anchor_points(2u * index + 1u, vec4(bitcast<vec3u>(anchor.end), vertex.body | select(0u, FRESH_VERTEX, is_fresh)));
    if index == 0u {
        atomicStore(&counters[OLD_FRONT_QUEUE], atomicExchange(&counters[FRONT_QUEUE], 0u));
        atomicMax(&counters[BROKEN_LEASHES], params.renews_all * params.end);
        front.is_whole = 0u;
        front.window = searched_window();
    }
}
