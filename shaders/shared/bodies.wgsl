// The options of each body.

struct Body {
    tag: vec4u,
    thickness: f32,
    // The scene's revision when its filters last changed.
    revision: u32,
    // Its pairs that are this near at rest are left out. Negative if none are.
    skip_within: f32,
}

#bind var<storage, read> bodies: array<Body>;
