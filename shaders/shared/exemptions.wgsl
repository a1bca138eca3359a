// Where each vertex is at rest, and what it is excused from. src/mesh/exemptions.rs lays it out.

#bind var<storage, read> exemptions: array<vec4u>;

// The position at rest is the sum of the columns.
fn rest_of(vertex: u32) -> mat2x3f {
    return mat2x3(bitcast<vec3f>(exemptions[2u * vertex].xyz), bitcast<vec3f>(exemptions[2u * vertex + 1u].xyz));
}

fn ignored_planes(vertex: u32) -> u32 {
    return exemptions[2u * vertex + 1u].w;
}

// NONE if no vertex of the feature is in a patch.
fn patch_of(feature: vec3u) -> u32 {
    return min(min(exemptions[2u * feature.x].w, exemptions[2u * feature.y].w), exemptions[2u * feature.z].w);
}

// A binary search, whose length is the same for all lanes.
fn is_excused(first: vec3u, second: vec3u) -> bool {
    let patches = vec2(patch_of(first), patch_of(second));
    let wanted = vec2(min(patches.x, patches.y), max(patches.x, patches.y));
    var place = params.patch_pairs.x;
    for (var left = params.patch_pairs.y; left > 1u; left -= left / 2u) {
        let middle = exemptions[place + left / 2u].xy;
        place += select(0u, left / 2u, select(middle.x < wanted.x, middle.y <= wanted.y, middle.x == wanted.x));
    }
    return all(exemptions[place].xy == wanted);
}
