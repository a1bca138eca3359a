// Begins a search: sets the anchors that are due, and lays them out as the points that the tree is to bound.

#include shared/sparse_loop
#include front/renewal

#table_mut needs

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
    // A vertex tends to go on as it does, so its anchor lies ahead.
    let way = path.end - path.start;
    let lead = select(0.0, 0.5 * skin, any(way != vec3(0.0)));
    let ahead = opaque3(path.start + 0.5 * way + lead * direction(way));
    return anchor_for(path, select(path.start, ahead, is_slow), select(path.end, ahead, is_slow), skin - lead);
}

fn is_outdated(index: u32) -> bool {
    return index == 0u || (front.anchors[index].birth & (RENEW | FRESH)) != 0u;
}

fn visit(index: u32) {
    let vertex = load_vertex(index);
    let path = path_of(vertex, searched_window());
    var anchor = front.anchors[index];
    let is_fresh = (anchor.birth & RENEW) != 0u;
    if is_fresh {
        anchor = new_anchor(path, anchor, load_record(index));
        front.anchors[index] = anchor;
        store_needs(index, vec4(bitcast<u32>(need_of(path, anchor, vec2(0.0, 1.0), params.separation)), 1u, 0u, 0u));
    } else {
        front.anchors[index].birth = anchor.birth & ~FRESH;
    }
    lay_out(index, anchor, vertex.body, is_fresh);
    if index == 0u {
        atomicStore(&counters[OLD_FRONT_QUEUE], atomicExchange(&counters[FRONT_QUEUE], 0u));
        begin_search();
    }
}
