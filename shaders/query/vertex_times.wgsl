// The earliest time of each vertex so far, stored as `time_to_rank` gives it.

#bind var<storage, read_write> vertex_ranks: array<atomic<u32>>;

fn limit_vertices(vertices: vec4u, which: vec4<bool>, time: f32) {
#unroll i 4
    if which[i] {
        atomicMax(&vertex_ranks[vertices[i]], time_to_rank(time));
    }
#end
}
