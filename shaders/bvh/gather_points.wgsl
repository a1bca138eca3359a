// Checks the caller's positions and lays them out for the other kernels, each with its radius.

#include shared/item_loop
#include shared/slack
#include shared/vertices

#bind var<storage, read> start_words: array<u32>;
#bind var<storage, read> end_words: array<u32>;
#table_mut points

const LONGEST_LINEAGE = 32u;

fn visit(vertex: u32) {
    let record = load_record(vertex);
    var source = vertex;
    for (var i = 0u; i < LONGEST_LINEAGE && source >= params.start_count && source != NONE; i++) {
        source = load_record(source).parent;
    }
    let at = params.offsets + vec2(min(source, params.start_count - 1u), vertex) * params.strides;
    var start_bits = vec3(start_words[at.x], start_words[at.x + 1u], 0u);
    var end_bits = vec3(end_words[at.y], end_words[at.y + 1u], 0u);
#if !FLAT
    start_bits.z = start_words[at.x + 2u];
    end_bits.z = end_words[at.y + 2u];
#end
    // Compared as bits, because a NaN may compare as anything.
    let magnitude = max(start_bits & vec3(0x7fffffffu), end_bits & vec3(0x7fffffffu));
    if any(magnitude > vec3(MAX_COORDINATE_BITS)) || source >= params.start_count {
        atomicMax(&counters[BAD_VERTEX], ~vertex);
        start_bits = vec3(0u);
        end_bits = vec3(0u);
    }
    let body = min(record.body, NO_BODY);
    let rounded = start_words[at.x + 3u * params.has_rounding] * params.has_rounding;
    let start = bitcast<vec3f>(start_bits);
    let end = bitcast<vec3f>(end_bits);
    let slack = slack_of(start, end, rounded) + f32(STOPPING_CUSHIONS) * cushion_of(start, end);
    let radius = opaque(thickness_of(body) + 1.01 * SLACK_REACH * max3(max(slack[0], slack[1])));
    store_points(2u * vertex, vec4(start_bits, bitcast<u32>(radius * (1.0 + 4.0 * U))));
    store_points(2u * vertex + 1u, vec4(end_bits, body | (rounded << ROUNDED_SHIFT)));
}
