// The options of each body.

struct Body {
    tag: vec4u,
    thickness: f32,
    // The scene's revision when its filters last changed.
    revision: u32,
}

#bind var<storage, read> bodies: array<Body>;
