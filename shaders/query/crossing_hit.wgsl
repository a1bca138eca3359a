// An edge that meets a face, or a vertex inside a solid. It is laid out as the caller's kernels see it,
// less the bodies. src/query/intersections.rs decodes it.

struct CrossingHit {
    // For a vertex in a solid: the vertex twice, the solid, and one of its corners three times.
    edge: vec2u,
    element: u32,
    face: array<u32, 3>,
    kind: u32,
    along: f32,
    unresolved: u32,
    padding: array<u32, 3>,
}

alias Hit = CrossingHit;
