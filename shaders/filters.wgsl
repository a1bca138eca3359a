// A tag sums up the bodies below a node: groups, masks, environment, and flags over a body number.
// Where the bodies differ, the environment is NONE and the body number is all ones.

fn merge_tags(a: vec4u, b: vec4u) -> vec4u {
    let mixed = select(TAG_BODY, 0u, ((a.w ^ b.w) & TAG_BODY) == 0u);
    return vec4(a.xy | b.xy, select(NONE, a.z, a.z == b.z), a.w | b.w | mixed);
}

// Exact for two elements, and never false for nodes above a pair for which it is true.
fn may_meet(a: vec4u, b: vec4u) -> bool {
    let body = vec2(a.w, b.w) & vec2(TAG_BODY);
    let mixed = any(body == vec2(TAG_BODY));
    let within = (a.w & b.w & TAG_SELF_COLLIDES) != 0u && (mixed || body.x == body.y);
    let between = (a.x & b.y) != 0u && (a.y & b.x) != 0u && (mixed || body.x != body.y);
    let same_world = a.z == b.z || a.z == NONE || b.z == NONE;
    return (within || between) && same_world && ((a.w | b.w) & TAG_MOVES) != 0u;
}
