// A tag sums up the bodies below a node: groups, masks, environment, and flags over a body number.
// Where the bodies differ, the body number is all ones.
//
// The environment is the leading bits that all of them share, then a 1, then zeros. That leaves no room
// for the highest bit of its number, which is TAG_HIGH_WORLD, and counts only for a single body.

fn merge_tags(a: vec4u, b: vec4u) -> vec4u {
    let mixed = select(TAG_BODY, 0u, ((a.w ^ b.w) & TAG_BODY) == 0u);
    let end = 1u << firstLeadingBit((a.z ^ b.z) | (a.z & (0u - a.z)) | (b.z & (0u - b.z)));
    return vec4(a.xy | b.xy, (a.z & ~(end - 1u)) | end, a.w | b.w | mixed);
}

fn known_bits(worlds: vec4u) -> vec4u {
    return ~(worlds ^ (worlds - vec4(1u)));
}

// 1 where the word is not 0. Long chains of booleans stall SwiftShader's compiler.
fn any_bit(words: vec4u) -> vec4u {
    return (words | (vec4(0u) - words)) >> vec4(31u);
}

// A bit for each of four tags that may meet `a`. Exact for two elements, and never 0 for nodes above
// a pair for which it is 1.
fn may_meet(a: vec4u, others: array<vec4u, 4>) -> u32 {
    let groups = vec4(others[0].x, others[1].x, others[2].x, others[3].x);
    let masks = vec4(others[0].y, others[1].y, others[2].y, others[3].y);
    let worlds = vec4(others[0].z, others[1].z, others[2].z, others[3].z);
    let flags = vec4(others[0].w, others[1].w, others[2].w, others[3].w);
    let one = vec4(1u);
    let mixed = one ^ (any_bit(vec4(~a.w & TAG_BODY)) & any_bit(~flags & vec4(TAG_BODY)));
    let differ = any_bit((flags ^ a.wwww) & vec4(TAG_BODY));
    let within = any_bit(flags & vec4(a.w & TAG_SELF_COLLIDES)) & (mixed | (one ^ differ));
    let between = any_bit(masks & a.xxxx) & any_bit(groups & a.yyyy) & (mixed | differ);
    let known = known_bits(worlds) & known_bits(a.zzzz);
    let high_bit_differs = any_bit((flags ^ a.wwww) & vec4(TAG_HIGH_WORLD)) & any_bit(known) & (one ^ mixed);
    let same_world = one ^ (any_bit((worlds ^ a.zzzz) & known) | high_bit_differs);
    let moves = any_bit((flags | a.wwww) & vec4(TAG_MOVES));
    let bits = ((within | between) & same_world & moves) << vec4(0u, 1u, 2u, 3u);
    return bits.x | bits.y | bits.z | bits.w;
}
