// What the host knows of each vertex.

struct VertexRecord {
    // NONE if it has none.
    body: u32,
    // The vertex that it was split from, or NONE.
    parent: u32,
    // Another vertex of one of its elements, or itself.
    neighbour: u32,
    // The scene's revision when an edit last changed which pairs it is in.
    revision: u32,
}

#table vertex_records

fn load_record(vertex: u32) -> VertexRecord {
    let words = vertex_records(vertex);
    return VertexRecord(words.x, words.y, words.z, words.w);
}
