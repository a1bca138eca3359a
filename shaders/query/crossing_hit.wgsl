// One intersection. It is laid out as the caller's kernels see it, less the bodies.
// src/query/intersections/hits.rs decodes it.

struct CrossingHit {
    // For a vertex in a solid: the vertex twice, the solid, and one of its corners three times.
    edge: vec2u,
    // What else tells this hit from all others: the solid, the plane's body, the apex of an overlapping face, or NONE.
    solid_or_apex: u32,
    // A rod ends in NONE.
    face: array<u32, 3>,
    kind: u32,
    along: f32,
    unresolved: u32,
    padding: array<u32, 3>,
}

alias Hit = CrossingHit;

fn pose_hit(kind: u32, edge: vec2u, solid_or_apex: u32, face: vec3u, along: f32, unresolved: bool) -> Hit {
    let last = select(face.z, NONE, kind == ROD_ROD || kind == ROD_OVERLAP);
    return Hit(edge, solid_or_apex, array(face.x, face.y, last), kind, along, u32(unresolved), array<u32, 3>());
}
