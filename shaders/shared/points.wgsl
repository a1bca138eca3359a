// The moving vertices, as `gather_points` left them.

#table points

struct Vertex {
    start: vec3f,
    end: vec3f,
    // What culling adds to it: its body's thickness, and enough to cover its slack.
    radius: f32,
    // NO_BODY if it has none.
    body: u32,
    // A bit for each coordinate that the host has rounded.
    rounded: u32,
    // Where these points are the anchors of the front: whether this one has just been set.
    is_fresh: bool,
    // Where they come from `test_rings`: whether it passed.
    has_clear_ring: bool,
}

fn load_vertex(index: u32) -> Vertex {
    let start = bitcast<vec4f>(points(2u * index));
    let end = points(2u * index + 1u);
    return Vertex(
        start.xyz, select(bitcast<vec3f>(end.xyz), start.xyz, STILL), start.w,
        end.w & NO_BODY, end.w >> ROUNDED_SHIFT, (end.w & FRESH_VERTEX) != 0u, (end.w & CLEAR_RING) != 0u,
    );
}
