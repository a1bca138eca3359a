// What bounds the normals that a patch's triangles take during the step: a box around their unit
// vectors. Boxes merge exactly, so a patch's cone is as tight at the root as at a leaf.

#if DUAL_CONES
#include narrow/binormals
#end

// Covers the rounding of unit normals, of the cosine below and of the frame about its axis.
const COSINE_ERROR: f32 = 0x1p-10;

struct Patch {
    low: vec3f,
    high: vec3f,
    // No triangle is ever thinner than this times the cone's cosine, and no vertex has a larger radius.
    altitude: f32,
    radius: f32,
    triangles: u32,
    binormals: vec4f,
}

fn cone_axis(surface: Patch) -> vec3f {
    return direction(opaque3(surface.low + surface.high));
}

// Below the cosine of the angle between the axis and any normal, if it is positive.
fn cone_cosine(surface: Patch) -> f32 {
    let middle = opaque3(surface.low + surface.high);
    let at_corner = dot(min(surface.low * middle, surface.high * middle), vec3(1.0));
    let on_sphere = 1.0 + dot(surface.low, surface.high);
    return min(opaque(max(at_corner, on_sphere) - COSINE_ERROR) * inverseSqrt(max(dot(middle, middle), TINY)), 1.0);
}

fn merge_patches(a: Patch, b: Patch) -> Patch {
    var merged = Patch(
        min(a.low, b.low), max(a.high, b.high), min(a.altitude, b.altitude), max(a.radius, b.radius),
        a.triangles + b.triangles, a.binormals,
    );
#if DUAL_CONES
    merged.binormals = merge_cones(a.binormals, b.binormals);
#end
    return merged;
}

// The altitude, rounded down, and the radius, rounded up, share a word.
fn patch_words(surface: Patch) -> array<vec4u, 2> {
    let sizes = (bitcast<u32>(surface.altitude) & 0xffff0000u) | ((bitcast<u32>(surface.radius) + 0xffffu) >> 16u);
    return array(vec4(bitcast<vec3u>(surface.low), sizes), vec4(bitcast<vec3u>(surface.high), surface.triangles));
}

fn load_patch(node: u32) -> Patch {
    let low = load_bound(node, PATCH_WORD);
    let high = load_bound(node, PATCH_WORD + 1u);
    var loaded = Patch(
        bitcast<vec3f>(low.xyz), bitcast<vec3f>(high.xyz), bitcast<f32>(low.w & 0xffff0000u), bitcast<f32>(low.w << 16u),
        high.w, vec4(0.0),
    );
#if DUAL_CONES
    loaded.binormals = bitcast<vec4f>(load_bound(node, BINORMAL_WORD));
#end
    return loaded;
}
