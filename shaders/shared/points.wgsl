// The moving vertices, as `gather_points` left them.

#table points

struct Vertex {
    start: vec3f,
    end: vec3f,
    // Its body's thickness, plus the furthest that the true vertex can be from this one.
    radius: f32,
    body: u32,
}

fn load_vertex(index: u32) -> Vertex {
    let start = bitcast<vec4f>(points(2u * index));
    let end = points(2u * index + 1u);
#if STILL
    return Vertex(start.xyz, start.xyz, start.w, end.w);
#else
    return Vertex(start.xyz, bitcast<vec3f>(end.xyz), start.w, end.w);
#end
}
