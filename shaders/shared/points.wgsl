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
}

fn load_vertex(index: u32) -> Vertex {
    let start = bitcast<vec4f>(points(2u * index));
    let end = points(2u * index + 1u);
#if STILL
    return Vertex(start.xyz, start.xyz, start.w, end.w & NO_BODY, end.w >> ROUNDED_SHIFT, (end.w & FRESH_VERTEX) != 0u);
#else
    return Vertex(start.xyz, bitcast<vec3f>(end.xyz), start.w, end.w & NO_BODY, end.w >> ROUNDED_SHIFT, (end.w & FRESH_VERTEX) != 0u);
#end
}
