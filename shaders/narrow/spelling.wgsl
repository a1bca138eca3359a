// The one spelling of each feature and each pair.

fn sorted3(v: vec3u) -> vec3u {
    let low = min(min(v.x, v.y), v.z);
    let high = max(max(v.x, v.y), v.z);
    return vec3(low, v.x + v.y + v.z - low - high, high);
}

// A result then does not depend on which elements found it.
fn canonical(v: vec4u, kind: u32) -> vec4u {
    let first = vec2(min(v.x, v.y), max(v.x, v.y));
    let second = vec2(min(v.z, v.w), max(v.z, v.w));
    let edges = select(vec4(first, second), vec4(second, first), second.x < first.x);
    let whole = sorted3(v.yzw);
    var result = vec4(v.x, whole.x, select(whole.y, whole.z, kind == VERTEX_EDGE), whole.z);
    result = select(result, first.xyyy, kind == VERTEX_VERTEX);
    return select(result, edges, kind == EDGE_EDGE);
}
