// Vertex pairs whose features are left out: neighbours within some rings, and the lips of tears.

#bind var<storage, read> exclusion_spans: array<vec2u>;
#bind var<storage, read> exclusions: array<u32>;

// Three binary searches of the vertex's list at once. Each narrows to the last item not above its own.
fn excludes_any(vertex: u32, others: vec3u) -> bool {
    let span = exclusion_spans[vertex];
    var places = vec3(span.x);
    var left = span.y;
    var found = false;
    while left > 0u {
        let middles = places + left / 2u;
        let items = vec3(exclusions[middles.x], exclusions[middles.y], exclusions[middles.z]);
        found |= any(items == others);
        places = select(places, middles, items < others);
        left = select(left - left / 2u, 0u, left == 1u);
    }
    // Mesa's software GL may run a loop's body for a lane that never entered it.
    return found && span.y > 0u;
}
