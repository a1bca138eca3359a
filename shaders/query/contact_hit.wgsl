// A pair in contact, or near. src/query/contacts.rs decodes it.

struct ContactHit {
    // The kind is above the first vertex. Above the second is a 1 if the test gave up, and above the
    // third a 1 if the pair is doubtful. With a plane, the last is its body.
    vertices: vec4u,
    // The pair's place in the caller's own list; 0 for a pair of the scene.
    number: u32,
    time: f32,
    // The weights of the last two vertices, or of the second end of each edge.
    place: vec2f,
    normal: vec3f,
    distance: f32,
}

alias Hit = ContactHit;
