// The options of each body.

struct Body {
    tag: vec4u,
    thickness: f32,
    // The scene's revision when its filters last changed.
    revision: u32,
    // Its pairs that are this near at rest are left out. Negative if none are.
    skip_within: f32,
}

#table bodies

fn load_body(index: u32) -> Body {
    let rest = bodies(2u * index + 1u);
    return Body(bodies(2u * index), bitcast<f32>(rest.x), rest.y, bitcast<f32>(rest.z));
}
