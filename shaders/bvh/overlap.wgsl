// Tests the four children of one node against the four of another.
// In a mask of child pairs, bit 4 i + j stands for child i of the first and child j of the second.

#include bvh/filters
#include bvh/node
#table nodes

// Covers the rounding of two crossing times and their sum.
const TIME_MARGIN: f32 = 32.0 * U;
const DIAGONAL = 0x8421u;
const ABOVE_DIAGONAL = 0x08ceu;

fn bits_of(flags: vec4<bool>) -> u32 {
    let bits = select(vec4(0u), vec4(1u, 2u, 4u, 8u), flags);
    return bits.x | bits.y | bits.z | bits.w;
}

// Every pair of one of the first node's children in `rows` and one of the second's in `columns`.
fn pairs_of(rows: u32, columns: u32) -> u32 {
    return ((rows | (rows << 3u) | (rows << 6u) | (rows << 9u)) & 0x1111u) * columns;
}

fn present(links: vec4u) -> u32 {
    return bits_of(links != vec4(NONE));
}

fn having(links: vec4u, flag: u32) -> u32 {
    return bits_of((links & vec4(flag)) != vec4(0u));
}

// The front still holds whatever lies below any other pair.
fn fresh_pairs(a: vec4u, b: vec4u) -> u32 {
    return pairs_of(having(a, HAS_FRESH), 15u) | pairs_of(15u, having(b, HAS_FRESH));
}

#if STANDING_VOLUMES
fn volumes_meet(first: u32, second: u32) -> u32 {
    // Only their signs matter. A chain of selects here would stall SwiftShader's compiler.
    var overlaps: array<vec4u, 4>;
#unroll axis AXES
    let a = mat2x4(bitcast<vec4f>(nodes(child_lows_at(first, axis))), bitcast<vec4f>(nodes(child_highs_at(first, axis))));
    let b = mat2x4(bitcast<vec4f>(nodes(child_lows_at(second, axis))), bitcast<vec4f>(nodes(child_highs_at(second, axis))));
#unroll i 4
    overlaps[i] |= bitcast<vec4u>(b[1] - a[0][i]) | bitcast<vec4u>(a[1][i] - b[0]);
#end
#end
    var apart = 0u;
#unroll bit 16
    apart |= (overlaps[bit / 4u][bit % 4u] >> (31u - bit)) & (1u << bit);
#end
    return apart ^ 0xffffu;
}
#else
#include shared/window

// How long after the start, and how long before the end, two slabs are surely apart.
fn time_apart(known: vec2f, a: vec4f, b: vec4f) -> vec2f {
    let gaps = opaque4(vec4(a.xy - b.zw, b.xy - a.zw));
    let rates = 1.0 / larger2(abs(gaps.xz - gaps.yw), vec2(TINY));
    return larger2(larger2(known, gaps.xy * rates.x), gaps.zw * rates.y);
}

fn volumes_meet(first: u32, second: u32) -> u32 {
    let window = window_end();
    var slabs: array<array<vec4f, AXES>, 4>;
#unroll j 4
#unroll axis AXES
    slabs[j][axis] = bitcast<vec4f>(nodes(child_slab_at(second, j, axis)));
#end
#end
    var mask = 0u;
#unroll i 4
    var apart: array<vec2f, 4>;
#unroll axis AXES
    let slab = bitcast<vec4f>(nodes(child_slab_at(first, i, axis)));
#unroll j 4
    apart[j] = time_apart(apart[j], slab, slabs[j][axis]);
#end
#end
#unroll j 4
    mask |= select(0u, 1u << (4u * i + j), apart[j].x + max(apart[j].y, 1.0 - window) <= 1.0 + TIME_MARGIN);
#end
#end
    return mask;
}
#end

// The pairs that no filter leaves out.
fn allowed(a: u32, b: u32) -> u32 {
#if FILTERS
    var tags: array<vec4u, 4>;
#unroll j 4
    tags[j] = nodes(child_tag_at(b, j));
#end
    var mask = 0u;
#unroll i 4
    mask |= may_meet(nodes(child_tag_at(a, i)), tags) << (4u * i);
#end
    return mask;
#else
    return 0xffffu;
#end
}

fn child_at(links: vec4u, slot: u32) -> u32 {
    let pair = select(links.xy, links.zw, slot >= 2u);
    return select(pair.x, pair.y, (slot & 1u) != 0u);
}

fn child_pair(bit: u32, a: vec4u, b: vec4u) -> vec2u {
    return vec2(child_at(a, bit >> 2u), child_at(b, bit & 3u));
}
