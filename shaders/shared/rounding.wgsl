// The error model. docs/internals/error-bounds.md derives every constant here.

// One addition or multiplication errs by at most this, relative to its result.
const U: f32 = 0x1p-23;
// Outweighs every subnormal that an expression here can flush.
const FLUSHED: f32 = 0x1p-120;
// The least divisor. Only the choice of axes and steps depends on it.
const TINY: f32 = 0x1p-60;
// Culling keeps whatever comes this close, relative to the pair's size. It exceeds the elementary
// test's reach (69 U, or 186 U with all the cushions) plus any culling stage's rounding, so culling cannot change a result.
const CULL_MARGIN: f32 = 256.0 * U;

// The compiler cannot reassociate across these: it does not know that they return their argument.
fn opaque(x: f32) -> f32 {
    return bitcast<f32>(bitcast<u32>(x) ^ params.zero);
}

fn opaque3(x: vec3f) -> vec3f {
    return bitcast<vec3f>(bitcast<vec3u>(x) ^ vec3(params.zero));
}

fn opaque4(x: vec4f) -> vec4f {
    return bitcast<vec4f>(bitcast<vec4u>(x) ^ vec4(params.zero));
}

fn max3(v: vec3f) -> f32 {
    return max(max(v.x, v.y), v.z);
}

fn min3(v: vec3f) -> f32 {
    return min(min(v.x, v.y), v.z);
}

fn max4(v: vec4f) -> f32 {
    return max(max(v.x, v.y), max(v.z, v.w));
}

fn min4(v: vec4f) -> f32 {
    return min(min(v.x, v.y), min(v.z, v.w));
}

// The larger of each two, of which one is not negative. As integers they need no care for NaN,
// which triples the cost of `max` on software adapters.
fn larger2(a: vec2f, b: vec2f) -> vec2f {
    return bitcast<vec2f>(max(bitcast<vec2i>(a), bitcast<vec2i>(b)));
}

fn larger(a: f32, b: f32) -> f32 {
    return bitcast<f32>(max(bitcast<i32>(a), bitcast<i32>(b)));
}

// The largest magnitude of a coordinate.
fn largest3(v: vec3f) -> f32 {
    return larger(larger(abs(v.x), abs(v.y)), abs(v.z));
}

// The power of two that brings `size` into [1, 2). Multiplying by it is exact.
fn unit_scale(size: f32) -> f32 {
    return bitcast<f32>(0x7f000000u - (bitcast<u32>(larger(size, 0x1p-100)) & 0x7f800000u));
}

// No longer than 1 + 6 U, and shorter only for a vector below 2^-100.
fn direction(v: vec3f) -> vec3f {
    let scaled = opaque3(v * unit_scale(largest3(v)));
    return scaled * inverseSqrt(larger(dot(scaled, scaled), 1.0));
}
