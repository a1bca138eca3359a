// What it takes to begin a search of the anchors.

#include front/leash

// The anchors, as the points that the tree is to bound.
#table_mut anchor_points

// One that goes from `start` to `end`, with a leash that covers the path and has `skin` to spare.
fn anchor_for(path: Path, start: vec3f, end: vec3f, skin: f32) -> Anchor {
    var anchor = Anchor(start, 0.0, end, (front.queries & BIRTH_MASK) | FRESH);
    let need = need_of(path, anchor, vec2(0.0, 1.0), max(params.front_separation, params.separation));
    anchor.leash = need + opaque(skin + SPARE * path.magnitude + need / 1024.0);
    return anchor;
}

fn lay_out(index: u32, anchor: Anchor, body: u32, is_fresh: bool) {
    store_anchor_points(2u * index, bitcast<vec4u>(vec4(anchor.start, anchor.leash)));
    store_anchor_points(2u * index + 1u, vec4(bitcast<vec3u>(anchor.end), body | select(0u, FRESH_VERTEX, is_fresh)));
}

fn begin_search() {
    front.is_whole = 0u;
    front.window = searched_window();
}
