// The options of each body.

struct Body {
    tag: vec4u,
    thickness: f32,
}

#bind var<storage, read> bodies: array<Body>;
