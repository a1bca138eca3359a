// What a query found, before it is ordered and described.

struct Hit {
    // The kind is above the first vertex.
    vertices: vec4u,
    time: f32,
    unresolved: u32,
    // The far end of a crossing edge, or the index of a bare pair.
    extra: u32,
    // One more than the index of the next hit in the same bucket of `order`.
    next: u32,
}
