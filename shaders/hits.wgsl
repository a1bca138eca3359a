// What a query found. The host reads these as they are, and `describe` lays them out for a caller's kernels.

struct Hit {
    // The kind is above the first vertex, and above the second a 1 if the test gave up.
    vertices: vec4u,
    normal: vec3f,
    time: f32,
    // The weights of the last two vertices, or of the second end of each edge.
    place: vec2f,
    distance: f32,
    // The far end of a crossing edge, a solid, or the index of a bare pair.
    extra: u32,
}

// A hit with no geometry.
fn make_hit(kind: u32, vertices: vec4u, time: f32, unresolved: bool, extra: u32) -> Hit {
    let named = vertices | (vec4(kind, u32(unresolved), 0u, 0u) << vec4(KIND_SHIFT));
    return Hit(named, vec3(0.0), time, vec2(0.0), 0.0, extra);
}
