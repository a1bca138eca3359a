// Vertex pairs whose features are left out: neighbours within some rings, and the lips of tears.

#bind var<storage, read> exclusion_spans: array<vec2u>;
#bind var<storage, read> exclusions: array<u32>;

fn excludes(vertex: u32, other: u32) -> bool {
    var span = exclusion_spans[vertex];
    var found = false;
    while span.y > 0u {
        let half = span.y / 2u;
        let item = exclusions[span.x + half];
        found |= item == other;
        span = select(vec2(span.x, half), vec2(span.x + half + 1u, span.y - half - 1u), item < other);
    }
    return found;
}

fn excludes_any(vertex: u32, others: vec3u) -> bool {
    return excludes(vertex, others.x) || excludes(vertex, others.y) || excludes(vertex, others.z);
}
